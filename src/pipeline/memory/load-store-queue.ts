import { type Cells, count, word } from '../../state/field';
import type { State } from '../../state/state';
import { Kind, Limit, readsMemory, writesMemory } from '../../trace/record';
import type { CoreSettings } from '../core-settings';
import { OpQueue } from '../op-queue';
import { NO_OP, type Op, type Operations, Status } from '../operations';
import { Stall } from '../reasons';
import type { Accesses } from './accesses';
import { AddressFilter } from './address-filter';
import { Cell, writerOf } from './cell';

/** Where a load's byte came from, when it is not the age of a store. */
export const enum Source {
  Nowhere = -1,
  Cache = 0,
}

/**
 * The load queue and the store queue. An atomic is in both. The store queue runs on into the store buffer: its
 * oldest `committed` entries have left the ROB and wait to write the cache.
 */
export interface LoadStoreQueue {
  readonly loads: OpQueue;
  readonly stores: OpQueue;
  readonly buffer: { committed: number };
  /** An operation's number in each queue; where it has no entry, the number of the next entry after it. */
  readonly loadNumber: Cells<Op>;
  readonly storeNumber: Cells<Op>;
  /** What each load has taken: rows from `bytesOf(load)` on. */
  readonly cell: Cells;
  readonly source: Cells;
  bytesOf(load: Op): number;

  stallFor(kind: Kind): Stall;
  enter(op: Op): void;
  /** The operation is the youngest. */
  squash(op: Op): void;
  /** Forgets the bytes of an earlier attempt. */
  begin(load: Op): void;
  lacksBytes(load: Op): boolean;
  notePerformed(load: Op): void;
  storedByte(store: Op, byte: number): number;
  /** The next older store that overlaps the load, whether or not the machine knows its address yet. */
  overlappingStore(load: Op, before: Op): Op;

  // The associative searches. Each goes on from the entry that it found last, or starts at `NO_OP`.
  /** Youngest first: an older store with a known address that has a byte which the load still lacks. */
  readonly matchingStore: (load: Op, before: Op) => Op;
  /** Oldest first: a younger load that has taken bytes at the same address as this store or load. */
  readonly matchingLoad: (op: Op, after: Op) => Op;
  /** Oldest first: a load that has taken bytes from the line of this address. */
  readonly loadInLine: (low: number, high: number, after: Op) => Op;

  readonly hasData: (store: Op) => boolean;
  /** Gives the load those of the store's bytes that it lacks. Returns how many that were. */
  readonly forward: (load: Op, store: Op) => number;
  /** Whether the load took any of the store's bytes from something older than the store. */
  readonly hasOlderBytes: (load: Op, store: Op) => boolean;
  hasBytesFrom(load: Op, store: Op): boolean;
  readonly isOldestLoad: (load: Op) => boolean;
}

export function createLoadStoreQueue(
  state: State,
  settings: CoreSettings,
  ops: Operations,
  accesses: Accesses,
): LoadStoreQueue {
  const { lq, sq, storeBuffer, lineSize } = settings;
  const { addressLow, age } = ops;
  const loads = new OpQueue(state, 'loadQueue', lq);
  const stores = new OpQueue(state, 'storeQueue', sq + storeBuffer);
  const buffer = state.variables({ committed: 0 });
  const { loadNumber, storeNumber, searchFrom } = state.arrays('queueNumbers', ops.capacity, {
    loadNumber: word(),
    storeNumber: word(),
    searchFrom: word(),
  });
  const { cell, source } = state.arrays('loadBytes', (loads.mask + 1) * Limit.AccessBytes, {
    cell: word(),
    source: count(),
  });
  const dispatchedStores = new AddressFilter(state, 'storeFilter', stores);
  const performedLoads = new AddressFilter(state, 'loadFilter', loads);

  const bytesOf = (load: Op): number => (loadNumber[load] & loads.mask) * Limit.AccessBytes;
  const storedByte = (store: Op, byte: number): number =>
    writerOf(Cell.ByStore, storeNumber[store]) | accesses.tracedByte(store, byte);

  function overlappingStore(load: Op, before: Op): Op {
    const from = before === NO_OP ? searchFrom[load] : storeNumber[before] - 1;
    for (let left = (from - stores.ends.head) | 0; left >= 0; left--) {
      const store = stores.at(stores.ends.head + left);
      if (accesses.overlap(load, store)) return store;
    }
    return NO_OP;
  }

  /** Whether any byte that the two share has a source in the range. */
  function sharesSource(load: Op, store: Op, least: number, most: number): boolean {
    const bytes = bytesOf(load);
    const offset = accesses.offset(load, store);
    const end = Math.min(ops.size(load), offset + ops.size(store));
    for (let byte = Math.max(offset, 0); byte < end; byte++) {
      const from = source[bytes + byte];
      if (from >= least && from <= most) return true;
    }
    return false;
  }

  return {
    loads,
    stores,
    buffer,
    loadNumber,
    storeNumber,
    cell,
    source,
    bytesOf,
    storedByte,
    overlappingStore,

    stallFor(kind) {
      if (readsMemory(kind) && loads.size() >= lq) return Stall.LoadQueue;
      if (writesMemory(kind) && stores.size() - Math.min(buffer.committed, storeBuffer) >= sq) {
        return Stall.StoreQueue;
      }
      return Stall.None;
    },
    enter(op) {
      const kind = ops.kind(op);
      loadNumber[op] = loads.ends.tail;
      storeNumber[op] = stores.ends.tail;
      if (kind !== Kind.Store) {
        searchFrom[op] = dispatchedStores.bound(addressLow[op], ops.size(op));
        loads.push(op);
      }
      if (kind !== Kind.Load) {
        dispatchedStores.note(addressLow[op], ops.size(op), stores.ends.tail);
        stores.push(op);
      }
    },
    squash(op) {
      if (readsMemory(ops.kind(op))) loads.pop();
      if (writesMemory(ops.kind(op))) stores.pop();
    },
    begin(load) {
      const bytes = bytesOf(load);
      for (let byte = ops.size(load) - 1; byte >= 0; byte--) source[bytes + byte] = Source.Nowhere;
      ops.unmark(load, Status.Forwarded);
    },
    lacksBytes: (load) => sharesSource(load, load, Source.Nowhere, Source.Nowhere),
    notePerformed: (load) => performedLoads.note(addressLow[load], ops.size(load), loadNumber[load]),

    matchingStore(load, before) {
      let store = overlappingStore(load, before);
      while (store !== NO_OP) {
        if (ops.has(store, Status.Resolved) && sharesSource(load, store, Source.Nowhere, Source.Nowhere))
          break;
        store = overlappingStore(load, store);
      }
      return store;
    },
    matchingLoad(op, after) {
      const from = after || op;
      const first = (loadNumber[from] + (ops.kind(from) === Kind.Store ? 0 : 1)) | 0;
      const last = (performedLoads.bound(addressLow[op], ops.size(op)) - first) | 0;
      for (let ahead = 0; ahead <= last; ahead++) {
        const load = loads.at(first + ahead);
        if (ops.has(load, Status.Performed) && accesses.overlap(op, load)) return load;
      }
      return NO_OP;
    },
    loadInLine(low, high, after) {
      const first = after === NO_OP ? loads.ends.head : (loadNumber[after] + 1) | 0;
      for (let number = first; number !== loads.ends.tail; number = (number + 1) | 0) {
        const load = loads.at(number);
        if (ops.has(load, Status.Performed) && accesses.touches(load, low & -lineSize, high, lineSize))
          return load;
      }
      return NO_OP;
    },

    hasData: (store) => ops.has(ops.dataOf(store), Status.Resolved),
    forward(load, store) {
      const bytes = bytesOf(load);
      const offset = accesses.offset(load, store);
      const end = Math.min(ops.size(load), offset + ops.size(store));
      const isTainted = ops.has(store, Status.Tainted) || ops.has(ops.dataOf(store), Status.Tainted);
      let given = 0;
      for (let byte = Math.max(offset, 0); byte < end; byte++) {
        if (source[bytes + byte] !== Source.Nowhere) continue;
        source[bytes + byte] = age[store];
        cell[bytes + byte] = isTainted ? Cell.Garbage : storedByte(store, byte - offset);
        given++;
      }
      if (given > 0) ops.mark(load, Status.Forwarded);
      return given;
    },
    hasOlderBytes: (load, store) => sharesSource(load, store, Source.Cache, age[store] - 1),
    hasBytesFrom: (load, store) => sharesSource(load, store, age[store], age[store]),
    isOldestLoad: (load) => loads.oldest() === load,
  };
}

import { Flag, Kind, Limit } from '../../trace/record';
import { NO_OP, type Op, type Operations } from '../operations';
import type { Accesses } from './accesses';
import { type ByteMemory, accessCells } from './byte-memory';
import { isRightByte } from './cell';
import type { LoadStoreQueue } from './load-store-queue';

/** The right answers. The core uses them to track taint and to count; of the mechanisms, only ideal ones get them. */
export interface Oracle {
  /** Youngest first, from `NO_OP`: the stores in the queue from which program order gives the load a byte. */
  producer(load: Op, before: Op): Op;
  hasRightBytes(load: Op): boolean;
  isTaken(branch: Op): boolean;
}

export function createOracle(
  ops: Operations,
  accesses: Accesses,
  lsq: LoadStoreQueue,
  memory: ByteMemory,
): Oracle {
  const expected = accessCells();
  const covered = new Uint8Array(Limit.AccessBytes);

  /** Puts the store's bytes into `expected` where no younger store has. Returns how many. */
  function cover(load: Op, store: Op): number {
    const offset = accesses.offset(load, store);
    const end = Math.min(ops.size(load), offset + ops.size(store));
    let added = 0;
    for (let byte = Math.max(offset, 0); byte < end; byte++) {
      if (covered[byte] !== 0) continue;
      covered[byte] = 1;
      expected[byte] = lsq.storedByte(store, byte - offset);
      added++;
    }
    return added;
  }

  function uncover(size: number): void {
    for (let byte = 0; byte < size; byte++) covered[byte] = 0;
  }

  return {
    producer(load, before) {
      let store = lsq.overlappingStore(load, NO_OP);
      if (before === NO_OP) return store;
      let left = ops.size(load);
      uncover(left);
      for (; store !== NO_OP; store = lsq.overlappingStore(load, store)) {
        const added = cover(load, store);
        if (added > 0 && ops.isOlder(store, before)) return store;
        if ((left -= added) === 0) break;
      }
      return NO_OP;
    },
    hasRightBytes(load) {
      const size = ops.size(load);
      let left = size;
      uncover(size);
      memory.read(ops.addressLow[load], ops.addressHigh[load], size, expected);
      let store = lsq.overlappingStore(load, NO_OP);
      while (store !== NO_OP && (left -= cover(load, store)) > 0) store = lsq.overlappingStore(load, store);

      const bytes = lsq.bytesOf(load);
      for (let byte = 0; byte < size; byte++) {
        const got = lsq.cell[bytes + byte];
        if (got === expected[byte]) continue;
        const traced = ops.kind(load) === Kind.Load ? accesses.tracedByte(load, byte) : 0;
        if (!isRightByte(got, expected[byte], traced)) return false;
      }
      return true;
    },
    isTaken: (branch) => (ops.header[branch] & Flag.Taken) !== 0,
  };
}

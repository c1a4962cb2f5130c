import { Flag, Kind } from '../../trace/record';
import type { Core } from '../core';
import { type Op, Stage } from '../operations';
import type { Waits } from '../scheduler/waits';
import { accessCells } from './byte-memory';
import { Cell } from './cell';

/** Committed stores ask for their lines at once, and write the cache in order. */
export interface StoreBuffer {
  accept(store: Op): void;
  drain(): void;
  /** Keeps the value that the trace gives a committing load, so that a later store of the same value is silent. */
  learnValue(load: Op): void;
}

export function createStoreBuffer(core: Core, waits: Waits): StoreBuffer {
  const { settings, clock, ops, lsq, memory, hierarchy, accesses, events } = core;
  const { stores, buffer } = lsq;
  const { addressLow, addressHigh } = ops;
  const ports = settings['ports.store'];
  const cells = accessCells();

  function write(store: Op): void {
    const size = ops.size(store);
    for (let byte = 0; byte < size; byte++) cells[byte] = lsq.storedByte(store, byte);
    memory.write(addressLow[store], addressHigh[store], size, cells);
    events.write.emit(store);
  }

  return {
    accept(store) {
      ops.stage[store] = Stage.Committed;
      const hasLineAt = ops.kind(store) === Kind.Atomic ? clock.time.now : hierarchy.access(store);
      ops.lineReadyAt[store] = hasLineAt + settings['l1d.writeLatency'];
      buffer.committed++;
    },
    drain() {
      for (let left = ports; left > 0 && buffer.committed > 0; left--) {
        const store = stores.oldest();
        if (ops.lineReadyAt[store] > clock.time.now) return clock.alarm(ops.lineReadyAt[store]);
        write(stores.shift());
        buffer.committed--;
        ops.retire(store);
        waits.leave(store);
        clock.busy();
      }
    },
    learnValue(load) {
      if ((ops.header[load] & Flag.HasValue) === 0) return;
      const size = ops.size(load);
      const bytes = lsq.bytesOf(load);
      let isNews = false;
      let contradicts = false;
      memory.read(addressLow[load], addressHigh[load], size, cells);
      for (let byte = 0; byte < size; byte++) {
        const traced = accesses.tracedByte(load, byte);
        const got = lsq.cell[bytes + byte];
        const isInMemory = ((cells[byte] ^ got) & Cell.Writer) === 0;
        const held = isInMemory ? cells[byte] : got;
        if (traced === 0 || (held & ~Cell.Writer) === traced) continue;
        contradicts ||= (held & Cell.Known) !== 0;
        if (!isInMemory) continue;
        isNews = true;
        cells[byte] = (held & Cell.Writer) | traced;
      }
      if (isNews) memory.write(addressLow[load], addressHigh[load], size, cells);
      if (contradicts) events.outsideWrite.emit(load);
    },
  };
}

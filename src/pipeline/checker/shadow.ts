import type { Core } from '../core';
import { ByteMemory, accessCells } from '../memory/byte-memory';
import { Cell, writerOf } from '../memory/cell';
import type { ArrivedSnoop } from '../memory/snoops';
import { OpQueue } from '../op-queue';
import type { Op } from '../operations';
import type { SnoopHistory } from './snoop-history';

/** Memory as program order has it, at the point of commit. It is built from events alone. */
export interface Shadow {
  readonly memory: ByteMemory;
  commitStore(store: Op): void;
  /** Returns whether that was the oldest store to have committed and not written. */
  writeStore(store: Op): boolean;
  snoop(): void;
}

export function createShadow(core: Core, arrived: ArrivedSnoop, history: SnoopHistory): Shadow {
  const { state, settings, ops, accesses } = core;
  const memory = new ByteMemory(state);
  const unwritten = new OpQueue(state, 'unwrittenStores', settings.sq + settings.storeBuffer);
  const before = accessCells();
  const cells = accessCells();

  function isUnwritten(low: number, high: number): boolean {
    for (let index = 0; index < unwritten.size(); index++) {
      if (accesses.touches(unwritten.at(unwritten.ends.head + index), low, high, 1)) return true;
    }
    return false;
  }

  return {
    memory,
    commitStore(store) {
      const writer = writerOf(Cell.ByStore, unwritten.ends.tail);
      const size = ops.size(store);
      for (let byte = 0; byte < size; byte++) cells[byte] = writer | accesses.tracedByte(store, byte);
      memory.write(ops.addressLow[store], ops.addressHigh[store], size, cells);
      unwritten.push(store);
    },
    writeStore: (store) => !unwritten.isEmpty() && unwritten.shift() === store,
    snoop() {
      const { low, high, size } = arrived.facts;
      memory.read(low, high, size, before);
      // A store that has yet to write comes after the snoop, so its bytes stay.
      for (let byte = 0; byte < size; byte++) {
        cells[byte] = isUnwritten((low + byte) | 0, high) ? before[byte] : arrived.cells[byte];
      }
      memory.write(low, high, size, cells);
      history.add(low, high, size, before, cells);
    },
  };
}

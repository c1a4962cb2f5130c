import { count, word } from '../../state/field';
import { Limit } from '../../trace/record';
import type { Core } from '../core';
import type { Op } from '../operations';

const enum History {
  Snoops = 1024,
  Mask = Snoops - 1,
}

/** What the latest snoops changed, so that memory can be wound back to any moment in a load's life. */
export interface SnoopHistory {
  /** Snoops are numbered from 0. Moment n is the time between snoops n − 1 and n. */
  readonly made: { count: number };
  add(low: number, high: number, size: number, before: Int32Array, after: Int32Array): void;
  /** Whether the snoop is still on record. */
  holds(snoop: number): boolean;
  cycleOf(snoop: number): number;
  /** Winds a load's cells back over a snoop. Returns false if an older load has seen a byte that this would undo. */
  undo(snoop: number, load: Op, cells: Int32Array): boolean;
  /** The load has read memory as it was after the snoop. */
  markSeen(snoop: number, load: Op): void;
}

export function createSnoopHistory({ state, clock, ops, accesses }: Core): SnoopHistory {
  const made = state.variables({ count: 0 });
  const { low, high, size, cycle } = state.table('pastSnoops', History.Snoops, {
    low: word(),
    high: word(),
    size: word(),
    cycle: count(),
  });
  const { before, after, isSeen } = state.table('pastSnoopBytes', History.Snoops * Limit.AccessBytes, {
    before: word(),
    after: word(),
    isSeen: word(),
  });

  /** The row of the snoop's bytes for one byte of the load, or -1. */
  function rowOf(snoop: number, load: Op, byte: number): number {
    const slot = snoop & History.Mask;
    const offset = (ops.addressLow.get(load) + byte - low.get(slot)) | 0;
    return offset >= 0 && offset < size.get(slot) ? slot * Limit.AccessBytes + offset : -1;
  }

  function sharedBytes(snoop: number, load: Op): number {
    const slot = snoop & History.Mask;
    return accesses.touches(load, low.get(slot), high.get(slot), size.get(slot)) ? ops.size(load) : 0;
  }

  return {
    made,
    add(addressLow, addressHigh, bytes, oldCells, newCells) {
      const slot = made.count++ & History.Mask;
      low.set(slot, addressLow);
      high.set(slot, addressHigh);
      size.set(slot, bytes);
      cycle.set(slot, clock.time.now);
      for (let byte = 0; byte < bytes; byte++) {
        before.set(slot * Limit.AccessBytes + byte, oldCells[byte]);
        after.set(slot * Limit.AccessBytes + byte, newCells[byte]);
        isSeen.set(slot * Limit.AccessBytes + byte, 0);
      }
    },
    holds: (snoop) => snoop >= made.count - History.Snoops,
    cycleOf: (snoop) => cycle.get(snoop & History.Mask),
    undo(snoop, load, cells) {
      for (let byte = sharedBytes(snoop, load) - 1; byte >= 0; byte--) {
        const row = rowOf(snoop, load, byte);
        // A byte that the core's own store has written since stays, whenever the load read it.
        if (row < 0 || cells[byte] !== after.get(row) || cells[byte] === before.get(row)) continue;
        if (isSeen.get(row) !== 0) return false;
        cells[byte] = before.get(row);
      }
      return true;
    },
    markSeen(snoop, load) {
      for (let byte = sharedBytes(snoop, load) - 1; byte >= 0; byte--) {
        const row = rowOf(snoop, load, byte);
        if (row >= 0) isSeen.set(row, 1);
      }
    },
  };
}

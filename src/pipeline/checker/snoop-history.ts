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
  const { low, high, size, cycle } = state.arrays('pastSnoops', History.Snoops, {
    low: word(),
    high: word(),
    size: word(),
    cycle: count(),
  });
  const { before, after, isSeen } = state.arrays('pastSnoopBytes', History.Snoops * Limit.AccessBytes, {
    before: word(),
    after: word(),
    isSeen: word(),
  });

  /** The row of the snoop's bytes for one byte of the load, or -1. */
  function rowOf(snoop: number, load: Op, byte: number): number {
    const slot = snoop & History.Mask;
    const offset = (ops.addressLow[load] + byte - low[slot]) | 0;
    return offset >= 0 && offset < size[slot] ? slot * Limit.AccessBytes + offset : -1;
  }

  function sharedBytes(snoop: number, load: Op): number {
    const slot = snoop & History.Mask;
    return accesses.touches(load, low[slot], high[slot], size[slot]) ? ops.size(load) : 0;
  }

  return {
    made,
    add(addressLow, addressHigh, bytes, oldCells, newCells) {
      const slot = made.count++ & History.Mask;
      low[slot] = addressLow;
      high[slot] = addressHigh;
      size[slot] = bytes;
      cycle[slot] = clock.time.now;
      for (let byte = 0; byte < bytes; byte++) {
        before[slot * Limit.AccessBytes + byte] = oldCells[byte];
        after[slot * Limit.AccessBytes + byte] = newCells[byte];
        isSeen[slot * Limit.AccessBytes + byte] = 0;
      }
    },
    holds: (snoop) => snoop >= made.count - History.Snoops,
    cycleOf: (snoop) => cycle[snoop & History.Mask],
    undo(snoop, load, cells) {
      for (let byte = sharedBytes(snoop, load) - 1; byte >= 0; byte--) {
        const row = rowOf(snoop, load, byte);
        // A byte that the core's own store has written since stays, whenever the load read it.
        if (row < 0 || cells[byte] !== after[row] || cells[byte] === before[row]) continue;
        if (isSeen[row] !== 0) return false;
        cells[byte] = before[row];
      }
      return true;
    },
    markSeen(snoop, load) {
      for (let byte = sharedBytes(snoop, load) - 1; byte >= 0; byte--) {
        const row = rowOf(snoop, load, byte);
        if (row >= 0) isSeen[row] = 1;
      }
    },
  };
}

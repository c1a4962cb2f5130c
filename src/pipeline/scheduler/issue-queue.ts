import { type Cells, word } from '../../state/field';
import type { Core } from '../core';
import { type Op, Status, operation } from '../operations';

/**
 * Which operations are ready, as a bitmap in ROB order: two places for each ROB slot, the second for a store's data
 * half.
 */
export interface IssueQueue {
  readonly counts: { held: number; ready: number; readyHalves: number };
  readonly words: number;
  readonly ready: Cells;
  readonly occupant: Cells<number, Op>;
  /** Gives the operation, which is about to join the ROB, its place. */
  enter(op: Op, isDataHalf: boolean): void;
  /** Like `free`, it does nothing if that is so already. */
  hold(op: Op): void;
  free(op: Op): void;
  setReady(op: Op): void;
  clearReady(op: Op): void;
}

export function createIssueQueue({ state, ops, rob }: Core): IssueQueue {
  const places = (rob.mask + 1) * 2;
  const counts = state.variables({ held: 0, ready: 0, readyHalves: 0 });
  const { ready } = state.arrays('readyBits', places / 32, { ready: word() });
  const { occupant } = state.arrays('issuePlaces', places, { occupant: operation() });
  const { place } = state.arrays('issueEntries', ops.capacity, { place: word() });

  function hold(op: Op): void {
    if (!ops.has(op, Status.InIssueQueue)) counts.held++;
    ops.mark(op, Status.InIssueQueue);
  }

  return {
    hold,
    free(op) {
      if (ops.has(op, Status.InIssueQueue)) counts.held--;
      ops.unmark(op, Status.InIssueQueue);
    },
    counts,
    words: places / 32,
    ready,
    occupant,
    enter(op, isDataHalf) {
      const at = (rob.ends.tail & rob.mask) * 2 + (isDataHalf ? 1 : 0);
      place[op] = at;
      occupant[at] = op;
      hold(op);
    },
    setReady(op) {
      const at = place[op];
      const bits = ready[at >> 5];
      if ((bits & (1 << at)) !== 0) return;
      ready[at >> 5] = bits | (1 << at);
      counts.ready++;
      counts.readyHalves += at & 1;
    },
    clearReady(op) {
      const at = place[op];
      const bits = ready[at >> 5];
      if ((bits & (1 << at)) === 0) return;
      ready[at >> 5] = bits & ~(1 << at);
      counts.ready--;
      counts.readyHalves -= at & 1;
    },
  };
}

import type { Emulator } from '../../riscv/emulator';
import { Flag, lengthOf } from '../../trace/record';
import type { Core } from '../core';
import { Status } from '../operations';
import { type Feed, NO_RECORD } from './feed';

const joined = (low: number, high: number): number => (high >>> 0) * 2 ** 32 + (low >>> 0);

/**
 * A program runs in step with fetch, down wrong paths too, and a squash undoes it. An operation's position is the
 * number of instructions before it.
 */
export function createProgramFeed(
  { state, ops, frontEnd, rob }: Core,
  emulator: Emulator,
  length: number,
): Feed {
  const { record } = emulator;
  const skipped = emulator.executed;
  const end = skipped + length;
  /** Instructions from `fresh` on have never been fetched. */
  const feed = state.variables({ isOnWrongPath: false, isAtFault: false, fresh: skipped });

  const isExhausted = (): boolean => !feed.isOnWrongPath && (emulator.hasExited || emulator.executed >= end);

  const isDrained = (): boolean => rob.isEmpty() && frontEnd.isEmpty();

  /** A fault is raised only once everything before it has retired. */
  function step(): boolean {
    try {
      return emulator.step();
    } catch (error) {
      if (isDrained()) throw error;
      feed.isAtFault = true;
      return false;
    }
  }

  function goBackTo(position: number): void {
    feed.isOnWrongPath = feed.isAtFault = false;
    emulator.undoTo(position);
  }

  return {
    skipped,
    isExhausted,
    isOnWrongPath: () => feed.isOnWrongPath,
    isAtEndOfInput: () => emulator.hasExited,
    position: () => emulator.executed,
    originOf: (op) => joined(ops.pcLow[op], ops.pcHigh[op]),
    words: () => record,
    peek() {
      if (isExhausted()) return NO_RECORD;
      // A system call cannot be undone, so it waits until nothing older could squash it.
      const mustBeOldest = !feed.isOnWrongPath && (feed.isAtFault || emulator.isAtSystemCall());
      if (mustBeOldest && !isDrained()) return NO_RECORD;
      emulator.preview();
      return 0;
    },
    produce: () => (feed.isOnWrongPath ? emulator.stepSpeculatively() : step()),
    take(op) {
      const position = emulator.executed - 1;
      ops.position[op] = position;
      if (feed.isOnWrongPath) return;
      if (position < feed.fresh) ops.mark(op, Status.Refetched);
      else feed.fresh = position + 1;
    },
    stray(op, { taken, hasTarget, targetLow, targetHigh }) {
      const header = ops.header[op];
      feed.isOnWrongPath = true;
      if (!taken) emulator.redirect(joined(ops.pcLow[op], ops.pcHigh[op]) + lengthOf(header));
      else if (hasTarget || (header & Flag.HasAddress) === 0)
        emulator.redirect(joined(targetLow, targetHigh));
      else emulator.redirect(joined(ops.addressLow[op], ops.addressHigh[op]));
    },
    rewindTo: (op) => goBackTo(ops.position[op]),
    resumeAfter: (branch) => goBackTo(ops.position[branch] + 1),
  };
}

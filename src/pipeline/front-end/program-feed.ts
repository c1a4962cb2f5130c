import type { Emulator } from '../../riscv/emulator';
import { Flag, Word, lengthOf } from '../../trace/record';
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
  const feed = state.variables({ isOnWrongPath: false, fresh: skipped });

  const isExhausted = (): boolean => !feed.isOnWrongPath && (emulator.hasExited || emulator.executed >= end);

  function goBackTo(position: number): void {
    feed.isOnWrongPath = false;
    emulator.undoTo(position);
  }

  return {
    skipped,
    isExhausted,
    isOnWrongPath: () => feed.isOnWrongPath,
    isAtEndOfInput: () => emulator.hasExited,
    position: () => emulator.executed,
    originOf: (op) => joined(ops.pcLow.get(op), ops.pcHigh.get(op)),
    words: () => record,
    peek() {
      if (isExhausted()) return NO_RECORD;
      // A system call cannot be undone, so it waits until nothing older could squash it.
      if (emulator.isAtSystemCall() && !(rob.isEmpty() && frontEnd.isEmpty())) return NO_RECORD;
      const { pc } = emulator;
      record[Word.PcLow] = pc;
      record[Word.PcHigh] = pc / 2 ** 32;
      return 0;
    },
    produce: () => (feed.isOnWrongPath ? emulator.stepSpeculatively() : emulator.step()),
    take(op) {
      const position = emulator.executed - 1;
      ops.position.set(op, position);
      if (feed.isOnWrongPath) return;
      if (position < feed.fresh) ops.mark(op, Status.Refetched);
      else feed.fresh = position + 1;
    },
    stray(op, { taken, hasTarget, targetLow, targetHigh }) {
      const header = ops.header.get(op);
      feed.isOnWrongPath = true;
      if (!taken) emulator.redirect(joined(ops.pcLow.get(op), ops.pcHigh.get(op)) + lengthOf(header));
      else if (hasTarget || (header & Flag.HasAddress) === 0)
        emulator.redirect(joined(targetLow, targetHigh));
      else emulator.redirect(joined(ops.addressLow.get(op), ops.addressHigh.get(op)));
    },
    rewindTo: (op) => goBackTo(ops.position.get(op)),
    resumeAfter: (branch) => goBackTo(ops.position.get(branch) + 1),
  };
}

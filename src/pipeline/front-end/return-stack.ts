import { bits, hexBits, word } from '../../state/field';
import type { Entry } from '../../state/table';
import { Limit, lengthOf } from '../../trace/record';
import type { Core } from '../core';
import { distance } from '../memory/accesses';
import { carry } from '../memory/byte-memory';
import type { Op } from '../operations';
import type { Heading } from './feed';
import { TARGET_PREDICTOR } from './target-tables';

/** A circular stack of return addresses, which a squash restores exactly. */
export interface ReturnStack {
  push(call: Op): void;
  undoPush(call: Op): void;
  /** Returns whether it was right. */
  pop(op: Op, heading: Heading): boolean;
  undoPop(): void;
  basis(op: Op): Entry[];
}

export function createReturnStack({ state, settings, ops }: Core): ReturnStack {
  const mask = settings.returnStack - 1;
  const stack = state.variables({ top: 0 });
  const { target, targetHigh, slack } = state.table(
    'returnStack',
    settings.returnStack,
    { target: hexBits(32), targetHigh: hexBits(32), slack: bits(0) },
    TARGET_PREDICTOR,
    {
      description:
        "Return addresses. Where a trace hides a call's length, the address may be up to `slack` further",
    },
  );
  const overwritten = state.arrays('returnUndo', ops.capacity, {
    target: word(),
    targetHigh: word(),
    slack: word(),
  });
  const read = state.arrays('returnRows', ops.capacity, { row: word() });

  return {
    basis: (op) => [{ table: 'returnStack', row: read.row[op] }],
    push(call) {
      const top = (stack.top = (stack.top + 1) & mask);
      const length = lengthOf(ops.header[call]);
      const low = (ops.pcLow[call] + Math.max(length, 1)) | 0;
      overwritten.target[call] = target.get(top);
      overwritten.targetHigh[call] = targetHigh.get(top);
      overwritten.slack[call] = slack.get(top);
      target.set(top, low);
      targetHigh.set(top, carry(ops.pcLow[call], ops.pcHigh[call], low));
      slack.set(top, length === 0 ? Limit.InstructionBytes - 1 : 0);
    },
    undoPush(call) {
      target.set(stack.top, overwritten.target[call]);
      targetHigh.set(stack.top, overwritten.targetHigh[call]);
      slack.set(stack.top, overwritten.slack[call]);
      stack.top = (stack.top - 1) & mask;
    },
    pop(op, heading) {
      const top = (read.row[op] = stack.top);
      stack.top = (top - 1) & mask;
      heading.targetLow = target.get(top);
      heading.targetHigh = targetHigh.get(top);
      const error = distance(heading.targetLow, heading.targetHigh, ops.addressLow[op], ops.addressHigh[op]);
      return error >= 0 && error <= slack.get(top);
    },
    undoPop() {
      stack.top = (stack.top + 1) & mask;
    },
  };
}

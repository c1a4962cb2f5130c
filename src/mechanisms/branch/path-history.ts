import type { MechanismCore } from '../../pipeline/mechanism';
import { hexBits } from '../../state/field';

const enum Step {
  Bits = 6,
  Radix = 0x2c9277b5,
}

/** The speculative global history: a few bits for each control operation. */
export interface PathHistory {
  /** Names the history as it is now, for as long as the operation being fetched is in flight. */
  head(): number;
  push(pc: number, taken: boolean): void;
  pop(): void;
  /** Of the `lengths[which]` steps that end at `head`. */
  hash(head: number, which: number): number;
}

function radixToThe(power: number): number {
  let product = 1;
  for (let done = 0; done < power; done++) product = Math.imul(product, Step.Radix);
  return product;
}

/**
 * Hardware folds the history into shift registers, three for each length. Here each row of a ring keeps a polynomial
 * hash of all steps up to it, and the hash of any stretch is the difference of two rows. So a push or a pop costs the
 * same for any number of lengths, and a branch can find its rows again at commit.
 */
export function createPathHistory(core: MechanismCore, lengths: Int32Array): PathHistory {
  // The oldest branch in flight must still reach all the way back.
  const mask = (1 << (32 - Math.clz32(Math.max(...lengths) + core.operations))) - 1;
  const { step, sum } = core.table(
    'tageHistory',
    mask + 1,
    { step: hexBits(Step.Bits), sum: hexBits(0) },
    {
      description: 'A ring of the control operations fetched: a hash of the PC, and a low bit of 1 for taken',
    },
  );
  const newest = core.variables({ row: 0 });
  const weights = lengths.map(radixToThe);

  return {
    head: () => newest.row,
    push(pc, taken) {
      const value = ((Math.imul(pc, 0x61c88647) >>> (33 - Step.Bits)) << 1) | (taken ? 1 : 0);
      const row = (newest.row + 1) & mask;
      step.set(row, value);
      sum.set(row, (Math.imul(sum.get(newest.row), Step.Radix) + value) | 0);
      newest.row = row;
    },
    pop() {
      newest.row = (newest.row - 1) & mask;
    },
    hash: (head, which) =>
      (sum.get(head) - Math.imul(sum.get((head - lengths[which]) & mask), weights[which])) | 0,
  };
}

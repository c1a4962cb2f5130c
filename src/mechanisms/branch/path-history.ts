import type { MechanismCore } from '../../pipeline/mechanism';
import { type Field, hexBits } from '../../state/field';

const STEP_BITS = 6;
const RADIX = 0x2c9277b5;

/** `RADIX` to the power of `length`, in 32 bits: what `hash` needs to look that far back. */
export function weightOf(length: number): number {
  let weight = 1;
  for (let step = 0; step < length; step++) weight = Math.imul(weight, RADIX);
  return weight;
}

/**
 * The speculative global history: a ring with a few bits for each control operation.
 *
 * Hardware folds it into shift registers, three for each table. Here each row also keeps a polynomial hash of all
 * steps up to it, and the hash of any stretch is the difference of two rows. So a push or a pop costs the same
 * for any number of tables, and a branch can find its rows again at commit from its `head` alone.
 */
export class PathHistory {
  private readonly step: Field;
  private readonly sum: Field;
  private readonly mask: number;
  private readonly newest: { row: number };

  constructor(core: MechanismCore, longest: number) {
    // The oldest branch in flight must still reach back `longest` steps.
    const rows = 2 ** Math.ceil(Math.log2(longest + core.operations + 1));
    const table = core.table(
      'tageHistory',
      rows,
      { step: hexBits(STEP_BITS), sum: hexBits(0) },
      { description: 'A ring of the control operations fetched: bits of the PC, then 1 for taken' },
    );
    this.step = table.step;
    this.sum = table.sum;
    this.mask = rows - 1;
    this.newest = core.variables({ row: 0 });
  }

  get head(): number {
    return this.newest.row;
  }

  push(pc: number, taken: boolean): void {
    const step = ((Math.imul(pc, 0x61c88647) >>> (33 - STEP_BITS)) << 1) | (taken ? 1 : 0);
    const before = this.sum.get(this.newest.row);
    const row = (this.newest.row + 1) & this.mask;
    this.step.set(row, step);
    this.sum.set(row, (Math.imul(before, RADIX) + step) | 0);
    this.newest.row = row;
  }

  pop(): void {
    this.newest.row = (this.newest.row - 1) & this.mask;
  }

  /** Of the `length` steps that end at `head`. */
  hash(head: number, length: number, weight: number): number {
    return (this.sum.get(head) - Math.imul(this.sum.get((head - length) & this.mask), weight)) | 0;
  }
}

import { type Cells, count } from '../state/field';
import type { Core } from './core';
import type { Op } from './operations';

/**
 * A number for an instruction of the correct path, which outlives a squash: it goes by the position in the input.
 * A note lasts until a later instruction takes its row, which is well after its own has retired.
 */
export class PositionNotes {
  private readonly position: Cells<Op>;
  private readonly mask: number;
  private readonly owner: Cells;
  private readonly value: Cells;

  constructor({ state, ops }: Core, name: string) {
    const rows = 2 ** Math.ceil(Math.log2(ops.capacity * 4));
    const { owner, value } = state.arrays(name, rows, { owner: count(), value: count() });
    this.position = ops.position;
    this.mask = rows - 1;
    this.owner = owner;
    this.value = value;
  }

  /** 0 if there is none. */
  get(op: Op): number {
    const position = this.position[op];
    return this.owner[position & this.mask] === position ? this.value[position & this.mask] : 0;
  }

  set(op: Op, value: number): void {
    const position = this.position[op];
    this.owner[position & this.mask] = position;
    this.value[position & this.mask] = value;
  }
}

import type { SparseTable } from '../../state/sparse-table';
import type { State } from '../../state/state';
import { Limit } from '../../trace/record';
import { highHalf, lowHalf } from '../../trace/words';
import { Cell } from './cell';

const enum Block {
  Bytes = 32,
  Offset = Bytes - 1,
}

/** Room for the cells of one access. What it holds means nothing between cycles. */
export const accessCells = (): Int32Array => new Int32Array(new ArrayBuffer(Limit.AccessBytes * 4));

/** The high half of an address that lies a little after `low`, and whose low half is `later`. */
export const carry = (low: number, high: number, later: number): number =>
  low < 0 && later >= 0 ? (high + 1) | 0 : high;

/** A 64-bit address space of cells. */
export class ByteMemory {
  private readonly blocks: SparseTable;

  constructor(state: State) {
    this.blocks = state.sparseTable(Block.Bytes);
  }

  read(low: number, high: number, size: number, into: Int32Array): void {
    for (let byte = 0; byte < size;) {
      const at = (low + byte) | 0;
      const row = this.blocks.find(at & ~Block.Offset, carry(low, high, at));
      const { words } = this.blocks.rows;
      // Row 0 is never written, so a block that is not there reads as untouched.
      for (let offset = at & Block.Offset; offset < Block.Bytes && byte < size; offset++) {
        into[byte++] = words[row + offset];
      }
    }
  }

  write(low: number, high: number, size: number, from: Int32Array): void {
    for (let byte = 0; byte < size;) {
      const at = (low + byte) | 0;
      const row = this.blocks.open(at & ~Block.Offset, carry(low, high, at));
      const { words } = this.blocks.rows;
      for (let offset = at & Block.Offset; offset < Block.Bytes && byte < size; offset++) {
        words[row + offset] = from[byte++];
      }
    }
  }

  /** Gives bytes their initial values. */
  preset(address: bigint, size: number, value: bigint): void {
    const cells = Int32Array.from(
      { length: size },
      (_, byte) => Cell.Known | Number(BigInt.asUintN(8, value >> BigInt(8 * byte))),
    );
    this.write(lowHalf(address), highHalf(address), size, cells);
  }
}

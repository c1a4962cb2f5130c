import { Flag, Limit } from '../../trace/record';
import type { Op, Operations } from '../operations';
import { Cell } from './cell';

/** Arithmetic on the bytes that operations touch. */
export interface Accesses {
  /** Where `other` starts, in bytes from the start of `op`. Meaningful if they overlap. */
  offset(op: Op, other: Op): number;
  overlap(op: Op, other: Op): boolean;
  /** Whether the operation touches any of `size` bytes at an address. */
  touches(op: Op, low: number, high: number, size: number): boolean;
  /** A byte of the operation's traced value, as a cell without a writer; 0 if the trace has none. */
  tracedByte(op: Op, byte: number): number;
}

/** The signed distance from one 64-bit address to another; exact while it is small. */
export const distance = (low: number, high: number, toLow: number, toHigh: number): number =>
  ((toHigh - high) | 0) * 2 ** 32 + ((toLow >>> 0) - (low >>> 0));

export function createAccesses(ops: Operations): Accesses {
  const { addressLow, addressHigh, header } = ops;
  const values = ops.values.word;

  function touches(op: Op, low: number, high: number, size: number): boolean {
    const offset = (low - addressLow[op]) | 0;
    if (offset <= -size || offset >= ops.size(op) || size === 0 || ops.size(op) === 0) return false;
    return distance(addressLow[op], addressHigh[op], low, high) === offset;
  }

  return {
    touches,
    offset: (op, other) => (addressLow[other] - addressLow[op]) | 0,
    overlap: (op, other) => touches(op, addressLow[other], addressHigh[other], ops.size(other)),
    tracedByte(op, byte) {
      if ((header[op] & Flag.HasValue) === 0 || byte >= Limit.ValueBytes) return 0;
      return Cell.Known | ((values[op * 4 + (byte >> 2)] >> ((byte & 3) * 8)) & Cell.Value);
    },
  };
}

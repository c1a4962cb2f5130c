import { word } from '../../state/field';
import type { State } from '../../state/state';

/** Where things are in the register array. A register takes two words, the low half first. */
export const enum At {
  Ra = 2 * 1,
  Sp = 2 * 2,
  A0 = 2 * 10,
  A7 = 2 * 17,
  FirstFloat = 2 * 32,
  /** Takes what is written to x0, and the result of an instruction that has no destination. */
  Discard = 2 * 64,
  Pc = 2 * 65,
  /** The address that `lr` reserved, plus one; zero if there is none. */
  Reservation = 2 * 66,
  Fcsr = 2 * 67,
  /** Where the last instruction led. The PC differs from it only at the start of a wrong path. */
  Successor = 2 * 68,
  Words = 256,
  Mask = Words - 2,
}

export const TWO_32 = 2 ** 32;
/** The upper word of a register that holds a single. Any other makes it read as the canonical NaN. */
export const BOX = -1;

export const createRegisters = (state: State): Int32Array =>
  state.table('guestRegisters', At.Words, { half: word() }).half.cells as Int32Array;

/** Exact below 2^53. */
export const unsignedOf = (low: number, high: number): number => (high >>> 0) * TWO_32 + (low >>> 0);
export const unsignedAt = (words: Int32Array, at: number): number => unsignedOf(words[at], words[at + 1]);
export const signedAt = (words: Int32Array, at: number): number => words[at + 1] * TWO_32 + (words[at] >>> 0);
export const highOf = (value: number): number => Math.floor(value / TWO_32) | 0;

/** Writes a whole number, modulo 2^64. */
export function putNumber(words: Int32Array, at: number, value: number): void {
  words[at] = value;
  words[at + 1] = highOf(value);
}

/** The borrow of `a - b`, whose low 32 bits are `difference`. */
export const borrowOf = (a: number, b: number, difference: number): number =>
  ((~a & b) | ((~a | b) & difference)) >>> 31;

/** The high word of a sum. Each step is cut to 32 bits, or V8 would guard against its overflow. */
export const sumHigh = (aLow: number, aHigh: number, bLow: number, bHigh: number): number =>
  ((((aLow & bLow) | ((aLow | bLow) & ~(aLow + bLow))) >>> 31) + ((aHigh + bHigh) | 0)) | 0;

export const isLess = (aLow: number, aHigh: number, bLow: number, bHigh: number): boolean =>
  aHigh === bHigh ? (aLow ^ (1 << 31)) < (bLow ^ (1 << 31)) : aHigh < bHigh;
export const isBelow = (aLow: number, aHigh: number, bLow: number, bHigh: number): boolean =>
  isLess(aLow, aHigh ^ (1 << 31), bLow, bHigh ^ (1 << 31));

/** 64-bit multiplication and division on pairs of 32-bit halves. Each result goes to `out[at]` and `out[at + 1]`. */
import { Opcode } from '../opcode';
import { TWO_32, borrowOf, highOf, isBelow, putNumber, sumHigh, unsignedOf } from './registers';

/** The upper half of an unsigned 32-bit product. The double is off by at most 2^11, which the rounding absorbs. */
const upperProduct = (a: number, b: number): number =>
  Math.floor(((a >>> 0) * (b >>> 0) - (Math.imul(a, b) >>> 0)) / TWO_32 + 0.5);

/** Bits 32 to 63 of a product. */
export const productHigh = (aLow: number, aHigh: number, bLow: number, bHigh: number): number =>
  ((upperProduct(aLow, bLow) | 0) + ((Math.imul(aLow, bHigh) + Math.imul(aHigh, bLow)) | 0)) | 0;

function subtract(out: Int32Array, at: number, low: number, high: number): void {
  const difference = (out[at] - low) | 0;
  out[at + 1] -= high + borrowOf(out[at], low, difference);
  out[at] = difference;
}

/** `mulh`, `mulhsu` and `mulhu`. */
export function multiplyHigh(
  opcode: Opcode,
  aLow: number,
  aHigh: number,
  bLow: number,
  bHigh: number,
  out: Int32Array,
  at: number,
): void {
  const second = upperProduct(aLow, bLow) + (Math.imul(aLow, bHigh) >>> 0) + (Math.imul(aHigh, bLow) >>> 0);
  const third =
    highOf(second) + upperProduct(aLow, bHigh) + upperProduct(aHigh, bLow) + (Math.imul(aHigh, bHigh) >>> 0);
  out[at] = third;
  out[at + 1] = highOf(third) + upperProduct(aHigh, bHigh);
  if (aHigh < 0 && opcode !== Opcode.Mulhu) subtract(out, at, bLow, bHigh);
  if (bHigh < 0 && opcode === Opcode.Mulh) subtract(out, at, aLow, aHigh);
}

const enum Part {
  Quotient = 0,
  Remainder = 2,
  Divisor = 4,
  Estimate = 6,
}
const division = new Int32Array(8);
/** Outweighs the four roundings of an estimate, so that it never passes the true quotient. */
const JUST_UNDER_ONE = 1 - 2 ** -50;

function negate(words: Int32Array, at: number): void {
  words[at + 1] = ~words[at + 1] + (words[at] === 0 ? 1 : 0);
  words[at] = -words[at];
}

/** Takes multiples of the divisor off the remainder. Each round settles 49 bits or more. */
function divideMagnitudes(): void {
  const low = division[Part.Divisor];
  const high = division[Part.Divisor + 1];
  division[Part.Quotient] = division[Part.Quotient + 1] = 0;
  while (!isBelow(division[Part.Remainder], division[Part.Remainder + 1], low, high)) {
    const ratio = unsignedOf(division[Part.Remainder], division[Part.Remainder + 1]) / unsignedOf(low, high);
    putNumber(division, Part.Estimate, Math.max(1, Math.floor(ratio * JUST_UNDER_ONE)));
    const timesLow = division[Part.Estimate];
    const timesHigh = division[Part.Estimate + 1];
    subtract(division, Part.Remainder, Math.imul(timesLow, low), productHigh(timesLow, timesHigh, low, high));
    division[Part.Quotient + 1] = sumHigh(
      division[Part.Quotient],
      division[Part.Quotient + 1],
      timesLow,
      timesHigh,
    );
    division[Part.Quotient] += timesLow;
  }
}

/** `div`, `divu`, `rem` and `remu`. */
export function divide(
  opcode: Opcode,
  aLow: number,
  aHigh: number,
  bLow: number,
  bHigh: number,
  out: Int32Array,
  at: number,
): void {
  const isSigned = opcode === Opcode.Div || opcode === Opcode.Rem;
  const wantsQuotient = opcode === Opcode.Div || opcode === Opcode.Divu;
  if ((bLow | bHigh) === 0) {
    out[at] = wantsQuotient ? -1 : aLow;
    out[at + 1] = wantsQuotient ? -1 : aHigh;
    return;
  }
  division[Part.Remainder] = aLow;
  division[Part.Remainder + 1] = aHigh;
  division[Part.Divisor] = bLow;
  division[Part.Divisor + 1] = bHigh;
  if (isSigned && aHigh < 0) negate(division, Part.Remainder);
  if (isSigned && bHigh < 0) negate(division, Part.Divisor);
  divideMagnitudes();
  const part = wantsQuotient ? Part.Quotient : Part.Remainder;
  out[at] = division[part];
  out[at + 1] = division[part + 1];
  if (isSigned && (wantsQuotient ? aHigh ^ bHigh : aHigh) < 0) negate(out, at);
}

/** `divw`, `divuw`, `remw` and `remuw`. */
export function divideWord(opcode: Opcode, a: number, b: number): number {
  const isSigned = opcode === Opcode.Divw || opcode === Opcode.Remw;
  const quotient = b === 0 ? -1 : (isSigned ? a / b : (a >>> 0) / (b >>> 0)) | 0;
  return opcode === Opcode.Divw || opcode === Opcode.Divuw ? quotient : (a - Math.imul(quotient, b)) | 0;
}

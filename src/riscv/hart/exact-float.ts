/** IEEE 754 arithmetic on big integers: slow, and right for every finite operand, format and rounding mode. */

export const enum Rounding {
  NearestEven,
  TowardZero,
  Down,
  Up,
  NearestAway,
  Dynamic = 7,
}

/** The bits of `fflags`. */
export const enum Exception {
  Inexact = 1,
  Underflow = 2,
  Overflow = 4,
  DivideByZero = 8,
  Invalid = 16,
}

/** `mantissa * 2 ** exponent`. */
export interface Exact {
  readonly mantissa: bigint;
  readonly exponent: number;
}

const scratch = new DataView(new ArrayBuffer(8));
/** More than twice a double's precision, so that a quotient or a root has bits to spare below the rounding. */
const GUARD_BITS = 128;

export function exactOf(value: number): Exact {
  scratch.setFloat64(0, Math.abs(value));
  const bits = scratch.getBigUint64(0);
  const biased = Number(bits >> 52n);
  const mantissa = BigInt.asUintN(52, bits) | (biased > 0 ? 1n << 52n : 0n);
  return { mantissa: value < 0 ? -mantissa : mantissa, exponent: Math.max(biased, 1) - 1075 };
}

export function exactSum(a: Exact, b: Exact): Exact {
  const exponent = Math.min(a.exponent, b.exponent);
  const aligned = (term: Exact): bigint => term.mantissa << BigInt(term.exponent - exponent);
  return { mantissa: aligned(a) + aligned(b), exponent };
}

export const exactProduct = (a: Exact, b: Exact): Exact => ({
  mantissa: a.mantissa * b.mantissa,
  exponent: a.exponent + b.exponent,
});

/** A truncated result with one more bit, which is set if anything was cut off. It rounds as the true one does. */
const sticky = (mantissa: bigint, exponent: number, isCut: boolean): Exact => ({
  mantissa: 2n * mantissa + (isCut ? (mantissa < 0n ? -1n : 1n) : 0n),
  exponent: exponent - 1,
});

export function exactQuotient(a: Exact, b: Exact): Exact {
  const dividend = a.mantissa << BigInt(GUARD_BITS);
  return sticky(dividend / b.mantissa, a.exponent - b.exponent - GUARD_BITS, dividend % b.mantissa !== 0n);
}

/** `a` is above zero. */
export function exactRoot(a: Exact): Exact {
  const shift = GUARD_BITS + (a.exponent & 1);
  const square = a.mantissa << BigInt(shift);
  // Newton's method falls to the root from any start above it.
  let root = BigInt(Math.ceil(Math.sqrt(Number(square)) * (1 + 2 ** -50)));
  while (root * root > square) root = (root + square / root) >> 1n;
  return sticky(root, (a.exponent - shift) / 2, root * root !== square);
}

const FORMATS = {
  single: { precision: 24, leastExponent: -126, largest: (2 - 2 ** -23) * 2 ** 127 },
  double: { precision: 53, leastExponent: -1022, largest: Number.MAX_VALUE },
};

const leadsAway = (mode: Rounding, isNegative: boolean): boolean =>
  mode === (isNegative ? Rounding.Down : Rounding.Up);
const isNearest = (mode: Rounding): boolean => mode === Rounding.NearestEven || mode === Rounding.NearestAway;

function dropBits(magnitude: bigint, count: number, mode: Rounding, isNegative: boolean): bigint {
  const kept = magnitude >> BigInt(count);
  const dropped = count > 0 ? BigInt.asUintN(count, magnitude) : 0n;
  if (dropped === 0n) return kept;
  if (!isNearest(mode)) return leadsAway(mode, isNegative) ? kept + 1n : kept;
  const half = 1n << BigInt(count - 1);
  const tieGoesUp = mode === Rounding.NearestAway || (kept & 1n) === 1n;
  return dropped > half || (dropped === half && tieGoesUp) ? kept + 1n : kept;
}

/** From its bits, since `2 ** exponent` need not be exact. */
function powerOfTwo(exponent: number): number {
  if (exponent > 1023) return Infinity;
  scratch.setBigUint64(0, exponent < -1022 ? 1n << BigInt(exponent + 1074) : BigInt(exponent + 1023) << 52n);
  return scratch.getFloat64(0);
}

/** Rounds a number other than zero. As on RISC-V, a result is tiny only if it is so after rounding. */
export function roundExact(
  { mantissa, exponent }: Exact,
  isDouble: boolean,
  mode: Rounding,
): { value: number; exceptions: number } {
  const { precision, leastExponent, largest } = isDouble ? FORMATS.double : FORMATS.single;
  const isNegative = mantissa < 0n;
  const magnitude = isNegative ? -mantissa : mantissa;
  const width = magnitude.toString(2).length;
  const top = exponent + width - 1;
  const unit = Math.max(top, leastExponent) - precision + 1;
  let value = Number(dropBits(magnitude, unit - exponent, mode, isNegative)) * powerOfTwo(unit);
  let exceptions = 0;
  if (value > largest) {
    exceptions = Exception.Overflow | Exception.Inexact;
    value = isNearest(mode) || leadsAway(mode, isNegative) ? Infinity : largest;
  } else if (unit > exponent && BigInt.asUintN(unit - exponent, magnitude) !== 0n) {
    const carry = Number(dropBits(magnitude, width - precision, mode, isNegative) >> BigInt(precision));
    exceptions = Exception.Inexact | (top + carry < leastExponent ? Exception.Underflow : 0);
  }
  return { value: isNegative ? -value : value, exceptions };
}

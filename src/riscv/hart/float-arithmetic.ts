/**
 * The operations that round. Operands of either format arrive as doubles, which hold them exactly, and none is a NaN.
 * Rounding to nearest uses the host's arithmetic and finds its error exactly (Dekker, "A floating-point technique for
 * extending the available precision", 1971). Other modes, and numbers near the ends of the range, use big integers.
 */
import {
  type Exact,
  Exception,
  Rounding,
  exactOf,
  exactProduct,
  exactQuotient,
  exactRoot,
  exactSum,
  roundExact,
} from './exact-float';
import { At } from './registers';

const SPLITTER = 2 ** 27 + 1;
const LEAST_NORMAL_SINGLE = 2 ** -126;
/** Within these bounds, no product or quotient of two numbers, nor its error, leaves the normal doubles. */
const TAME_LEAST = 2 ** -400;
const TAME_MOST = 2 ** 400;

const isTame = (x: number): boolean => Math.abs(x) < TAME_MOST && (Math.abs(x) > TAME_LEAST || x === 0);

export function sumError(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

export function productError(a: number, b: number, product: number): number {
  const aUpper = SPLITTER * a - (SPLITTER * a - a);
  const bUpper = SPLITTER * b - (SPLITTER * b - b);
  const aLower = a - aUpper;
  const bLower = b - bUpper;
  return aUpper * bUpper - product + aUpper * bLower + aLower * bUpper + aLower * bLower;
}

const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

/** Of the two doubles around `nearest + error`, the odd one. It rounds again without a double rounding's fault. */
export function roundToOdd(nearest: number, error: number): number {
  scratch[0] = nearest;
  if (error === 0 || (scratchWords[0] & 1) === 1) return nearest;
  if (error > 0 === nearest > 0) scratchWords[0]++;
  else if (scratchWords[0]-- === 0) scratchWords[1]--;
  return scratch[0];
}

export class FloatArithmetic {
  isDouble = true;
  mode = Rounding.NearestEven;

  constructor(private readonly registers: Int32Array) {}

  raise(exceptions: number): void {
    this.registers[At.Fcsr] |= exceptions;
  }

  add(a: number, b: number): number {
    const sum = a + b;
    if (Math.abs(a) < TAME_MOST && Math.abs(b) < TAME_MOST && this.isPlain(sum)) {
      return this.finish(sum, sumError(a, b, sum));
    }
    if (!Number.isFinite(a) || !Number.isFinite(b)) return this.special(sum);
    return sum === 0 ? this.zeroSum(a, b) : this.round(exactSum(exactOf(a), exactOf(b)));
  }

  multiply(a: number, b: number): number {
    const product = a * b;
    if (isTame(a) && isTame(b) && this.isPlain(product))
      return this.finish(product, productError(a, b, product));
    if (!Number.isFinite(a) || !Number.isFinite(b) || a === 0 || b === 0) return this.special(product);
    return this.round(exactProduct(exactOf(a), exactOf(b)));
  }

  divide(a: number, b: number): number {
    const quotient = a / b;
    if (b !== 0 && isTame(a) && isTame(b) && this.isPlain(quotient)) {
      const back = quotient * b;
      return this.finish(quotient, (a - back - productError(quotient, b, back)) * Math.sign(b));
    }
    if (b === 0 && a !== 0 && Number.isFinite(a)) this.raise(Exception.DivideByZero);
    if (!Number.isFinite(a) || !Number.isFinite(b) || a === 0 || b === 0) return this.special(quotient);
    return this.round(exactQuotient(exactOf(a), exactOf(b)));
  }

  root(a: number): number {
    const root = Math.sqrt(a);
    if (a <= 0 || a === Infinity) return this.special(root);
    if (!isTame(a) || !this.isPlain(root)) return this.round(exactRoot(exactOf(a)));
    return this.finish(root, a - root * root - productError(root, root, root * root));
  }

  /** Boldo and Melquiond, "Emulation of a FMA and correctly rounded sums: proved algorithms using rounding to odd", 2008. */
  multiplyAdd(a: number, b: number, c: number): number {
    const product = a * b;
    if (!Number.isFinite(a) || !Number.isFinite(b)) return this.special(product + c);
    // The product of two singles is exact as a double.
    if (!this.isDouble || a === 0 || b === 0) return this.add(product, c);
    if (this.mode === Rounding.NearestEven && isTame(a) && isTame(b) && isTame(c)) {
      const head = product + c;
      const headError = sumError(product, c, head);
      const lost = productError(a, b, product);
      const tailError = sumError(headError, lost, headError + lost);
      const tail = roundToOdd(headError + lost, tailError);
      if (tailError !== 0 || sumError(head, tail, head + tail) !== 0) this.raise(Exception.Inexact);
      return head + tail;
    }
    if (!Number.isFinite(c)) return c;
    const exact = exactSum(exactProduct(exactOf(a), exactOf(b)), exactOf(c));
    return exact.mantissa === 0n ? this.zeroSum(-c, c) : this.round(exact);
  }

  /** Rounds a double to the format. */
  convert(a: number): number {
    if (a === 0 || !Number.isFinite(a)) return a;
    return this.isPlain(a) ? this.finish(a, 0) : this.round(exactOf(a));
  }

  /** Raises nothing. */
  roundToWhole(a: number): number {
    if (this.mode === Rounding.Down) return Math.floor(a);
    if (this.mode === Rounding.Up) return Math.ceil(a);
    const whole = Math.trunc(a);
    if (this.mode === Rounding.TowardZero) return whole;
    const fraction = Math.abs(a - whole);
    const tieGoesAway = this.mode === Rounding.NearestAway || whole % 2 !== 0;
    return fraction > 0.5 || (fraction === 0.5 && tieGoesAway) ? whole + Math.sign(a) : whole;
  }

  /** Whether `finish` can make the result from this double. */
  private isPlain(nearest: number): boolean {
    if (this.mode !== Rounding.NearestEven) return false;
    if (this.isDouble || nearest === 0) return true;
    return Math.abs(nearest) > LEAST_NORMAL_SINGLE && Math.abs(Math.fround(nearest)) !== Infinity;
  }

  /** `nearest` is the double nearest to the true result, and `error` has the sign of what it lacks. */
  private finish(nearest: number, error: number): number {
    const result = this.isDouble ? nearest : Math.fround(roundToOdd(nearest, error));
    if (error !== 0 || result !== nearest) this.raise(Exception.Inexact);
    return result;
  }

  /** A zero, an infinity or a NaN that needs no rounding. */
  private special(result: number): number {
    if (Number.isNaN(result)) this.raise(Exception.Invalid);
    return result;
  }

  /** Terms that cancel give -0 when rounding down, and +0 otherwise. */
  private zeroSum(a: number, b: number): number {
    return this.mode === Rounding.Down ? -(-a - b) : a + b;
  }

  private round(exact: Exact): number {
    const { value, exceptions } = roundExact(exact, this.isDouble, this.mode);
    this.raise(exceptions);
    return value;
  }
}

import { Opcode } from '../opcode';
import { Slot } from './decoded-code';
import { Exception, Rounding } from './exact-float';
import { FloatArithmetic } from './float-arithmetic';
import { createQuickFloat } from './quick-float';
import { At, BOX, TWO_32, putNumber } from './registers';
import { Trap } from './trap';

const SIGN = 1 << 31;
/** The word with the sign and the exponent, in each format's canonical NaN. */
const SINGLE_NAN = 0x7fc00000;
const DOUBLE_NAN = 0x7ff80000;

/** The F and D extensions, but for their loads and stores. Returns the function that executes a slot. */
export function createFloatUnit(registers: Int32Array, code: Int32Array): (slot: number) => Trap {
  const doubles = new Float64Array(registers.buffer);
  const singles = new Float32Array(registers.buffer);
  const arithmetic = new FloatArithmetic(registers);

  function read(at: number, isDouble: boolean): number {
    if (isDouble) return doubles[at >> 1];
    return registers[at + 1] === BOX ? singles[at] : NaN;
  }

  /** The word with the sign and the exponent. */
  function topWord(at: number, isDouble: boolean): number {
    if (isDouble) return registers[at + 1];
    return registers[at + 1] === BOX ? registers[at] : SINGLE_NAN;
  }

  function putBits(at: number, isDouble: boolean, top: number, rest: number): void {
    registers[at] = isDouble ? rest : top;
    registers[at + 1] = isDouble ? top : BOX;
  }

  function write(at: number, isDouble: boolean, value: number): void {
    if (Number.isNaN(value)) return putBits(at, isDouble, isDouble ? DOUBLE_NAN : SINGLE_NAN, 0);
    if (isDouble) doubles[at >> 1] = value;
    else {
      singles[at] = value;
      registers[at + 1] = BOX;
    }
  }

  const isSignaling = (at: number, isDouble: boolean): boolean =>
    Number.isNaN(read(at, isDouble)) && (topWord(at, isDouble) & (isDouble ? 1 << 19 : 1 << 22)) === 0;

  /** The result of an operation on these registers, of which one or more hold a NaN. */
  function propagateNan(isDouble: boolean, a: number, b = a, c = a): number {
    if (isSignaling(a, isDouble) || isSignaling(b, isDouble) || isSignaling(c, isDouble)) {
      arithmetic.raise(Exception.Invalid);
    }
    return NaN;
  }

  function binary(opcode: Opcode, a: number, b: number, isDouble: boolean): number {
    const x = read(a, isDouble);
    const y = read(b, isDouble);
    if (Number.isNaN(x) || Number.isNaN(y)) return propagateNan(isDouble, a, b);
    if (opcode === Opcode.Fmul) return arithmetic.multiply(x, y);
    if (opcode === Opcode.Fdiv) return arithmetic.divide(x, y);
    return arithmetic.add(x, opcode === Opcode.Fsub ? -y : y);
  }

  function fused(opcode: Opcode, a: number, b: number, c: number, isDouble: boolean): number {
    const x = read(a, isDouble);
    const y = read(b, isDouble);
    const z = read(c, isDouble);
    if (Number.isNaN(x) || Number.isNaN(y)) return propagateNan(isDouble, a, b, c);
    if (Number.isNaN(z)) {
      // Zero times infinity is invalid even if a quiet NaN is added.
      if (Number.isNaN(x * y)) arithmetic.raise(Exception.Invalid);
      return propagateNan(isDouble, c);
    }
    const negatesProduct = opcode === Opcode.Fnmsub || opcode === Opcode.Fnmadd;
    const negatesAddend = opcode === Opcode.Fmsub || opcode === Opcode.Fnmadd;
    return arithmetic.multiplyAdd(negatesProduct ? -x : x, y, negatesAddend ? -z : z);
  }

  function extreme(opcode: Opcode, a: number, b: number, isDouble: boolean): number {
    const x = read(a, isDouble);
    const y = read(b, isDouble);
    if (!Number.isNaN(x) && !Number.isNaN(y)) return opcode === Opcode.Fmin ? Math.min(x, y) : Math.max(x, y);
    propagateNan(isDouble, a, b);
    return Number.isNaN(x) ? y : x;
  }

  function compare(opcode: Opcode, a: number, b: number, isDouble: boolean): boolean {
    const x = read(a, isDouble);
    const y = read(b, isDouble);
    if (Number.isNaN(x) || Number.isNaN(y)) {
      if (opcode === Opcode.Feq) propagateNan(isDouble, a, b);
      else arithmetic.raise(Exception.Invalid);
    }
    return opcode === Opcode.Feq ? x === y : opcode === Opcode.Flt ? x < y : x <= y;
  }

  /** The number of the bit that `fclass` sets. */
  function classOf(at: number, isDouble: boolean): number {
    const size = Math.abs(read(at, isDouble));
    if (Number.isNaN(size)) return isSignaling(at, isDouble) ? 8 : 9;
    const isSubnormal = (topWord(at, isDouble) & (isDouble ? 0x7ff00000 : 0x7f800000)) === 0;
    const rank = size === 0 ? 0 : isSubnormal ? 1 : size < Infinity ? 2 : 3;
    return topWord(at, isDouble) < 0 ? 3 - rank : 4 + rank;
  }

  function toInteger(opcode: Opcode, x: number, to: number): void {
    const isWord = opcode === Opcode.FcvtToW || opcode === Opcode.FcvtToWu;
    const range = isWord ? TWO_32 : TWO_32 * TWO_32;
    const least = opcode === Opcode.FcvtToW || opcode === Opcode.FcvtToL ? -range / 2 : 0;
    const whole = arithmetic.roundToWhole(x);
    if (whole >= least && whole < least + range) {
      if (whole !== x) arithmetic.raise(Exception.Inexact);
      putNumber(registers, to, whole);
    } else {
      arithmetic.raise(Exception.Invalid);
      putNumber(registers, to, least);
      // The greatest integer is the complement of the least. A NaN gives it too.
      if (!(whole < least)) {
        registers[to] = ~registers[to];
        registers[to + 1] = ~registers[to + 1];
      }
    }
    if (isWord) registers[to + 1] = registers[to] >> 31;
  }

  function fromInteger(opcode: Opcode, low: number, high: number): number {
    if (opcode === Opcode.FcvtFromW) return arithmetic.convert(low);
    if (opcode === Opcode.FcvtFromWu) return arithmetic.convert(low >>> 0);
    return arithmetic.add((opcode === Opcode.FcvtFromL ? high : high >>> 0) * TWO_32, low >>> 0);
  }

  function execute(slot: number): Trap {
    const stated: Rounding = code[slot + Slot.Rounding];
    const mode: Rounding = stated === Rounding.Dynamic ? registers[At.Fcsr] >> 5 : stated;
    if (mode > Rounding.NearestAway) return Trap.ReservedRounding;
    const opcode: Opcode = code[slot + Slot.Opcode];
    const isDouble = code[slot + Slot.Size] === 8;
    const to = code[slot + Slot.Destination];
    const a = code[slot + Slot.Source1];
    const b = code[slot + Slot.Source2];
    arithmetic.mode = mode;
    arithmetic.isDouble = isDouble;
    switch (opcode) {
      case Opcode.Fadd:
      case Opcode.Fsub:
      case Opcode.Fmul:
      case Opcode.Fdiv:
        write(to, isDouble, binary(opcode, a, b, isDouble));
        break;
      case Opcode.Fsqrt: {
        const x = read(a, isDouble);
        write(to, isDouble, Number.isNaN(x) ? propagateNan(isDouble, a) : arithmetic.root(x));
        break;
      }
      case Opcode.Fmadd:
      case Opcode.Fmsub:
      case Opcode.Fnmsub:
      case Opcode.Fnmadd:
        write(to, isDouble, fused(opcode, a, b, code[slot + Slot.Source3], isDouble));
        break;
      case Opcode.Fsgnj:
      case Opcode.Fsgnjn:
      case Opcode.Fsgnjx: {
        const own = topWord(a, isDouble);
        const flip = opcode === Opcode.Fsgnj ? 0 : opcode === Opcode.Fsgnjn ? SIGN : own;
        putBits(to, isDouble, (own & ~SIGN) | ((topWord(b, isDouble) ^ flip) & SIGN), registers[a]);
        break;
      }
      case Opcode.Fmin:
      case Opcode.Fmax:
        write(to, isDouble, extreme(opcode, a, b, isDouble));
        break;
      case Opcode.Feq:
      case Opcode.Flt:
      case Opcode.Fle:
        putNumber(registers, to, compare(opcode, a, b, isDouble) ? 1 : 0);
        break;
      case Opcode.Fclass:
        putNumber(registers, to, 1 << classOf(a, isDouble));
        break;
      case Opcode.FcvtToW:
      case Opcode.FcvtToWu:
      case Opcode.FcvtToL:
      case Opcode.FcvtToLu:
        toInteger(opcode, read(a, isDouble), to);
        break;
      case Opcode.FcvtFromW:
      case Opcode.FcvtFromWu:
      case Opcode.FcvtFromL:
      case Opcode.FcvtFromLu:
        // The integer 0 is +0 in every mode.
        if ((registers[a] | registers[a + 1]) === 0) write(to, isDouble, 0);
        else write(to, isDouble, fromInteger(opcode, registers[a], registers[a + 1]));
        break;
      case Opcode.FcvtFromFloat: {
        const x = read(a, !isDouble);
        write(to, isDouble, Number.isNaN(x) ? propagateNan(!isDouble, a) : arithmetic.convert(x));
        break;
      }
      case Opcode.FmvToX:
        registers[to] = registers[a];
        registers[to + 1] = isDouble ? registers[a + 1] : registers[a] >> 31;
        break;
      case Opcode.FmvFromX:
        registers[to] = registers[a];
        registers[to + 1] = isDouble ? registers[a + 1] : BOX;
        break;
    }
    return Trap.None;
  }

  const tryQuickly = createQuickFloat(registers, code);
  return (slot) => (tryQuickly(slot) ? Trap.None : execute(slot));
}

/** Zba, Zbb and Zbs, and the 64-bit shifts, on pairs of 32-bit halves. */
import { Opcode } from '../opcode';
import { isBelow, isLess, sumHigh } from './registers';

/** The low word of `high:low` shifted right by 0 to 31. */
export const funnelRight = (low: number, high: number, by: number): number =>
  (low >>> by) | ((high << 1) << ~by);
/** The high word of `high:low` shifted left by 0 to 31. */
export const funnelLeft = (low: number, high: number, by: number): number =>
  (high << by) | ((low >>> 1) >>> ~by);

const trailingZeros = (word: number): number => (word === 0 ? 32 : 31 - Math.clz32(word & -word));

function ones(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

const reverseBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >> 8) & 0xff00) | (word >>> 24);

const fillNonZeroBytes = (word: number): number =>
  Math.imul(((((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) >>> 7) & 0x01010101, 0xff);

function put(out: Int32Array, at: number, low: number, high = low >> 31): void {
  out[at] = low;
  out[at + 1] = high;
}

export function manipulateBits(
  opcode: Opcode,
  aLow: number,
  aHigh: number,
  bLow: number,
  bHigh: number,
  out: Int32Array,
  at: number,
): void {
  const isUpper = (bLow & 32) !== 0;
  const bitLow = isUpper ? 0 : 1 << bLow;
  const bitHigh = isUpper ? 1 << bLow : 0;
  switch (opcode) {
    case Opcode.AddUw:
    case Opcode.Sh1add:
    case Opcode.Sh2add:
    case Opcode.Sh3add:
    case Opcode.Sh1addUw:
    case Opcode.Sh2addUw:
    case Opcode.Sh3addUw: {
      const isWide = opcode >= Opcode.Sh1add && opcode <= Opcode.Sh3add;
      const by = opcode >= Opcode.Sh1addUw ? opcode - Opcode.Sh1addUw + 1 : opcode - Opcode.AddUw;
      const high = sumHigh(aLow << by, funnelLeft(aLow, isWide ? aHigh : 0, by), bLow, bHigh);
      return put(out, at, ((aLow << by) + bLow) | 0, high);
    }
    case Opcode.SllUw:
      return isUpper ? put(out, at, 0, aLow << bLow) : put(out, at, aLow << bLow, funnelLeft(aLow, 0, bLow));
    case Opcode.Andn:
      return put(out, at, aLow & ~bLow, aHigh & ~bHigh);
    case Opcode.Orn:
      return put(out, at, aLow | ~bLow, aHigh | ~bHigh);
    case Opcode.Xnor:
      return put(out, at, aLow ^ ~bLow, aHigh ^ ~bHigh);
    case Opcode.Clz:
      return put(out, at, aHigh !== 0 ? Math.clz32(aHigh) : 32 + Math.clz32(aLow));
    case Opcode.Clzw:
      return put(out, at, Math.clz32(aLow));
    case Opcode.Ctz:
      return put(out, at, aLow !== 0 ? trailingZeros(aLow) : 32 + trailingZeros(aHigh));
    case Opcode.Ctzw:
      return put(out, at, trailingZeros(aLow));
    case Opcode.Cpop:
      return put(out, at, ones(aLow) + ones(aHigh));
    case Opcode.Cpopw:
      return put(out, at, ones(aLow));
    case Opcode.Max:
    case Opcode.Min:
    case Opcode.Maxu:
    case Opcode.Minu: {
      const isSigned = opcode === Opcode.Max || opcode === Opcode.Min;
      const isSmaller = isSigned ? isLess(aLow, aHigh, bLow, bHigh) : isBelow(aLow, aHigh, bLow, bHigh);
      const wantsSmaller = opcode === Opcode.Min || opcode === Opcode.Minu;
      return isSmaller === wantsSmaller ? put(out, at, aLow, aHigh) : put(out, at, bLow, bHigh);
    }
    case Opcode.SextB:
      return put(out, at, (aLow << 24) >> 24);
    case Opcode.SextH:
      return put(out, at, (aLow << 16) >> 16);
    case Opcode.ZextH:
      return put(out, at, aLow & 0xffff);
    case Opcode.Rol:
    case Opcode.Ror: {
      const by = opcode === Opcode.Ror ? bLow : -bLow & 63;
      const low = by & 32 ? aHigh : aLow;
      const high = by & 32 ? aLow : aHigh;
      return put(out, at, funnelRight(low, high, by), funnelRight(high, low, by));
    }
    case Opcode.Rolw:
      return put(out, at, funnelLeft(aLow, aLow, bLow));
    case Opcode.Rorw:
      return put(out, at, funnelRight(aLow, aLow, bLow));
    case Opcode.OrcB:
      return put(out, at, fillNonZeroBytes(aLow), fillNonZeroBytes(aHigh));
    case Opcode.Rev8:
      return put(out, at, reverseBytes(aHigh), reverseBytes(aLow));
    case Opcode.Bclr:
      return put(out, at, aLow & ~bitLow, aHigh & ~bitHigh);
    case Opcode.Bext:
      return put(out, at, ((isUpper ? aHigh : aLow) >> bLow) & 1);
    case Opcode.Binv:
      return put(out, at, aLow ^ bitLow, aHigh ^ bitHigh);
    case Opcode.Bset:
      return put(out, at, aLow | bitLow, aHigh | bitHigh);
  }
}

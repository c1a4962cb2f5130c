/** The C extension: each 16-bit instruction as the 32-bit one that it stands for. */

const enum Major {
  Load = 0x03,
  LoadFloat = 0x07,
  Immediate = 0x13,
  ImmediateWord = 0x1b,
  Store = 0x23,
  StoreFloat = 0x27,
  Register = 0x33,
  Lui = 0x37,
  RegisterWord = 0x3b,
  Branch = 0x63,
  Jalr = 0x67,
  Jal = 0x6f,
}

const RA = 1;
const SP = 2;
const EBREAK = 0x00100073;
/** No 32-bit instruction is all zeros. */
export const RESERVED = 0;

const typeI = (major: Major, function3: number, rd: number, rs1: number, immediate: number): number =>
  major | (rd << 7) | (function3 << 12) | (rs1 << 15) | (immediate << 20);

const typeR = (
  major: Major,
  function3: number,
  rd: number,
  rs1: number,
  rs2: number,
  function7 = 0,
): number => typeI(major, function3, rd, rs1, rs2 | (function7 << 5));

const typeS = (major: Major, function3: number, rs2: number, rs1: number, offset: number): number =>
  typeR(major, function3, offset & 31, rs1, rs2, offset >> 5);

const typeB = (function3: number, rs1: number, offset: number): number =>
  typeS(Major.Branch, function3, 0, rs1, (offset & 0x7fe) | ((offset >> 11) & 1) | ((offset >> 1) & 0x800));

const typeJ = (rd: number, offset: number): number =>
  Major.Jal |
  (rd << 7) |
  (offset & 0xff000) |
  ((offset & 0x800) << 9) |
  ((offset & 0x7fe) << 20) |
  ((offset & 0x100000) << 11);

/** Where each of the instruction's bits 12 down to 2 goes in an immediate; `_` where it is no part of it. */
type Layout = readonly number[];
const _ = -1;
const SMALL: Layout = [5, _, _, _, _, _, 4, 3, 2, 1, 0];
const STACK_ADDRESS: Layout = [5, 4, 9, 8, 7, 6, 2, 3];
const STACK_STEP: Layout = [9, _, _, _, _, _, 4, 6, 8, 7, 5];
const WORD: Layout = [5, 4, 3, _, _, _, 2, 6];
const DOUBLE: Layout = [5, 4, 3, _, _, _, 7, 6];
const STACK_LOAD_WORD: Layout = [5, _, _, _, _, _, 4, 3, 2, 7, 6];
const STACK_LOAD_DOUBLE: Layout = [5, _, _, _, _, _, 4, 3, 8, 7, 6];
const STACK_STORE_WORD: Layout = [5, 4, 3, 2, 7, 6];
const STACK_STORE_DOUBLE: Layout = [5, 4, 3, 8, 7, 6];
const JUMP: Layout = [11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5];
const BRANCH: Layout = [8, 4, 3, _, _, _, 7, 6, 2, 1, 5];

function unsigned(bits: number, layout: Layout): number {
  let value = 0;
  for (let index = 0; index < layout.length; index++) {
    if (layout[index] !== _) value |= ((bits >> (12 - index)) & 1) << layout[index];
  }
  return value;
}

/** Bit 12 is the sign of every signed immediate. */
const signed = (bits: number, layout: Layout): number =>
  unsigned(bits, layout) | (bits & 0x1000 ? -1 << layout[0] : 0);

/** One of x8 to x15. */
const shortRegister = (bits: number, at: number): number => 8 + ((bits >> at) & 7);

/** The loads and stores of quadrants 0 and 2, whose kinds are numbered alike. */
function access(bits: number, xlen: 32 | 64, isOnStack: boolean): number {
  const variety = (bits >> 13) & 3;
  const isFloat = variety === 1 || (variety === 3 && xlen === 32);
  const isDouble = variety === 1 || (variety === 3 && xlen === 64);
  const function3 = isDouble ? 3 : 2;
  const isStore = (bits & 0x8000) !== 0;
  const load = isFloat ? Major.LoadFloat : Major.Load;
  const store = isFloat ? Major.StoreFloat : Major.Store;
  if (!isOnStack) {
    const data = shortRegister(bits, 2);
    const base = shortRegister(bits, 7);
    const offset = unsigned(bits, isDouble ? DOUBLE : WORD);
    return isStore ? typeS(store, function3, data, base, offset) : typeI(load, function3, data, base, offset);
  }
  if (isStore) {
    const offset = unsigned(bits, isDouble ? STACK_STORE_DOUBLE : STACK_STORE_WORD);
    return typeS(store, function3, (bits >> 2) & 31, SP, offset);
  }
  const rd = (bits >> 7) & 31;
  if (rd === 0 && !isFloat) return RESERVED;
  return typeI(load, function3, rd, SP, unsigned(bits, isDouble ? STACK_LOAD_DOUBLE : STACK_LOAD_WORD));
}

function arithmetic(bits: number): number {
  const rd = shortRegister(bits, 7);
  const rs2 = shortRegister(bits, 2);
  switch ((bits >> 10) & 3) {
    case 0:
      return typeI(Major.Immediate, 5, rd, rd, unsigned(bits, SMALL));
    case 1:
      return typeI(Major.Immediate, 5, rd, rd, unsigned(bits, SMALL) | 0x400);
    case 2:
      return typeI(Major.Immediate, 7, rd, rd, signed(bits, SMALL));
  }
  const variety = (bits >> 5) & 3;
  const function7 = variety === 0 ? 0x20 : 0;
  if (!(bits & 0x1000)) return typeR(Major.Register, [0, 4, 6, 7][variety], rd, rd, rs2, function7);
  return variety < 2 ? typeR(Major.RegisterWord, 0, rd, rd, rs2, function7) : RESERVED;
}

function quadrant0(bits: number, xlen: 32 | 64): number {
  if (bits >> 13 === 4) return RESERVED;
  if (bits >> 13 !== 0) return access(bits, xlen, false);
  const offset = unsigned(bits, STACK_ADDRESS);
  return offset === 0 ? RESERVED : typeI(Major.Immediate, 0, shortRegister(bits, 2), SP, offset);
}

function quadrant1(bits: number, xlen: 32 | 64): number {
  const rd = (bits >> 7) & 31;
  const small = signed(bits, SMALL);
  switch (bits >> 13) {
    case 0:
      return typeI(Major.Immediate, 0, rd, rd, small);
    case 1:
      if (xlen === 32) return typeJ(RA, signed(bits, JUMP));
      return rd === 0 ? RESERVED : typeI(Major.ImmediateWord, 0, rd, rd, small);
    case 2:
      return typeI(Major.Immediate, 0, rd, 0, small);
    case 3:
      if (small === 0) return RESERVED;
      if (rd === SP) return typeI(Major.Immediate, 0, SP, SP, signed(bits, STACK_STEP));
      return Major.Lui | (rd << 7) | (small << 12);
    case 4:
      return arithmetic(bits);
    case 5:
      return typeJ(0, signed(bits, JUMP));
    default:
      return typeB((bits >> 13) & 1, shortRegister(bits, 7), signed(bits, BRANCH));
  }
}

function quadrant2(bits: number, xlen: 32 | 64): number {
  const rd = (bits >> 7) & 31;
  const rs2 = (bits >> 2) & 31;
  if (bits >> 13 === 0) return typeI(Major.Immediate, 1, rd, rd, unsigned(bits, SMALL));
  if (bits >> 13 !== 4) return access(bits, xlen, true);
  const addsOrLinks = (bits & 0x1000) !== 0;
  if (rs2 !== 0) return typeR(Major.Register, 0, rd, addsOrLinks ? rd : 0, rs2);
  if (rd === 0) return addsOrLinks ? EBREAK : RESERVED;
  return typeI(Major.Jalr, 0, addsOrLinks ? RA : 0, rd, 0);
}

const QUADRANTS = [quadrant0, quadrant1, quadrant2];

export const expand = (bits: number, xlen: 32 | 64): number => QUADRANTS[bits & 3](bits & 0xffff, xlen);

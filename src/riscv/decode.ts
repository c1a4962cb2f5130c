import { Flag, Kind, readsMemory, writesMemory } from '../trace/record';
import { expand } from './compressed';
import { ENCODINGS, type Encoding, type Operand } from './encodings';
import { Opcode } from './opcode';

export type { Operand };

/** A compressed instruction appears as the one that it expands to, but for its `length`. */
export interface Instruction {
  readonly mnemonic: string;
  /** Which of the fields below it has, in the order of the assembly language. The others are 0. */
  readonly operands: readonly Operand[];
  readonly length: 2 | 4;
  /** The 32-bit form. */
  readonly bits: number;
  /** Registers count from 0 to 31 in the file that the operand names: `rd` is also `fd`. */
  readonly rd: number;
  readonly rs1: number;
  readonly rs2: number;
  readonly rs3: number;
  /** Signed. A target is an offset from the PC, and `upper` is already shifted left by 12. */
  readonly immediate: number;
  readonly csr: number;
  /** 0 to 4 are rne, rtz, rdn, rup and rmm; 7 is the mode in `frm`. */
  readonly rounding: number;
  readonly encoding: Encoding;
}

/** The part of a record that the instruction alone fixes. x1 to x31 are 1 to 31, f0 to f31 are 32 to 63. */
export interface Shape {
  readonly kind: Kind;
  /** Of `Variant`, `Serial`, `Indirect`, and `Taken` where it is always taken. */
  readonly flags: number;
  readonly addressSources: readonly number[];
  readonly dataSources: readonly number[];
  readonly destinations: readonly number[];
  /** Bytes of memory accessed, or 0. */
  readonly size: number;
}

export const FIRST_FLOAT_REGISTER = 32;

const BY_MAJOR_OPCODE = Array.from({ length: 128 }, (): Encoding[] => []);
for (const encoding of ENCODINGS) BY_MAJOR_OPCODE[encoding.match & 127].push(encoding);

/** From the instruction's first two bytes. */
export const instructionLength = (bits: number): 2 | 4 => ((bits & 3) === 3 ? 4 : 2);

/** Ignores the upper half of `bits` if the instruction is compressed. */
export function decode(bits: number, xlen: 32 | 64): Instruction | undefined {
  const length = instructionLength(bits);
  const full = length === 4 ? bits | 0 : expand(bits, xlen);
  const encoding = BY_MAJOR_OPCODE[full & 127].find(
    (candidate) => (full & candidate.mask) === candidate.match && (candidate.xlen ?? xlen) === xlen,
  );
  if (!encoding) return undefined;
  const { mnemonic, operands } = encoding;
  const instruction = {
    mnemonic,
    operands,
    length,
    bits: full >>> 0,
    rd: 0,
    rs1: 0,
    rs2: 0,
    rs3: 0,
    immediate: 0,
    csr: 0,
    rounding: 0,
    encoding,
  };
  for (const operand of operands) readOperand(instruction, operand, full);
  if (instruction.rounding === 5 || instruction.rounding === 6) return undefined;
  if (operands.includes('shift') && instruction.immediate >= xlen) return undefined;
  return instruction;
}

type Fields = Record<'rd' | 'rs1' | 'rs2' | 'rs3' | 'immediate' | 'csr' | 'rounding', number>;

function readOperand(fields: Fields, operand: Operand, bits: number): void {
  if (operand === 'rd' || operand === 'fd') fields.rd = (bits >> 7) & 31;
  else if (operand === 'rs1' || operand === 'fs1' || isAddress(operand)) fields.rs1 = (bits >> 15) & 31;
  else if (operand === 'rs2' || operand === 'fs2') fields.rs2 = (bits >> 20) & 31;
  else if (operand === 'fs3') fields.rs3 = bits >>> 27;
  else if (operand === 'csr') fields.csr = bits >>> 20;
  else if (operand === 'rounding') fields.rounding = (bits >> 12) & 7;
  fields.immediate = IMMEDIATES[operand]?.(bits) ?? fields.immediate;
}

const isAddress = (operand: Operand): boolean =>
  operand === 'loadAddress' || operand === 'storeAddress' || operand === 'atomicAddress';

const IMMEDIATES: Partial<Record<Operand, (bits: number) => number>> = {
  immediate: (bits) => bits >> 20,
  loadAddress: (bits) => bits >> 20,
  storeAddress: (bits) => ((bits >> 25) << 5) | ((bits >> 7) & 31),
  shift: (bits) => (bits >> 20) & 63,
  wordShift: (bits) => (bits >> 20) & 31,
  upper: (bits) => bits & ~0xfff,
  branchTarget: (bits) =>
    ((bits >> 31) << 12) | ((bits << 4) & 0x800) | ((bits >> 20) & 0x7e0) | ((bits >> 7) & 0x1e),
  jumpTarget: (bits) =>
    ((bits >> 31) << 20) | (bits & 0xff000) | ((bits >> 9) & 0x800) | ((bits >> 20) & 0x7fe),
  csrImmediate: (bits) => (bits >> 15) & 31,
  ordering: (bits) => bits >>> 20,
};

/** The record's number for the register that an operand names; 0 for x0, and for what is no register. */
export function registerOf({ rd, rs1, rs2, rs3 }: Instruction, operand: Operand): number {
  switch (operand) {
    case 'rd':
      return rd;
    case 'rs1':
      return rs1;
    case 'rs2':
      return rs2;
    case 'fd':
      return FIRST_FLOAT_REGISTER + rd;
    case 'fs1':
      return FIRST_FLOAT_REGISTER + rs1;
    case 'fs2':
      return FIRST_FLOAT_REGISTER + rs2;
    case 'fs3':
      return FIRST_FLOAT_REGISTER + rs3;
    default:
      return isAddress(operand) ? rs1 : 0;
  }
}

const isLink = (register: number): boolean => register === 1 || register === 5;

/** A jump that both pops and pushes a return address, as between coroutines, counts as a call. */
function jumpKind({ rd, rs1 }: Instruction): Kind {
  if (isLink(rd)) return Kind.Call;
  return isLink(rs1) ? Kind.Return : Kind.Jump;
}

export function shapeOf(instruction: Instruction): Shape {
  const { encoding } = instruction;
  let { kind, flags } = encoding;
  const isAccess = readsMemory(kind) || writesMemory(kind);
  const addressSources: number[] = [];
  const dataSources: number[] = [];
  const destinations: number[] = [];
  for (const operand of instruction.operands) {
    const register = registerOf(instruction, operand);
    const sources = isAccess && isAddress(operand) ? addressSources : dataSources;
    const list = operand === 'rd' || operand === 'fd' ? destinations : sources;
    if (register !== 0 && !list.includes(register)) list.push(register);
  }
  if (kind === Kind.Jump) {
    kind = jumpKind(instruction);
    flags |= Flag.Taken | (encoding.opcode === Opcode.Jalr && kind !== Kind.Return ? Flag.Indirect : 0);
  }
  if (kind === Kind.Alu && flags === 0 && dataSources.length + destinations.length === 0) kind = Kind.Nop;
  return { kind, flags, addressSources, dataSources, destinations, size: isAccess ? encoding.size : 0 };
}

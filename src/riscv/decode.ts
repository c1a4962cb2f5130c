import { Flag, Kind, readsMemory, writesMemory } from '../trace/record';
import { expand } from './compressed';
import { ENCODINGS, type Encoding, FIRST_FLOAT_REGISTER, type Operand, UNUSED, filesOf } from './encodings';
import { Opcode } from './opcode';

export { FIRST_FLOAT_REGISTER, type Operand };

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

const BY_MAJOR_OPCODE = Array.from({ length: 128 }, (): Encoding[] => []);
for (const encoding of ENCODINGS) BY_MAJOR_OPCODE[encoding.match & 127].push(encoding);

/** From the instruction's first two bytes. */
export const instructionLength = (bits: number): 2 | 4 => ((bits & 3) === 3 ? 4 : 2);

function encodingOf(bits: number, xlen: 32 | 64): Encoding | undefined {
  const candidates = BY_MAJOR_OPCODE[bits & 127];
  for (let index = 0; index < candidates.length; index++) {
    const candidate = candidates[index];
    if ((bits & candidate.mask) === candidate.match && (candidate.xlen ?? xlen) === xlen) return candidate;
  }
  return undefined;
}

function immediateOf(operand: Operand | undefined, bits: number): number {
  switch (operand) {
    case 'immediate':
    case 'loadAddress':
      return bits >> 20;
    case 'storeAddress':
      return ((bits >> 25) << 5) | ((bits >> 7) & 31);
    case 'shift':
    case 'wordShift':
      return (bits >> 20) & 63;
    case 'upper':
      return bits & ~0xfff;
    case 'branchTarget':
      return ((bits >> 31) << 12) | ((bits << 4) & 0x800) | ((bits >> 20) & 0x7e0) | ((bits >> 7) & 0x1e);
    case 'jumpTarget':
      return ((bits >> 31) << 20) | (bits & 0xff000) | ((bits >> 9) & 0x800) | ((bits >> 20) & 0x7fe);
    case 'csrImmediate':
      return (bits >> 15) & 31;
    case 'ordering':
      return bits >>> 20;
    default:
      return 0;
  }
}

const field = (file: number, bits: number): number => (file === UNUSED ? 0 : bits & 31);

/** Ignores the upper half of `bits` if the instruction is compressed. */
export function decode(bits: number, xlen: 32 | 64): Instruction | undefined {
  const length = instructionLength(bits);
  const full = length === 4 ? bits | 0 : expand(bits, xlen);
  const encoding = encodingOf(full, xlen);
  if (!encoding) return undefined;
  const { mnemonic, operands, files, constant } = encoding;
  const immediate = immediateOf(constant, full);
  const rounding = encoding.hasRounding ? (full >> 12) & 7 : 0;
  if (rounding === 5 || rounding === 6 || (immediate >= xlen && constant === 'shift')) return undefined;
  return {
    mnemonic,
    operands,
    length,
    bits: full >>> 0,
    rd: field(files.rd, full >> 7),
    rs1: field(files.rs1, full >> 15),
    rs2: field(files.rs2, full >> 20),
    rs3: field(files.rs3, full >> 27),
    immediate,
    csr: encoding.hasCsr ? full >>> 20 : 0,
    rounding,
    encoding,
  };
}

/** The record's number for the register in a field; 0 for x0, and for a field that is not used. */
export const numberIn = (file: number, register: number): number => Math.max(file, 0) + register;

const isLink = (register: number): boolean => register === 1 || register === 5;

/** A jump that both pops and pushes a return address, as between coroutines, counts as a call. */
function jumpKind({ rd, rs1 }: Instruction): Kind {
  if (isLink(rd)) return Kind.Call;
  return isLink(rs1) ? Kind.Return : Kind.Jump;
}

export function shapeOf(instruction: Instruction): Shape {
  const { encoding, operands } = instruction;
  // An instruction rebuilt from a log's text may lack some of its operands.
  const files = operands === encoding.operands ? encoding.files : filesOf(operands);
  let { kind, flags } = encoding;
  const isAccess = readsMemory(kind) || writesMemory(kind);
  const destination = numberIn(files.rd, instruction.rd);
  const first = numberIn(files.rs1, instruction.rs1);
  const second = numberIn(files.rs2, instruction.rs2);
  const third = numberIn(files.rs3, instruction.rs3);
  const dataSources = first !== 0 && !isAccess ? [first] : [];
  if (second !== 0 && (second !== first || isAccess)) dataSources.push(second);
  if (third !== 0 && third !== first && third !== second) dataSources.push(third);
  if (kind === Kind.Jump) {
    kind = jumpKind(instruction);
    flags |= Flag.Taken | (encoding.opcode === Opcode.Jalr && kind !== Kind.Return ? Flag.Indirect : 0);
  }
  if (kind === Kind.Alu && (flags | destination | first | second) === 0) kind = Kind.Nop;
  return {
    kind,
    flags,
    addressSources: first !== 0 && isAccess ? [first] : [],
    dataSources,
    destinations: destination !== 0 ? [destination] : [],
    size: isAccess ? encoding.size : 0,
  };
}

/** A RISC-V instruction from its bits. What the decoder does not know is guessed from the standard fields. */
import {
  FIRST_FLOAT_REGISTER,
  type Instruction,
  decode,
  instructionLength,
  shapeOf,
} from '../../../riscv/decode';
import { Flag, Kind } from '../../../trace/record';
import { type Operation, type Template, operationOf } from '../step';

export const FIRST_VECTOR_REGISTER = 64;

export const UNKNOWN_RISCV =
  'The log has RISC-V instructions beyond RV64GC, Zba, Zbb and Zbs: their registers and sizes are guessed.';
export const VECTOR_RISCV =
  'A vector instruction depends only on the first register of each group, and computes like fadd.';

const enum Major {
  LoadFloat = 0x07,
  Immediate = 0x13,
  WordImmediate = 0x1b,
  StoreFloat = 0x27,
  Atomic = 0x2f,
  FirstFused = 0x43,
  LastFused = 0x4f,
  Float = 0x53,
  Vector = 0x57,
  System = 0x73,
}

/** By the width field of a vector access. The other widths are scalar. */
const ELEMENT_BYTES: Partial<Record<number, number>> = { 0: 1, 5: 2, 6: 4, 7: 8 };

const integers = (...registers: number[]): number[] => registers.filter((register) => register !== 0);

/** As logs are counted, a store-conditional is a store, and the return from a trap is no branch. */
export function describeDecoded(instruction: Instruction): Template {
  const { mnemonic, length } = instruction;
  if (/^[msu]ret$/.test(mnemonic))
    return { operations: [operationOf(Kind.Alu, { flags: Flag.Serial })], length, resumes: true };
  const shape = shapeOf(instruction);
  const mayFail = mnemonic.startsWith('sc.');
  return { operations: [operationOf(mayFail ? Kind.Store : shape.kind, shape)], length, mayFail };
}

/** `elementBytes` is the vector unit's setting, if the log gives it. */
export function describeRiscvWord(bits: number, xlen: 32 | 64, elementBytes = 0): Template {
  const instruction = decode(bits, xlen);
  if (instruction) return describeDecoded(instruction);
  const length = instructionLength(bits);
  const operation = length === 2 ? guessCompressed(bits, xlen) : guess(bits, xlen, elementBytes);
  const isVector = [...operation.dataSources, ...operation.destinations].some(
    (id) => id >= FIRST_VECTOR_REGISTER,
  );
  return {
    operations: [operation],
    length,
    scatters: operation.kind !== Kind.Atomic,
    warning: isVector ? VECTOR_RISCV : UNKNOWN_RISCV,
  };
}

/** Zcb's accesses and arithmetic are known by their fields; anything else works on the stack, as Zcmp does. */
function guessCompressed(bits: number, xlen: number): Operation {
  const [high, low] = [8 + ((bits >> 7) & 7), 8 + ((bits >> 2) & 7)];
  if ((bits & 3) === 1) return operationOf(Kind.Alu, { dataSources: [high], destinations: [high] });
  if ((bits & 3) === 2) return operationOf(Kind.Load, { addressSources: [2], size: xlen / 8 });
  const access = { addressSources: [high], size: bits & 0x400 ? 2 : 1 };
  return bits & 0x800
    ? operationOf(Kind.Store, { ...access, dataSources: [low] })
    : operationOf(Kind.Load, { ...access, destinations: [low] });
}

function guess(bits: number, xlen: number, elementBytes: number): Operation {
  const major: Major = bits & 127;
  const [rd, width, rs1, rs2] = [(bits >> 7) & 31, (bits >> 12) & 7, (bits >> 15) & 31, (bits >> 20) & 31];
  const floats = (...registers: number[]): number[] => registers.map((id) => FIRST_FLOAT_REGISTER + id);
  if (major === Major.LoadFloat || major === Major.StoreFloat) return guessWideAccess(bits, elementBytes);
  if (major === Major.Vector) return guessVector(bits);
  if (major === Major.Float)
    return operationOf(Kind.FAdd, { dataSources: floats(rs1, rs2), destinations: floats(rd) });
  if (major >= Major.FirstFused && major <= Major.LastFused) {
    const dataSources = floats(rs1, rs2, bits >>> 27);
    return operationOf(Kind.FMul, { flags: Flag.Variant, dataSources, destinations: floats(rd) });
  }
  const destinations = integers(rd);
  if (major === Major.Atomic) {
    const registers = { addressSources: integers(rs1), dataSources: integers(rs2), destinations };
    return operationOf(Kind.Atomic, { ...registers, size: 1 << width });
  }
  // As a load, it takes whatever accesses the log lists, and without any it is plain arithmetic.
  const hasImmediate = major === Major.Immediate || major === Major.WordImmediate || major === Major.System;
  const dataSources = hasImmediate ? [] : integers(rs2);
  return operationOf(Kind.Load, { addressSources: integers(rs1), dataSources, destinations, size: xlen / 8 });
}

function guessWideAccess(bits: number, elementBytes: number): Operation {
  const [register, width, base, index] = [
    (bits >> 7) & 31,
    (bits >> 12) & 7,
    (bits >> 15) & 31,
    (bits >> 20) & 31,
  ];
  const isStore = (bits & 127) === Major.StoreFloat;
  const addressSources = integers(base);
  let size = 1 << width;
  let data = FIRST_FLOAT_REGISTER + (isStore ? index : register);
  const stated = ELEMENT_BYTES[width];
  if (stated) {
    const isIndexed = (bits & (1 << 26)) !== 0;
    const isStrided = !isIndexed && (bits & (1 << 27)) !== 0;
    if (isIndexed || isStrided)
      addressSources.push(...integers(isIndexed ? FIRST_VECTOR_REGISTER + index : index));
    size = (isIndexed && elementBytes) || stated;
    data = FIRST_VECTOR_REGISTER + register;
  }
  return isStore
    ? operationOf(Kind.Store, { addressSources, dataSources: [data], size })
    : operationOf(Kind.Load, { addressSources, destinations: [data], size });
}

/** By the operand category: the register file of the first source, or none for an immediate. */
const VECTOR_SOURCE_FILES = [
  FIRST_VECTOR_REGISTER,
  FIRST_VECTOR_REGISTER,
  FIRST_VECTOR_REGISTER,
  undefined,
  0,
  FIRST_FLOAT_REGISTER,
  0,
];

function guessVector(bits: number): Operation {
  const [rd, category, rs1, vs2] = [(bits >> 7) & 31, (bits >> 12) & 7, (bits >> 15) & 31, (bits >> 20) & 31];
  if (category === 7)
    return operationOf(Kind.Alu, { dataSources: integers(rs1), destinations: integers(rd) });
  const file = VECTOR_SOURCE_FILES[category];
  const givesScalar = bits >>> 26 === 0x10 && (category === 1 || category === 2);
  const destinationFile = !givesScalar ? FIRST_VECTOR_REGISTER : category === 1 ? FIRST_FLOAT_REGISTER : 0;
  const mask = bits & (1 << 25) ? 0 : FIRST_VECTOR_REGISTER;
  return operationOf(Kind.FAdd, {
    dataSources: integers(
      FIRST_VECTOR_REGISTER + vs2,
      file === undefined || givesScalar ? 0 : file + rs1,
      mask,
    ),
    destinations: integers(destinationFile + rd),
  });
}

import { Flag, Kind, Shift, isControl, packDetail, putRegister } from '../../trace/record';
import { type Instruction, type Operand, decode, registerOf, shapeOf } from '../decode';
import { Opcode } from '../opcode';
import { At } from './registers';

/** The words of a decoded instruction. Registers are given as places in the register array. */
export const enum Slot {
  Bits,
  Opcode,
  Length,
  Destination,
  Source1,
  Source2,
  Source3,
  /** Stands in for the second source, which is then x0. */
  Immediate,
  /** Added to the PC or to the first source. For a CSR access, the number of the CSR. */
  Offset,
  /** Bytes of the access or of the floating-point format. */
  Size,
  Rounding,
  /** The fixed parts of the record. */
  Header,
  Detail,
  Sources,
  Destinations,
  /** The register that `Offset` is added to for the record's address, and the one that holds its value. */
  AddressBase,
  Value,
  Words,
}

const SLOTS = 1 << 14;

/**
 * Instructions in the form that the hart executes, placed by PC but tagged by their own bits. Nothing has to tell
 * this cache of a write to code, of an undo or of a restore.
 */
export const createDecodedCode = (): Int32Array => new Int32Array(SLOTS * Slot.Words);

export const slotOf = (pcLow: number): number => ((pcLow >> 1) & (SLOTS - 1)) * Slot.Words;

const IMMEDIATES: readonly Operand[] = ['immediate', 'shift', 'wordShift', 'csrImmediate'];

export function fillSlot(code: Int32Array, slot: number, bits: number): void {
  code.fill(0, slot, slot + Slot.Words);
  code[slot + Slot.Bits] = bits;
  const instruction = decode(bits, 64);
  if (!instruction) return;
  const { encoding, operands, immediate } = instruction;
  const place = (integer: Operand, float: Operand): number =>
    2 * registerOf(instruction, operands.includes(float) ? float : integer);
  const isImmediate = operands.some((operand) => IMMEDIATES.includes(operand));
  code[slot + Slot.Opcode] = encoding.opcode;
  code[slot + Slot.Length] = instruction.length;
  code[slot + Slot.Destination] = encoding.opcode === Opcode.Ecall ? At.A0 : place('rd', 'fd') || At.Discard;
  code[slot + Slot.Source1] = place('rs1', 'fs1');
  code[slot + Slot.Source2] = place('rs2', 'fs2');
  code[slot + Slot.Source3] = place('fs3', 'fs3');
  code[slot + Slot.Immediate] = isImmediate ? immediate : 0;
  code[slot + Slot.Offset] = operands.includes('csr') ? instruction.csr : isImmediate ? 0 : immediate;
  code[slot + Slot.Size] = encoding.size;
  code[slot + Slot.Rounding] = instruction.rounding;
  fillRecordParts(code, slot, instruction);
}

function fillRecordParts(code: Int32Array, slot: number, instruction: Instruction): void {
  const { kind, flags, addressSources, dataSources, destinations, size } = shapeOf(instruction);
  const sources = [...addressSources, ...dataSources];
  code[slot + Slot.Header] =
    kind |
    flags |
    Flag.First |
    Flag.Last |
    (size > 0 || isControl(kind) ? Flag.HasAddress : 0) |
    (size > 0 || destinations.length > 0 ? Flag.HasValue : 0) |
    (sources.length << Shift.SourceCount) |
    (addressSources.length << Shift.AddressSourceCount) |
    (destinations.length << Shift.DestinationCount) |
    (instruction.length << Shift.Length);
  code[slot + Slot.Detail] = packDetail(size, 0);
  const isRelative = isControl(kind) && instruction.encoding.opcode !== Opcode.Jalr;
  code[slot + Slot.AddressBase] = isRelative ? At.Pc : size > 0 || isControl(kind) ? 2 * instruction.rs1 : 0;
  const result = size > 0 || destinations.length > 0 ? code[slot + Slot.Destination] : 0;
  code[slot + Slot.Value] = kind === Kind.Store ? code[slot + Slot.Source2] : result;
  // No instruction has more than three sources, so each list fits in one word.
  sources.forEach((register, index) => putRegister(code, slot + Slot.Sources, index, register));
  destinations.forEach((register, index) => putRegister(code, slot + Slot.Destinations, index, register));
}

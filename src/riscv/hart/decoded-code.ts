import { Flag, Kind, Shift, isControl, packDetail, putRegister } from '../../trace/record';
import { type Instruction, decode, numberIn, shapeOf } from '../decode';
import { Opcode } from '../opcode';
import { At } from './registers';

/** The words of a decoded instruction. Registers are given as places in the register array. */
export const enum Slot {
  /** The four bytes at the PC, even if the instruction takes only two. */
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
  Words = 32,
  Count = 1 << 14,
  Mask = (Count - 1) * Words,
  /** Each two bytes of code have a slot of 32 words. */
  PcShift = 4,
}

/**
 * Instructions in the form that the hart executes, placed by PC but tagged by their own bits. Nothing has to tell
 * this cache of a write to code, of an undo or of a restore.
 */
export const createDecodedCode = (): Int32Array => new Int32Array(Slot.Count * Slot.Words);

export function fillSlot(code: Int32Array, slot: number, bits: number): void {
  code.fill(0, slot, slot + Slot.Words);
  code[slot + Slot.Bits] = bits;
  const instruction = decode(bits, 64);
  if (!instruction) return;
  const { encoding, immediate } = instruction;
  const { opcode, files, kind } = encoding;
  const isOperand = kind === Kind.Alu && encoding.constant !== 'upper';
  code[slot + Slot.Opcode] = opcode;
  code[slot + Slot.Length] = instruction.length;
  code[slot + Slot.Destination] =
    opcode === Opcode.Ecall ? At.A0 : 2 * numberIn(files.rd, instruction.rd) || At.Discard;
  code[slot + Slot.Source1] = 2 * numberIn(files.rs1, instruction.rs1);
  code[slot + Slot.Source2] = 2 * numberIn(files.rs2, instruction.rs2);
  code[slot + Slot.Source3] = 2 * numberIn(files.rs3, instruction.rs3);
  code[slot + Slot.Immediate] = isOperand ? immediate : 0;
  code[slot + Slot.Offset] = isOperand ? instruction.csr : immediate;
  code[slot + Slot.Size] = encoding.size;
  code[slot + Slot.Rounding] = instruction.rounding;
  fillRecordParts(code, slot, instruction);
}

function fillRecordParts(code: Int32Array, slot: number, instruction: Instruction): void {
  const { kind, flags, addressSources, dataSources, destinations, size } = shapeOf(instruction);
  const sources = addressSources.concat(dataSources);
  const hasAddress = size > 0 || isControl(kind);
  const hasValue = size > 0 || destinations.length > 0;
  code[slot + Slot.Header] =
    kind |
    flags |
    Flag.First |
    Flag.Last |
    (hasAddress ? Flag.HasAddress : 0) |
    (hasValue ? Flag.HasValue : 0) |
    (sources.length << Shift.SourceCount) |
    (addressSources.length << Shift.AddressSourceCount) |
    (destinations.length << Shift.DestinationCount) |
    (instruction.length << Shift.Length);
  code[slot + Slot.Detail] = packDetail(size, 0);
  // No instruction has more than three sources, so each list fits in one word.
  for (let index = 0; index < sources.length; index++)
    putRegister(code, slot + Slot.Sources, index, sources[index]);
  if (destinations.length > 0) putRegister(code, slot + Slot.Destinations, 0, destinations[0]);
  const isRelative = isControl(kind) && instruction.encoding.opcode !== Opcode.Jalr;
  if (hasAddress) code[slot + Slot.AddressBase] = isRelative ? At.Pc : code[slot + Slot.Source1];
  if (hasValue)
    code[slot + Slot.Value] = code[slot + (kind === Kind.Store ? Slot.Source2 : Slot.Destination)];
}

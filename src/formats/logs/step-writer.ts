import type { ChunkBuilder } from '../../trace/chunk-builder';
import { Flag, Kind, Limit, Word, isControl } from '../../trace/record';
import { RecordWriter } from '../../trace/record-writer';
import type { Part, Step } from './step';

const SHORT_BRANCH_BYTES = 2;
/** An x86 conditional branch is short or near, and may have one prefix. */
const BRANCH_LENGTHS = [SHORT_BRANCH_BYTES, 3, 6, 7];

/** Writes instructions as records. Branch outcomes and targets come from the PC that follows. */
export class StepWriter {
  private readonly writer = new RecordWriter();
  private readonly wide = new BigUint64Array(2);
  private readonly halves = new Int32Array(this.wide.buffer);

  write(chunk: ChunkBuilder, step: Step): void {
    const { writer, wide, halves } = this;
    const length = lengthOf(step);
    const isTaken = step.next !== undefined && step.next !== step.pc + BigInt(length);
    wide[0] = step.pc;
    writer.beginInstruction(chunk, halves[0], halves[1], length);
    for (const part of step.parts) {
      const { kind, flags } = part.operation;
      const taken = kind === Kind.Branch && isTaken ? Flag.Taken : 0;
      const target = isControl(kind) && (flags | taken) & Flag.Taken ? step.next : undefined;
      this.writePart(part, flags | taken, target ?? part.address);
      chunk.words[(chunk.count - 1) * Word.Count + Word.Line] = part.line;
    }
    writer.endInstruction();
  }

  private writePart({ operation, value }: Part, flags: number, address: bigint | undefined): void {
    const { writer, wide, halves } = this;
    const { size } = operation;
    writer.microOp(operation.kind, flags);
    for (const register of operation.addressSources) writer.addressSource(register);
    for (const register of operation.dataSources) writer.dataSource(register);
    for (const register of operation.destinations) writer.destination(register);
    if (address !== undefined) {
      wide[0] = address;
      writer.address(halves[0], halves[1], operation.offset ?? 0, size);
    }
    if (value !== undefined && size <= Limit.ValueBytes) {
      wide[0] = value;
      if (size > 8) wide[1] = value >> 64n;
      writer.value(halves, 0, size || 8);
    }
  }
}

/** The template's, or else the distance to the next PC, unless the instruction jumped there. */
function lengthOf({ template: { length, displacement }, pc, next, parts }: Step): number {
  if (length > 0 || next === undefined) return length;
  const distance = Number(next - pc);
  const { kind } = parts[parts.length - 1].operation;
  if (kind !== Kind.Branch)
    return !isControl(kind) && distance > 0 && distance <= Limit.InstructionBytes ? distance : 0;
  const lengthIfTaken = distance - (displacement ?? NaN);
  if (lengthIfTaken === SHORT_BRANCH_BYTES) return lengthIfTaken;
  return [distance, lengthIfTaken].find((bytes) => BRANCH_LENGTHS.includes(bytes)) ?? 0;
}

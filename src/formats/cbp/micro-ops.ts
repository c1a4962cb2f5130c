/** How a CBP-2025 record becomes micro-ops. docs/formats.md gives the reason for each rule. */
import type { ChunkBuilder } from '../../trace/chunk-builder';
import { Flag, Kind, Limit, Register } from '../../trace/record';
import { RecordWriter } from '../../trace/record-writer';
import { type CbpRecord, Class, Id, MOST_REGISTERS, isBranch, isSimd } from './record';
import type { RegisterValues } from './register-values';

const INSTRUCTION_BYTES = 4;

/** More registers than a pair may be interleaved in memory (`ld3`, `st4`), so their values say nothing of its bytes. */
const MOST_PLAIN_PIECES = 2;

/** By class. */
const KINDS = [
  Kind.Alu,
  Kind.Load,
  Kind.Store,
  Kind.Branch,
  Kind.Jump,
  Kind.Jump,
  Kind.FAdd,
  Kind.Mul,
  Kind.Nop,
  Kind.Call,
  Kind.Call,
  Kind.Return,
];

/** A record lists an access's data registers from the highest address down; pieces count from the lowest. */
export class MicroOpSplitter {
  private readonly writer = new RecordWriter();
  /** The sources that `gather` has chosen. */
  private readonly inputs = new Uint16Array(MOST_REGISTERS);
  private inputCount = 0;

  /** `registers` holds the values from before the record. */
  constructor(
    private readonly record: CbpRecord,
    private readonly registers: RegisterValues,
  ) {}

  split(chunk: ChunkBuilder): void {
    const { record, writer } = this;
    writer.beginInstruction(chunk, record.pcLow, record.pcHigh, INSTRUCTION_BYTES);
    if (record.type === Class.Load) this.load();
    else if (record.type === Class.Store) this.store();
    else if (isBranch(record.type)) this.branch();
    else {
      this.gather(record.sourceCount);
      this.compute(KINDS[record.type], 0);
    }
    writer.endInstruction();
  }

  private load(): void {
    const { record } = this;
    const base = record.updatesBase ? record.indexOfBase() : -1;
    const pieces = record.destinationCount - (base < 0 ? 0 : 1);
    this.gather(record.sourceCount);
    if (pieces === 0) this.access(Kind.Load, 0, 1);
    // A piece that overwrites an address register goes last, so that the others still read the old one.
    for (let pass = 0; pass < 2; pass++) {
      for (let index = record.destinationCount - 1, piece = 0; index >= 0; index--) {
        if (index === base) continue;
        if (Number(this.isInput(record.destinations[index])) === pass) this.loadPiece(index, piece, pieces);
        piece++;
      }
    }
    if (base >= 0) {
      this.operation(Kind.Alu, 0);
      this.result(base, true);
    }
  }

  private loadPiece(index: number, piece: number, pieces: number): void {
    const { record, writer } = this;
    const id = record.destinations[index];
    const size = this.access(Kind.Load, piece, pieces);
    if (id === Id.Zero) return;
    writer.destination(id);
    // A SIMD register that is read as well takes the bytes into one of its lanes, and the record does not say which.
    if (this.mirrorsMemory(id, size, pieces) && !(isSimd(id) && this.isInput(id)))
      writer.value(record.values, index * 4, size);
  }

  private store(): void {
    const { record, writer, registers } = this;
    const addressCount = Math.min(record.sourceCount, record.hasOffsetRegister ? 2 : 1);
    const pieces = record.sourceCount - addressCount;
    this.gather(addressCount);
    if (pieces === 0) this.access(Kind.Store, 0, 1);
    for (let piece = 0; piece < pieces; piece++) {
      const id = record.sources[record.sourceCount - 1 - piece];
      const size = this.access(Kind.Store, piece, pieces);
      if (id !== Id.Zero) writer.dataSource(id);
      if (registers.isKnown(id) && this.mirrorsMemory(id, size, pieces))
        writer.value(registers.words, id * 4, size);
    }
    if (record.destinationCount > 0) this.compute(Kind.Alu, 0);
  }

  private branch(): void {
    const { record, writer } = this;
    const { type } = record;
    const taken = record.taken || type !== Class.Conditional;
    const indirect = type === Class.IndirectJump || type === Class.IndirectCall;
    this.gather(record.sourceCount);
    this.compute(KINDS[type], (taken ? Flag.Taken : 0) | (indirect ? Flag.Indirect : 0));
    if (record.taken) writer.address(record.addressLow, record.addressHigh, 0, 0);
    else if (taken) writer.address(record.pcLow, record.pcHigh, INSTRUCTION_BYTES, 0);
  }

  /** Starts one of the accesses that share the record's bytes evenly, and gives its size. */
  private access(kind: Kind, piece: number, pieces: number): number {
    const { record, writer } = this;
    const size = Math.min(Math.max(1, (record.size / pieces) | 0), Limit.AccessBytes);
    writer.microOp(kind);
    writer.address(record.addressLow, record.addressHigh, piece * size, size);
    for (let index = 0; index < this.inputCount; index++) writer.addressSource(this.inputs[index]);
    return size;
  }

  /** Whether the low bytes of the register are the bytes of its piece. */
  private mirrorsMemory(id: number, size: number, pieces: number): boolean {
    return pieces <= MOST_PLAIN_PIECES && size * pieces === this.record.size && size <= (isSimd(id) ? 16 : 8);
  }

  /** Writes all destinations from the inputs. Its value is the first destination's, unless that is the flags. */
  private compute(kind: Kind, flags: number): void {
    const { destinations, destinationCount } = this.record;
    let first = 0;
    if (destinationCount > Limit.Destinations) this.merge();
    for (; destinationCount - first > Limit.Destinations; first++) {
      this.operation(Kind.Alu, 0);
      this.result(first, true);
    }
    this.operation(kind, flags);
    const main = destinationCount - first > 1 && destinations[first] === Id.Flags ? first + 1 : first;
    if (main < destinationCount) this.result(main, true);
    for (let index = first; index < destinationCount; index++) if (index !== main) this.result(index, false);
  }

  private operation(kind: Kind, flags: number): void {
    this.writer.microOp(kind, flags);
    for (let index = 0; index < this.inputCount; index++) this.writer.dataSource(this.inputs[index]);
  }

  private result(index: number, withValue: boolean): void {
    const { record, writer } = this;
    if (record.destinations[index] === Id.Zero) return;
    writer.destination(record.destinations[index]);
    if (withValue && record.hasValues) writer.value(record.values, index * 4);
  }

  /** Takes the first `count` sources as the inputs, each once, and merges those that one micro-op cannot read. */
  private gather(count: number): void {
    this.inputCount = 0;
    for (let index = 0; index < count; index++) {
      const id = this.record.sources[index];
      if (id === Id.Zero || this.isInput(id)) continue;
      if (this.inputCount === Limit.Sources) this.merge();
      this.inputs[this.inputCount++] = id;
    }
  }

  private merge(): void {
    this.operation(Kind.Alu, 0);
    this.writer.destination(Register.FirstTemporary);
    this.inputs[0] = Register.FirstTemporary;
    this.inputCount = 1;
  }

  private isInput(id: number): boolean {
    for (let index = 0; index < this.inputCount; index++) if (this.inputs[index] === id) return true;
    return false;
  }
}

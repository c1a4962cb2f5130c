import type { ChunkBuilder } from './chunk-builder';
import {
  Flag,
  type Kind,
  Limit,
  Shift,
  Word,
  destinationCount,
  packDetail,
  putRegister,
  sourceCount,
} from './record';

/** Writes one instruction's records field by field, without allocating. The caller keeps within `Limit`. */
export class RecordWriter {
  private chunk!: ChunkBuilder;
  private words: Int32Array = new Int32Array();
  private at = 0;
  private pcLow = 0;
  private pcHigh = 0;
  private header = 0;

  beginInstruction(chunk: ChunkBuilder, pcLow: number, pcHigh: number, length: number): void {
    this.chunk = chunk;
    this.words = chunk.words;
    this.pcLow = pcLow;
    this.pcHigh = pcHigh;
    this.header = Flag.First | (length << Shift.Length);
  }

  endInstruction(): void {
    this.words[this.at + Word.Header] |= Flag.Last;
    this.chunk.instructions++;
  }

  /** Starts the micro-op that the calls below add to. */
  microOp(kind: Kind, flags = 0): void {
    const { words } = this;
    const at = (this.at = this.chunk.count++ * Word.Count);
    for (let word = Word.Detail; word < Word.Count; word++) words[at + word] = 0;
    words[at + Word.Header] = this.header | kind | flags;
    words[at + Word.PcLow] = this.pcLow;
    words[at + Word.PcHigh] = this.pcHigh;
    this.header &= ~Flag.First;
  }

  /** All of these come before the first `dataSource`. */
  addressSource(register: number): void {
    this.dataSource(register);
    this.words[this.at + Word.Header] += 1 << Shift.AddressSourceCount;
  }

  dataSource(register: number): void {
    const { words, at } = this;
    putRegister(words, at + Word.Sources, sourceCount(words[at + Word.Header]), register);
    words[at + Word.Header] += 1 << Shift.SourceCount;
  }

  destination(register: number): void {
    const { words, at } = this;
    putRegister(words, at + Word.Destinations, destinationCount(words[at + Word.Header]), register);
    words[at + Word.Header] += 1 << Shift.DestinationCount;
  }

  /** The address is `offset` bytes past the one given. A target has no size. */
  address(low: number, high: number, offset: number, size: number): void {
    const { words, at } = this;
    const sum = (low + offset) | 0;
    words[at + Word.Header] |= Flag.HasAddress;
    words[at + Word.Detail] = packDetail(size, 0);
    words[at + Word.AddressLow] = sum;
    words[at + Word.AddressHigh] = low < 0 && sum >= 0 ? high + 1 : high;
  }

  /** The low `size` bytes of the four words at `from[start]`. */
  value(from: Int32Array, start: number, size: number = Limit.ValueBytes): void {
    const { words, at } = this;
    words[at + Word.Header] |= Flag.HasValue;
    for (let word = 0, left = size; left > 0; word++, left -= 4)
      words[at + Word.Value + word] = from[start + word] & (left < 4 ? (1 << (left * 8)) - 1 : -1);
  }
}

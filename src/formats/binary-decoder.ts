import type { ChunkBuilder } from '../trace/chunk-builder';
import { InputError } from '../trace/input-error';
import type { Expectation, Preamble } from '../trace/trace';
import { type Decoder, type Head, defaultSettings } from './format';

/** With this many sound records before it, a fault is damage, not a sign of another format. */
export const CONVINCING_RECORDS = 8;

export const viewOf = ({ bytes }: Head): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Records count from 1, and bytes of the unpacked content from 0. */
export const describeRecord = (index: number, offset: number): string =>
  `record ${(index + 1).toLocaleString('en-US')} (byte ${offset.toLocaleString('en-US')})`;

export const describeDamage = (format: string, record: string, fault: string): string =>
  `the ${format} trace is damaged: ${record} ${fault}`;

/** A head that ends within a record still fits, so that its decoder can report the truncation, but less well. */
export function fitOfEnd(head: Head, records: number, end: number): number {
  if (!head.isWhole || end === head.bytes.length) return records > 0 ? 1 : 0;
  return records > 1 ? 0.25 : 0;
}

/** Whether the top byte of a PC is that of a user or a kernel address. */
export const isPlausiblePc = (low: number, high: number): boolean =>
  (low | high) !== 0 && (high >> 24 === 0 || high >> 24 === -1);

/** What the binary formats share: a window on the content that keeps a record whole from one feed to the next. */
export abstract class BinaryDecoder implements Decoder {
  readonly preamble: Preamble;
  readonly expectations: readonly Expectation[] = [];

  /** The unread content is `bytes[at]` to `bytes[end - 1]`. A feed moves it to the start, which aligns it. */
  protected bytes = new Uint8Array();
  protected view = new DataView(this.bytes.buffer);
  protected at = 0;
  protected end = 0;
  protected isLast = false;
  private dropped = 0;

  constructor(
    private readonly file: string,
    private readonly format: string,
    pcShift: number,
    readonly warnings: string[],
  ) {
    const set = defaultSettings(file, { caches: 'modelled', pcShift: String(pcShift) });
    this.preamble = { use: [], set, memory: [], tables: [] };
  }

  get position(): number {
    return this.dropped + this.at;
  }

  feed(bytes: Uint8Array | undefined): void {
    if (!bytes) {
      this.isLast = true;
      return;
    }
    const unread = this.bytes.subarray(this.at, this.end);
    this.dropped += this.at;
    this.at = 0;
    this.end = unread.length + bytes.length;
    if (this.end > this.bytes.length) {
      this.bytes = new Uint8Array(this.end * 2);
      this.view = new DataView(this.bytes.buffer);
    }
    this.bytes.set(unread);
    this.bytes.set(bytes, unread.length);
  }

  fill(chunk: ChunkBuilder): boolean {
    this.decode(chunk);
    if (!chunk.hasRoom) return true;
    if (this.isLast && this.at < this.end)
      this.refuse(`the file is truncated: it ends within ${this.format} ${this.describeNext(chunk)}`);
    return false;
  }

  /** Decodes whole records from `at`, while the chunk has room. */
  protected abstract decode(chunk: ChunkBuilder): void;

  /** Refuses the record at `at`. */
  protected damaged(chunk: ChunkBuilder, fault: string): never {
    this.refuse(describeDamage(this.format, this.describeNext(chunk), fault));
  }

  private describeNext(chunk: ChunkBuilder): string {
    return describeRecord(chunk.instructions, this.position);
  }

  private refuse(reason: string): never {
    throw new InputError(reason, { file: this.file });
  }
}

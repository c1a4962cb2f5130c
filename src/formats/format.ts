import type { ChunkBuilder } from '../trace/chunk-builder';
import type { Expectation, Preamble } from '../trace/trace';

/** A file format. To add one, write these members and list it in `detect.ts`. */
export interface Format {
  /** For people. */
  readonly name: string;
  /** Whether the debugger shows the file itself, and not pages of `.mtrace` text. */
  readonly isText: boolean;
  /** Whether one file can hold several CPUs. */
  readonly hasCpus?: boolean;
  probe(head: Head): Verdict;
  createDecoder(file: string, head: Head, options: ReadOptions): Decoder;
}

export interface ReadOptions {
  /** The one to read from a log of several CPUs, by its name or number. */
  cpu?: string | number;
}

/** The start of a file's content. */
export interface Head {
  bytes: Buffer;
  /** Whether nothing follows. */
  isWhole: boolean;
}

export interface Verdict {
  /** 0 if the head is not of this format, and up to 1 for a perfect fit. The best fit wins. */
  fit: number;
  /** For a head that fits up to byte `at`. If no format fits, the user hears the one that got furthest. */
  objection?: { at: number; reason: string };
}

/** Turns content into records, from its first byte. Damage throws an `InputError`. */
export interface Decoder {
  /** Complete once the first record is out. */
  readonly preamble: Preamble;
  readonly warnings: readonly string[];
  readonly expectations: readonly Expectation[];
  /** How many bytes of the content lie before the next record, if that can be told. */
  readonly position: number | undefined;
  /** Gives more content, or none at its end. Only at the start, or after `fill` has asked for more. */
  feed(bytes: Uint8Array | undefined): void;
  /** Adds whole instructions. True if the chunk is full; false if the content that was fed is used up. */
  fill(chunk: ChunkBuilder): boolean;
}

/** The `set` lines that a format implies. */
export const defaultSettings = (file: string, settings: Record<string, string>): Preamble['set'] =>
  Object.entries(settings).map(([key, value]) => ({ key, value, place: { file } }));

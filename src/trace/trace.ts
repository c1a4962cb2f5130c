import type { Place } from './input-error';

export const enum ChunkSize {
  Records = 8192,
}

/** A run of whole instructions. It is never empty, and never changes once it is handed out. */
export interface Chunk {
  /** `count` records of `Word.Count` words each. */
  readonly words: Int32Array;
  readonly count: number;
  /** How many instructions of the correct path come before this chunk. */
  readonly firstInstruction: number;
  /** Its form on disk, if the thread that decoded it was asked to spare this one that work. */
  readonly packed?: Uint8Array;
}

/** A position names one record of an input for good: its chunk, and its row there. Positions have gaps. */
export const positionOf = (chunk: number, row: number): number => chunk * ChunkSize.Records + row;
// A position is read from a floating-point array. `| 0` keeps V8 from treating what follows from it as one too.
export const chunkOf = (position: number): number => (position / ChunkSize.Records) | 0;
export const rowOf = (position: number): number => position & (ChunkSize.Records - 1);

/** What an input says before its first instruction. `use` and `set` are defaults that the user overrides. */
export interface Preamble {
  use: { id: string; place: Place }[];
  set: { key: string; value: string; place: Place }[];
  memory: { address: bigint; size: number; value: bigint }[];
  tables: { table: string; row: number; field: string; value: number; place: Place }[];
}

/** For each label, in lower case, the line of the instruction that it names. */
export type Labels = ReadonlyMap<string, number>;

/** An `expect` line. */
export interface Expectation {
  /** The condition as written. */
  text: string;
  place: Place;
  /** Those of the whole trace. */
  labels: Labels;
}

/** Editors refuse a larger file, or hide its text from extensions. */
export const LARGEST_TEXT_BYTES = 10 * 1024 * 1024;

/** An opened input: a seekable stream of chunks. */
export interface Trace {
  readonly path: string;
  /** For people: `ChampSim`, `CBP-2025`, `.mtrace`. */
  readonly format: string;
  readonly compression: 'none' | 'gzip' | 'xz' | 'zstd';
  /** Whether an editor can open the file itself, so that `Word.Line` is a place to show. */
  readonly isPlainText: boolean;
  readonly preamble: Preamble;
  /** What the format made the reader assume. Complete once the last chunk was read, like `expectations`. */
  readonly warnings: readonly string[];
  readonly expectations: readonly Expectation[];
  /** Waits for the chunk. Past the end there is none. Throws an `InputError` where the file is damaged. */
  chunk(index: number): Chunk | undefined;
  /** Lets chunks before `index` leave memory. Only a trace opened as `rewindable` can give them again. */
  release(index: number): void;
  /** The share of the file, from 0 to 1, that lies before the newest chunk asked for; undefined if unknown. */
  progress(): number | undefined;
  /** For a further run from the start, while this one rests. Closing either leaves the other open. */
  again(): Trace;
  close(): void;
}

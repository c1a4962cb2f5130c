/** What the thread that reads a trace and the thread that decodes it say to each other. */
import type { MessagePort } from 'node:worker_threads';
import type { Place } from '../trace/input-error';
import type { Trace } from '../trace/trace';
import type { ReadOptions } from './format';

export interface WorkerSetup {
  path: string;
  options: ReadOptions & { packs?: boolean };
  port: MessagePort;
  /** Shared, and indexed by `Signal`. */
  signals: Int32Array;
}

/** A blocked thread gets no events, so it learns of its worker from these counters. */
export const enum Signal {
  /** Goes up after each reply, and when the worker ends. */
  Replies,
  /** Goes up as long as the worker's event loop turns. */
  Heartbeat,
  Ended,
  Count,
}

export const HEARTBEAT_MILLISECONDS = 500;

/** Shared words to fill with the next chunk. Each order gets one reply, until the end or a failure. */
export type Order = Int32Array | 'close';

export type Description = Pick<Trace, 'format' | 'compression' | 'isPlainText' | 'preamble'>;

export interface Filled {
  type: 'filled';
  /** 0 only in the last reply. */
  count: number;
  firstInstruction: number;
  packed?: Uint8Array;
  isLast: boolean;
  /** The share of the file before this chunk. */
  progress: number | undefined;
  /** In the first reply. */
  description?: Description;
  /** Where they have changed. */
  warnings?: Trace['warnings'];
  /** In the first reply and the last. */
  expectations?: Trace['expectations'];
}

export type Reply =
  Filled | { type: 'refused'; reason: string; place: Place | undefined } | { type: 'crashed'; stack: string };

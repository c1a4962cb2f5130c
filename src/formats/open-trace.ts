import { statSync } from 'node:fs';
import { type ChunkSource, type ChunkStore, ForwardStore, RewindableStore } from '../trace/chunk-store';
import { InputError } from '../trace/input-error';
import type { Trace } from '../trace/trace';
import type { ReadOptions } from './format';
import { TextSource } from './text-source';
import type { Description } from './worker-protocol';
import { WorkerSource } from './worker-source';

export interface OpenOptions extends ReadOptions {
  /** Whether released chunks can be had again. If not, later chunks overwrite their words. */
  rewindable?: boolean;
}

/** Opens a trace of any format. It waits for the first chunk, so a file that is no trace throws here. */
export function openTrace(path: string, { rewindable = false, cpu }: OpenOptions = {}): Trace {
  const source = new WorkerSource(path, { cpu, packs: rewindable });
  if (rewindable) return traceOf(path, source, new RewindableStore(source));
  return traceOf(path, source, new ForwardStore(source), () => {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) return openTrace(path, { cpu });
    throw new InputError(
      'a label or another machine in an "expect" line takes a second run; save the trace as a file',
      { file: path },
    );
  });
}

/** A rewindable trace of `.mtrace` text, without a thread. `name` stands for the file in errors. */
export function traceFromText(text: string, name = 'trace.mtrace'): Trace {
  const source = new TextSource(text, name);
  return traceOf(name, source, new RewindableStore(source));
}

/** Its `description` is complete once the first chunk is out. */
export interface TraceSource extends ChunkSource, Pick<Trace, 'warnings' | 'expectations'> {
  readonly description: Description;
  readonly progress: number | undefined;
  close(): void;
}

/** Without `again`, a further run shares the store. */
export function traceOf(path: string, source: TraceSource, store: ChunkStore, again?: () => Trace): Trace {
  let isOpen = true;
  const close = (): void => {
    isOpen = false;
    source.close();
    store.close();
  };
  try {
    store.chunk(0);
  } catch (error) {
    close();
    throw error;
  }
  const trace: Trace = {
    path,
    ...source.description,
    get warnings() {
      return source.warnings;
    },
    get expectations() {
      return source.expectations;
    },
    chunk(index) {
      if (!isOpen) throw new Error(`${path} is closed.`);
      return Number.isInteger(index) && index >= 0 ? store.chunk(index) : undefined;
    },
    release: (index) => store.release(index),
    progress: () => source.progress,
    again: again ?? (() => Object.assign(Object.create(trace) as Trace, { close() {} })),
    close,
  };
  return trace;
}

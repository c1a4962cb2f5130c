/** Extract as Trace: a small `.mtrace` that reproduces one event of a debugged run. */
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { workerScript } from '../../formats/worker-source';
import { InputError } from '../../trace/input-error';
import type { Inspector } from '../inspector';
import type { Incident } from '../stop';
import type { History } from '../time/history';
import { type Recording, record } from './recording';
import type { Reply } from './worker';

export interface ExtractOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (text: string) => void;
}

function fileName({ input, incident }: Recording): string {
  const stem = input.split('.')[0].slice(0, 60);
  const words = `${stem} ${incident.event} ${incident.cycle}`.match(/[\p{L}\p{N}_]+/gu)!;
  return `${words.join('-')}.mtrace`;
}

/**
 * The machine is as it was, and free to move on, once this has returned its promise. That is rejected with an
 * InputError if nothing reproduces the event, and with an AbortError on an abort.
 */
export async function extractTrace(
  inspector: Inspector,
  history: History,
  incident: Incident,
  { signal, onProgress }: ExtractOptions = {},
): Promise<{ name: string; text: string }> {
  signal?.throwIfAborted();
  const recording = record(inspector, history, incident);
  const worker = new Worker(workerScript('extract-worker.js'), { workerData: recording, execArgv: [] });
  try {
    const replies = on(worker, 'message', { signal, close: ['exit'] }) as AsyncIterable<[Reply]>;
    for await (const [{ type, text }] of replies) {
      signal?.throwIfAborted();
      if (type === 'trace') return { name: fileName(recording), text };
      if (type === 'refusal') throw new InputError(text);
      onProgress?.(text);
    }
    throw new Error('The thread that extracts the trace ended before it had one.');
  } finally {
    await worker.terminate();
  }
}

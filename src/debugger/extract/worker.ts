/** The thread that runs the trials: a second machine in the debugger's isolate would slow the first for good. */
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../trace/input-error';
import type { Recording } from './recording';
import { reproduce } from './reproduce';

export interface Reply {
  readonly type: 'progress' | 'trace' | 'refusal';
  readonly text: string;
}

const reply = (type: Reply['type'], text: string): void => parentPort!.postMessage({ type, text });

try {
  reply(
    'trace',
    reproduce(workerData as Recording, (text) => reply('progress', text)),
  );
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  reply('refusal', error.message);
}

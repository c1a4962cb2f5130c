import { fork } from 'node:child_process';
import { workerScript } from '../formats/worker-source';
import type { Job, Outcome } from './job';
import type { OnProgress } from './measure';
import type { WorkerMessage } from './worker';

/** Each job has a process of its own, since V8 compiles the simulator well only for the first machine that it sees. */
export function runApart(job: Job, onProgress: OnProgress = () => {}): Promise<Outcome> {
  return new Promise((resolve) => {
    const crash = (message: string): void => resolve({ failure: { cause: 'crash', message } });
    // What a plugin prints must not land among the results on standard output.
    const worker = fork(workerScript('study-worker.js'), [String(process.pid)], {
      stdio: ['ignore', 2, 2, 'ipc'],
      execArgv: [],
    });
    worker.on('message', (message: WorkerMessage) =>
      'outcome' in message ? resolve(message.outcome) : onProgress(message.instructions, message.share),
    );
    worker.on('error', ({ message }) => crash(`its process could not run: ${message}`));
    worker.on('close', (status, signal) =>
      crash(signal ? `its process was ended by ${signal}` : `its process ended with status ${status}`),
    );
    worker.send(job);
  });
}

/** Takes the items in order, `workers` at a time. */
export async function inPool<Item, Result>(
  items: readonly Item[],
  workers: number,
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results = new Array<Result>(items.length);
  const queue = items.entries();
  const serve = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item, index);
  };
  await Promise.all(Array.from({ length: Math.min(workers, items.length) }, serve));
  return results;
}

/** A process that runs one job, and ends with whoever started it. */
import { Worker } from 'node:worker_threads';
import type { Job, Outcome } from './job';
import { attempt } from './measure';

export type WorkerMessage = { outcome: Outcome } | { instructions: number; share: number | undefined };

const end = (): never => process.exit();

/** A long skip, or a plugin in a loop, keeps the main thread from hearing that the parent has gone. */
const WATCHDOG = `
  const { workerData: parent } = require('node:worker_threads');
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 250);
`;

new Worker(WATCHDOG, { eval: true, workerData: Number(process.argv[2]) }).unref();
process.on('disconnect', end);
process.once('message', (job: Job) => {
  const send = (message: WorkerMessage, then: (error: Error | null) => void): void =>
    void process.send!(message, then);
  void attempt(job, (instructions, share) => send({ instructions, share }, (error) => error && end())).then(
    (outcome) => send({ outcome }, end),
  );
});

/** A process that runs one job, and ends with whoever started it. */
import type { Job, Outcome } from './job';
import { attempt } from './measure';

export type WorkerMessage = { outcome: Outcome } | { instructions: number; share: number | undefined };

const end = (): never => process.exit();

process.on('disconnect', end);
process.once('message', (job: Job) => {
  const send = (message: WorkerMessage, then: (error: Error | null) => void): void =>
    void process.send!(message, then);
  void attempt(job, (instructions, share) => send({ instructions, share }, (error) => error && end())).then(
    (outcome) => send({ outcome }, end),
  );
});

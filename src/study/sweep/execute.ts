/** Makes the runs that have no measurement yet, and keeps each outcome as it comes. */
import type { Failure, Outcome } from '../job';
import type { OnProgress } from '../measure';
import { inPool, runApart } from '../pool';
import type { Digests } from './digests';
import { type Run, changeSince } from './run';
import { Schedule } from './schedule';
import type { Finding, Store } from './store';

/** `finished` and `total` count the runs that this sweep has to make. */
export interface Tally {
  readonly finished: number;
  readonly total: number;
  /** From 0 to 1, with the runs in flight. */
  readonly share: () => number;
  readonly secondsLeft: () => number | undefined;
}

export interface Watcher {
  /** `done` runs need no making, and each refusal is of one that cannot be made. */
  onStart(tally: Tally, done: number, refusals: readonly Failure[]): void;
  onProgress(tally: Tally): void;
  onFinish(run: Run, finding: Finding, tally: Tally): void;
}

async function make(run: Run, store: Store, digests: Digests, onProgress: OnProgress): Promise<Finding> {
  // Another process that shares the folder may have got here first.
  const known = store.find(run);
  if (known?.outcome.measurement) return known;
  store.forgetFailure(run);
  const startedAt = performance.now();
  const spoilt = async (): Promise<Outcome | undefined> => {
    const failure = await changeSince(run, digests);
    return failure && { failure };
  };
  const measured = (await spoilt()) ?? (await runApart(run.job, onProgress));
  const finding = {
    outcome: (await spoilt()) ?? measured,
    seconds: Math.round(performance.now() - startedAt) / 1000,
  };
  store.keep(run, finding);
  return finding;
}

export async function execute(
  runs: readonly Run[],
  workers: number,
  store: Store,
  digests: Digests,
  watcher: Watcher,
): Promise<void> {
  const done = new Map<Run, number>();
  for (const run of runs) {
    const known = store.find(run);
    if (known?.outcome.measurement) done.set(run, known.seconds);
  }
  const pending = runs.filter((run) => !run.refusal && !done.has(run));
  const schedule = new Schedule(pending, workers);
  for (const [run, seconds] of done) schedule.learn(run, seconds);
  const tally = {
    finished: 0,
    total: pending.length,
    share: (): number => (tally.finished + schedule.partlyDone()) / tally.total,
    secondsLeft: () => schedule.timeLeft(),
  };
  watcher.onStart(
    tally,
    done.size,
    runs.flatMap(({ refusal }) => refusal ?? []),
  );
  let isBroken = false;
  await inPool(pending, workers, async () => {
    if (isBroken) return;
    const run = schedule.start();
    const onProgress: OnProgress = (_, share) => {
      schedule.advance(run, share);
      watcher.onProgress(tally);
    };
    // If an outcome cannot be kept, as on a full disk, further runs would be in vain.
    const finding = await make(run, store, digests, onProgress).catch((error: unknown) => {
      isBroken = true;
      throw error;
    });
    schedule.finish(run);
    if (finding.outcome.measurement) schedule.learn(run, finding.seconds);
    tally.finished++;
    watcher.onFinish(run, finding, tally);
  });
}

/** The command line's side of a sweep on Slurm. */
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { counted } from '../../study/reports/wording';
import { tasksOf } from '../../study/slurm/commands';
import { readTasks, resultsOf } from '../../study/slurm/job-array';
import { type Standing, isInQueue, standingsOf } from '../../study/slurm/status';
import { type SlurmOptions, submit } from '../../study/slurm/submit';
import { Digests } from '../../study/sweep/digests';
import { execute } from '../../study/sweep/execute';
import type { Run } from '../../study/sweep/run';
import { Store } from '../../study/sweep/store';
import { InputError } from '../../trace/input-error';
import { summaryOf } from './status-text';
import { createWatcher } from './watcher';

/** The queue is asked less often as the wait goes on, to spare the controller. */
const POLL = { leastMs: 500, mostMs: 30_000, shareOfWait: 0.1, failuresInARow: 20 };

function warn(error: unknown, consequence: string): void {
  if (!(error instanceof InputError)) throw error;
  console.error(`warning: ${consequence}: ${error.message}`);
}

/** A folder of results may be looked at far from its cluster. */
export const standingsAnywhere = (runs: readonly Run[], store: Store): Promise<Standing[]> =>
  standingsOf(runs, store, (arrays) =>
    tasksOf(arrays).catch(
      (error: unknown) => (warn(error, 'runs that are in the queue count as missing'), []),
    ),
  );

export async function submitMissing(
  runs: readonly Run[],
  store: Store,
  options: SlurmOptions,
): Promise<void> {
  const standings = await standingsOf(runs, store);
  const wanted = standings.filter(
    ({ state, run }) => (state === 'missing' || state === 'failed') && !run.refusal,
  );
  if (wanted.length === 0) console.error('There is nothing to submit.');
  await submit(
    wanted.map(({ run }) => run),
    store.folder,
    options,
    (id, { tasks }) =>
      console.error(
        `Submitted job ${id}: ${counted(tasks.flat().length, 'run')} in ${counted(tasks.length, 'task')}.`,
      ),
  );
}

export async function waitForTasks(runs: readonly Run[], store: Store): Promise<void> {
  const startedAt = performance.now();
  let told = '';
  for (let failures = 0; ;) {
    try {
      const standings = await standingsOf(runs, store);
      if (!standings.some(isInQueue)) return;
      const reasons = new Set(standings.flatMap(({ state, reason }) => (state === 'queued' && reason) || []));
      const news =
        summaryOf(standings) + (reasons.size > 0 ? ` (queued for: ${[...reasons].join(', ')})` : '');
      if (news !== told) console.error((told = news));
      failures = 0;
    } catch (error) {
      if (told === '' || ++failures === POLL.failuresInARow) throw error;
      warn(error, 'the queue will be asked again');
    }
    const waited = performance.now() - startedAt;
    await setTimeout(Math.min(POLL.mostMs, Math.max(POLL.leastMs, waited * POLL.shareOfWait)));
  }
}

/** What the batch script asks for. `folder` is that of the array. */
export async function runTask(
  folder: string,
  index: number,
): Promise<{ runs: readonly Run[]; store: Store }> {
  const runs = readTasks(folder)?.[index];
  if (!runs) throw new InputError(`there is no task ${index} here; submit the study again`, { file: folder });
  const store = new Store(resolve(resultsOf(folder)));
  await execute(runs, 1, store, new Digests(store.folder), createWatcher());
  return { runs, store };
}

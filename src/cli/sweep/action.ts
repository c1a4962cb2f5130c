import { availableParallelism } from 'node:os';
import { ExitStatus } from '../../machine/exit-status';
import { catalogueOf } from '../../machine/machine';
import { describeResults, writeReports } from '../../study/reports';
import { printable } from '../../study/reports/terminal';
import type { Standing } from '../../study/slurm/status';
import { requestOf } from '../../study/slurm/submit';
import { editorSchema } from '../../study/sweep/editor-schema';
import { execute } from '../../study/sweep/execute';
import { type Sweep, collect, openSweep, runsOf } from '../../study/sweep/sweep';
import { InputError } from '../../trace/input-error';
import { pluginsOf } from '../options';
import { printWarnings, statusOf, worstOf } from '../outcomes';
import type { SweepOptions } from '../sweep';
import { runTask, standingsAnywhere, submitMissing, waitForTasks } from './cluster';
import { jsonOf, linesOf, summaryOf } from './status-text';
import { createWatcher } from './watcher';

function checkOptions(options: SweepOptions): void {
  const { slurm, partition, time, mem, sbatch, perTask } = options;
  const [stray] = Object.entries({ partition, time, mem, sbatch, 'per-task': perTask }).filter(
    ([, value]) => value !== undefined,
  );
  if (stray && !slurm) throw new InputError(`--${stray[0]} has no effect without --slurm`);
  requestOf(options);
}

function printStatus(standings: readonly Standing[], { json }: SweepOptions): void {
  console.log(json ? jsonOf(standings) : [summaryOf(standings), ...linesOf(standings)].join('\n'));
}

async function report(opened: Sweep, { json }: SweepOptions): Promise<ExitStatus> {
  const results = collect(opened);
  const paths = writeReports(results, opened.store.folder);
  printWarnings(results);
  console.log(json ? JSON.stringify(results) : describeResults(results));
  // The table lists failures itself, but may be on its way to a file.
  const standings = await standingsAnywhere(opened.plan.runs, opened.store);
  const untold = standings.filter(
    ({ failure, reason }) => !failure || reason || json || !process.stdout.isTTY,
  );
  for (const line of linesOf(untold)) console.error(line);
  console.error(`Wrote ${printable(paths.join(', '))}`);
  return worstOf([
    ...results.claims.map(({ holds }) =>
      holds === false ? ExitStatus.FailedExpectation : ExitStatus.Success,
    ),
    ...results.rows.map(({ figures, failure }) =>
      figures || failure ? statusOf(failure) : ExitStatus.Incomplete,
    ),
  ]);
}

async function act(path: string | undefined, options: SweepOptions): Promise<ExitStatus> {
  const { slurm, wait, shard, task, jobs = availableParallelism() } = options;
  if (options.schema) {
    console.log(JSON.stringify(editorSchema(catalogueOf([pluginsOf(options)])), undefined, 2));
    return ExitStatus.Success;
  }
  if (path === undefined) throw new InputError('name a study file, as in `misspec sweep NAME.study.json`');
  checkOptions(options);
  if (task !== undefined) {
    const { runs, store } = await runTask(path, task);
    return worstOf(runs.map((run) => statusOf(store.find(run)?.outcome.failure)));
  }

  const opened = await openSweep(path, options, (file) => console.error(`Hashing ${printable(file)}`));
  const { plan, store, digests } = opened;
  const runs = runsOf(plan, shard);
  for (const warning of plan.warnings) console.error(`warning: ${printable(warning)}`);
  if (!options.status) store.prepare();
  digests.save();
  if (slurm) await submitMissing(runs, store, options);
  if (wait) await waitForTasks(runs, store);
  if (!(slurm || wait || options.status || options.collect))
    await execute(runs, jobs, store, digests, createWatcher());
  if (!(options.status || shard || (slurm && !wait))) return report(opened, options);

  const standings = await standingsAnywhere(runs, store);
  printStatus(standings, options);
  if (options.status) return ExitStatus.Success;
  return worstOf(
    standings.map(({ state, failure }) => (state === 'missing' ? ExitStatus.Incomplete : statusOf(failure))),
  );
}

/** This bundle has an `InputError` of its own, which the command line's would not know. */
export async function sweep(path: string | undefined, options: SweepOptions): Promise<void> {
  try {
    process.exitCode = await act(path, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`misspec: ${error.message.split('\n').map(printable).join('\n')}`);
    process.exitCode = ExitStatus.BadInput;
  }
}

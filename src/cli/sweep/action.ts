import { availableParallelism } from 'node:os';
import { ExitStatus } from '../../machine/exit-status';
import { describeResults, writeReports } from '../../study/reports';
import { printable } from '../../study/reports/terminal';
import { execute } from '../../study/sweep/execute';
import { collect, openSweep, runsOf } from '../../study/sweep/sweep';
import { InputError } from '../../trace/input-error';
import type { SweepOptions } from '../sweep';
import { createWatcher } from './watcher';

const STATUSES = {
  input: ExitStatus.BadInput,
  checker: ExitStatus.CheckFailure,
  crash: ExitStatus.InternalError,
};

async function act(study: string | undefined, options: SweepOptions): Promise<void> {
  if (study === undefined) throw new InputError('name a study file, as in `misspec sweep NAME.study.json`');
  const opened = await openSweep(study, options);
  const { plan, store, digests } = opened;
  for (const warning of plan.warnings) console.error(`warning: ${printable(warning)}`);
  store.prepare();
  digests.save();
  if (!options.collect)
    await execute(
      runsOf(plan, options.shard),
      options.jobs ?? availableParallelism(),
      store,
      digests,
      createWatcher(),
    );
  const results = collect(opened);
  console.error(`Wrote ${printable(writeReports(results, store.folder).join(', '))}`);
  console.log(options.json ? JSON.stringify(results) : describeResults(results));
  process.exitCode = Math.max(
    Number(results.claims.some(({ holds }) => holds === false)),
    ...results.rows.map(({ failure }) => (failure ? STATUSES[failure.cause] : 0)),
  );
}

/** This bundle has an `InputError` of its own, which the command line's would not know. */
export async function sweep(study: string | undefined, options: SweepOptions): Promise<void> {
  try {
    await act(study, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`misspec: ${printable(error.message)}`);
    process.exitCode = ExitStatus.BadInput;
  }
}

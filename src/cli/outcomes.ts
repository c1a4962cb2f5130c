/** What `compare` and `sweep` make of their runs' warnings and failures. */
import { ExitStatus } from '../machine/exit-status';
import { printable } from '../study/reports/terminal';
import type { Failure, Results } from '../study/results';

const STATUSES: Readonly<Record<Failure['cause'], ExitStatus>> = {
  input: ExitStatus.BadInput,
  checker: ExitStatus.CheckFailure,
  crash: ExitStatus.InternalError,
};

export const statusOf = (failure: Failure | undefined): ExitStatus =>
  failure ? STATUSES[failure.cause] : ExitStatus.Success;

export const worstOf = (statuses: readonly ExitStatus[]): ExitStatus =>
  statuses.reduce((worst, status) => Math.max(worst, status), ExitStatus.Success);

export function printWarnings({ rows }: Results): void {
  const warnings = rows.flatMap(({ input, warnings }) => warnings.map((text) => `${input}: ${text}`));
  for (const warning of new Set(warnings)) console.error(`warning: ${printable(warning)}`);
}

import { printable } from '../../study/reports/terminal';
import { counted } from '../../study/reports/wording';
import { STATES, type Standing } from '../../study/slurm/status';

const MOST_LISTED = 20;

const countsOf = (standings: readonly Standing[]): [string, number][] =>
  STATES.map((state) => [state, standings.filter((standing) => standing.state === state).length]);

export function summaryOf(standings: readonly Standing[]): string {
  const counts = countsOf(standings).map(([state, count]) => `${count} ${state}`);
  return `${counted(standings.length, 'run')}: ${counts.join(', ')}`;
}

function lineOf({ run, state, failure, task, reason, log }: Standing): string {
  const causes = [failure?.message.split('\n')[0], reason].filter(Boolean).join('; ');
  const notes = [task && `task ${task}`, log && `see ${log}`].filter(Boolean).join(', ');
  return printable(`${state.padEnd(8)} ${run.label}${causes && `: ${causes}`}${notes && ` (${notes})`}`);
}

/** A line for each run that is not done, up to a few of each state. */
export const linesOf = (standings: readonly Standing[]): string[] =>
  STATES.filter((state) => state !== 'done').flatMap((state) => {
    const group = standings.filter((standing) => standing.state === state);
    const rest = group.length - MOST_LISTED;
    return [
      ...group.slice(0, MOST_LISTED).map(lineOf),
      ...(rest > 0 ? [`${state.padEnd(8)} and ${rest} more, which --status --json lists`] : []),
    ];
  });

export const jsonOf = (standings: readonly Standing[]): string =>
  JSON.stringify({
    ...Object.fromEntries(countsOf(standings)),
    runs: standings.map(({ run: { key, label }, ...rest }) => ({ key, label, ...rest })),
  });

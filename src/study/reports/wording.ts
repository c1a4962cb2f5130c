/** How figures, points and verdicts read, on a terminal and on the page alike. */
import type { ClaimVerdict, Point, Results, Row } from '../results';

/** The columns of a table of results, with headings short enough for one. */
export const COLUMNS: Readonly<Record<string, string>> = {
  ipc: 'IPC',
  speedup: 'Speedup',
  violationsPki: 'Violations',
  falseDependencesPki: 'False deps',
  replaysPki: 'Replays',
  storageBits: 'Storage',
};

export const UNITS_NOTE =
  'Violations, false dependences and replays are per 1000 instructions. Storage is the bits of the tables that differ.';

export const MEANS_NOTE = 'Means are geometric for IPC and speedup, and arithmetic for the rest.';

const decimalsOf = (name: string): number =>
  name === 'ipc' || name === 'speedup' ? 3 : /Pki(\.|$)/.test(name) ? 2 : 0;

const FORMATS = new Map<number, Intl.NumberFormat>();

export function formatFigure(name: string, value: number | undefined): string {
  if (value === undefined) return '-';
  const decimals = decimalsOf(name);
  const options = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  if (!FORMATS.has(decimals)) FORMATS.set(decimals, new Intl.NumberFormat('en-US', options));
  return FORMATS.get(decimals)!.format(value);
}

export const counted = (count: number, one: string): string =>
  `${formatFigure('', count)} ${one}${count === 1 ? '' : 's'}`;

export const describePoint = (point: Point): string =>
  Object.entries(point)
    .map(([key, value]) => `${key}=${value}`)
    .join(' ');

/** Without the machine's name in each of its own settings: `store-sets ssit=64`. */
export const describeMachine = ({ machine, point }: Pick<Row, 'machine' | 'point'>): string =>
  [machine, describePoint(point)].filter(Boolean).join(' ').replaceAll(` ${machine}.`, ' ');

export const describeRun = (row: Row): string => `${row.input} on ${describeMachine(row)}`;

export const statusOf = ({ figures, failure }: Row): 'ok' | 'failed' | 'not run' =>
  failure ? 'failed' : figures ? 'ok' : 'not run';

export const describeVerdict = ({ holds }: ClaimVerdict): string =>
  holds === null ? 'not decided' : holds ? 'holds' : 'does not hold';

/** The means leave out an input that some machine has no figures for. */
export function nameOfMean({ inputs, means }: Results): string {
  const covered = means[0]?.inputs ?? 0;
  return covered === inputs.length ? 'mean' : `mean of ${covered} of ${inputs.length}`;
}

/** A mean of one input only repeats it. */
export const hasMeans = ({ inputs, means }: Results): boolean =>
  inputs.length > 1 && means.some((mean) => mean.inputs > 0);

/** Every figure that some run has: those of the table first. */
export const figureNames = ({ rows }: Results): string[] => [
  ...new Set([...Object.keys(COLUMNS), ...rows.flatMap(({ figures }) => Object.keys(figures ?? {}))]),
];

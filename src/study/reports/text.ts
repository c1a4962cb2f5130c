import type { Mean, Results, Row } from '../results';
import { alignColumns, printable } from './terminal';
import {
  COLUMNS,
  MEANS_NOTE,
  UNITS_NOTE,
  counted,
  describeRun,
  describeVerdict,
  formatFigure,
  hasMeans,
  nameOfMean,
  statusOf,
} from './wording';

function tableLines(results: Results): string[] {
  const keys = Object.keys(results.varied);
  const heading = (first: string, { machine, point }: Row | Mean): string[] => [
    first,
    machine,
    ...keys.map((key) => String(point[key] ?? '-')),
  ];
  const figuresOf = ({ figures }: Row | Mean): string[] =>
    Object.keys(COLUMNS).map((name) => formatFigure(name, figures?.[name]));
  const rows = results.inputs.flatMap((input) =>
    results.rows
      .filter((row) => row.input === input)
      .map((row, index) => [
        ...heading(index === 0 ? input : '', row),
        ...(row.figures ? figuresOf(row) : [statusOf(row)]),
      ]),
  );
  const means = (hasMeans(results) ? results.means : []).map((mean, index) => [
    ...heading(index === 0 ? nameOfMean(results) : '', mean),
    ...figuresOf(mean),
  ]);
  const header = ['Input', 'Machine', ...keys, ...Object.values(COLUMNS)];
  return [
    ...alignColumns([header, ...rows, ...(means.length > 0 ? [[], ...means] : [])], (column) => column < 2),
    '',
    UNITS_NOTE,
    `Speedup is over ${printable(results.baseline)}.${means.length > 0 ? ` ${MEANS_NOTE}` : ''}`,
  ];
}

const indented = (text: string, indent: string): string[] =>
  text.split('\n').map((line) => indent + printable(line));

function failureLines({ rows }: Results): string[] {
  const failed = rows.filter(({ failure }) => failure);
  const missing = rows.filter((row) => statusOf(row) === 'not run').length;
  return [
    ...(failed.length > 0 ? [`${counted(failed.length, 'run')} failed:`] : []),
    ...failed.flatMap((row) => [
      `  ${printable(describeRun(row))}`,
      ...indented(row.failure!.message, '    '),
    ]),
    ...(missing > 0 ? [`${counted(missing, 'run')} ${missing === 1 ? 'has' : 'have'} no result yet.`] : []),
  ];
}

const claimLines = ({ claims }: Results): string[] =>
  claims.flatMap((verdict) => [
    `Claim ${describeVerdict(verdict)}: ${printable(verdict.claim)}`,
    ...Object.entries({ Paper: verdict.paper, Here: verdict.ours, Note: verdict.note }).flatMap(
      ([label, text]) => (text ? indented(`${label}: ${text}`, '  ') : []),
    ),
  ]);

/** For a terminal: the table with its means, the runs that failed, and the claims. */
export const describeResults = (results: Results): string =>
  [tableLines(results), failureLines(results), claimLines(results)]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');

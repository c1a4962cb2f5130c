import { type Comparison, type Difference, PC_EVENTS, type Tally } from '../compare';
import { alignColumns, printable } from './terminal';
import { describeResults } from './text';
import { counted, formatFigure } from './wording';

const EVENT_NAMES: Readonly<Record<(typeof PC_EVENTS)[number], string>> = {
  violations: 'violations',
  falseDependences: 'false dependences',
  replays: 'replays',
  branchMispredictions: 'mispredictions',
};
/** A C++ function's name can fill a screen. */
const LONGEST_PLACE = 48;

const whole = (count: number): string => formatFigure('', count);
const signed = (count: number): string => (count > 0 ? '+' : '') + whole(count);

function shortened(text: string): string {
  const letters = [...text];
  if (letters.length <= LONGEST_PLACE) return text;
  return [...letters.slice(0, LONGEST_PLACE / 2 - 1), '…', ...letters.slice(-LONGEST_PLACE / 2)].join('');
}

function differenceLines({ input, machine, total, pcs, rest }: Difference, baseline: string): string[] {
  const gap = Math.abs(total.difference);
  const amount =
    gap === 0
      ? 'as many cycles as'
      : `${counted(gap, 'cycle')} ${total.difference > 0 ? 'more' : 'fewer'} than`;
  const title = printable(`${input}: ${machine} takes ${amount} ${baseline}`);
  if (pcs.length === 0) return [`${title}.`];
  const hasPlaces = pcs.some(({ where }) => where);
  const line = (heading: string[], tally: Tally): string[] => [
    ...heading.slice(0, hasPlaces ? 3 : 2),
    ...tally.cycles.map(whole),
    signed(tally.difference),
    gap === 0 ? '' : `${((100 * tally.difference) / total.difference).toFixed(1)}%`,
    PC_EVENTS.filter((name) => tally[name][0] !== tally[name][1])
      .map((name) => `${EVENT_NAMES[name]} ${tally[name].map(whole).join(' → ')}`)
      .join(', '),
  ];
  const texts = ['PC', 'Operation', ...(hasPlaces ? ['Where'] : [])];
  const header = [...texts, baseline, machine, 'Difference', 'Share', 'Events that differ'];
  const rows = [
    header,
    ...pcs.map((tally) => line([tally.pc, tally.operation, shortened(tally.where)], tally)),
    ...(rest.pcs > 0 ? [line(['rest', counted(rest.pcs, 'PC'), ''], rest)] : []),
    line(['total', '', ''], total),
  ];
  return [
    `${title}:`,
    ...alignColumns(rows, (column) => column < texts.length || column === header.length - 1),
  ];
}

function accessLines({ tables: runs }: Comparison, input: string): string[] {
  const ofInput = runs.filter((run) => run.input === input);
  const metered = ofInput.flatMap(({ machine, tables }) =>
    tables.flatMap((table) => (table.reads === undefined ? [] : { machine, ...table })),
  );
  if (metered.length === 0) return [];
  const rows = [...new Set(metered.map(({ name }) => name))].flatMap((table) =>
    metered
      .filter(({ name }) => name === table)
      .map(({ machine, bits, reads = 0, writes = 0, searches = 0 }, index) => [
        index === 0 ? table : '',
        machine,
        bits > 0 ? whole(bits) : '',
        ...[reads, writes, searches].map(whole),
      ]),
  );
  const header = ['Table', 'Machine', 'Bits', 'Reads', 'Writes', 'Searches'];
  return [
    `${printable(input)}: accesses to tables:`,
    ...alignColumns([header, ...rows], (column) => column < 2),
  ];
}

/** For a terminal: the table, where the cycles differ, and the accesses if they were counted. */
export const describeComparison = (comparison: Comparison): string =>
  [
    [describeResults(comparison)],
    ...comparison.differences.map((difference) => differenceLines(difference, comparison.baseline)),
    ...comparison.inputs.map((input) => accessLines(comparison, input)),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');

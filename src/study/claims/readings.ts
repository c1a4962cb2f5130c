/** Looks a claim's figures up in a study's results. */
import type { SettingValue } from '../../pipeline/setting';
import { suggestion } from '../../trace/input-error';
import { meanOf } from '../figures';
import type { Point, Results, Row } from '../results';
import { includesPoint } from '../tabulate';
import { type Figure, type Term, type Test, termsOf } from './resolve';

export type Measured = Omit<Results, 'claims'>;

/** Where a test is tried: at values of the settings that it leaves open, and on one input or in the mean. */
export interface Setup {
  readonly point: Point;
  readonly input?: string;
}

/** A figure that a claim needs is not in the results. */
export class MissingFigure extends Error {}

/** The runs of a term's machine and inputs, at every point that it allows. */
export const rowsOf = ({ machine, inputs, at }: Term, { rows }: Measured): Row[] =>
  rows.filter(
    (row) =>
      row.machine === machine &&
      (inputs?.includes(row.input) ?? true) &&
      includesPoint({ ...row.point, ...at }, row.point),
  );

function readOne(term: Term, input: string, point: Point, results: Measured): number {
  const [row] = rowsOf({ ...term, inputs: [input], at: { ...point, ...term.at } }, results);
  const run = `${term.machine} on ${input}`;
  if (!row?.figures) throw new MissingFigure(`${run} ${row?.failure ? 'failed' : 'has not run'}`);
  if (!Object.hasOwn(row.figures, term.metric))
    throw new MissingFigure(
      `${run} has no ${term.metric}${suggestion(term.metric, Object.keys(row.figures))}`,
    );
  return row.figures[term.metric];
}

function readTerm(term: Term, { point, input }: Setup, results: Measured): number {
  const inputs = input === undefined ? [...new Set(term.inputs ?? results.inputs)] : [input];
  if (inputs.length === 0) throw new MissingFigure('the study has no inputs');
  return meanOf(inputs.map((name) => ({ [term.metric]: readOne(term, name, point, results) })))[term.metric];
}

/** Means are taken first, then the difference, then the quotient. */
export function read(figure: Figure, setup: Setup, results: Measured): number {
  const gap = readTerm(figure, setup, results) - (figure.minus ? readTerm(figure.minus, setup, results) : 0);
  return figure.dividedBy ? gap / readTerm(figure.dividedBy, setup, results) : gap;
}

/** Every combination of the varied settings that a test's machines have and that it neither fixes nor follows. */
export function openPoints(test: Test, results: Measured): Point[] {
  const isOpen = (setting: string): boolean =>
    !('setting' in test.relation && test.relation.setting === setting) &&
    termsOf(test).some(
      (term) =>
        !Object.hasOwn(term.at, setting) &&
        rowsOf(term, results).some(({ point }) => Object.hasOwn(point, setting)),
    );
  return Object.keys(results.varied)
    .filter(isOpen)
    .reduce<Point[]>(
      (points, setting) =>
        points.flatMap((point) => results.varied[setting].map((value) => ({ ...point, [setting]: value }))),
      [{}],
    );
}

/** Numbers from the least; anything else in the study's order. */
export function ascending(values: readonly SettingValue[]): readonly SettingValue[] {
  return values.every((value) => typeof value === 'number') ? [...values].sort((a, b) => a - b) : values;
}

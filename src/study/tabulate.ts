import { type Part, figuresOf, meanOf, sharedTables } from './figures';
import type { Outcome } from './job';
import type { Mean, Point, Results, Row } from './results';

/** A row before its figures are worked out. A part has no outcome until it has run. */
export interface Cell extends Pick<Row, 'input' | 'machine' | 'point' | 'launch'> {
  readonly parts: readonly { readonly outcome?: Outcome; readonly weight: number }[];
}

const measuredParts = ({ parts }: Cell): Part[] =>
  parts.flatMap(({ outcome, weight }) => (outcome?.measurement ? { ...outcome, weight } : []));

/** Whether `point` has all the values of `other`. */
export const includesPoint = (point: Point, other: Point): boolean =>
  Object.entries(other).every(([key, value]) => point[key] === value);

/** Those with the same key, in the order of their first appearance. */
function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** A row's speedup is over the baseline at the same point or, where the baseline has several such, at the first. */
function withSpeedups(rows: readonly Row[], baseline: string): Row[] {
  const ofBaseline = grouped(
    rows.filter(({ machine }) => machine === baseline),
    ({ input }) => input,
  );
  return rows.map((row) => {
    const base = ofBaseline
      .get(JSON.stringify(row.input))
      ?.find(({ point }) => includesPoint({ ...point, ...row.point }, point))?.figures?.ipc;
    const ipc = row.figures?.ipc;
    return base && ipc ? { ...row, figures: { ipc, speedup: ipc / base, ...row.figures } } : row;
  });
}

function meansOf(rows: readonly Row[]): Mean[] {
  const lacking = new Set(rows.filter(({ figures }) => !figures?.ipc).map(({ input }) => input));
  return [...grouped(rows, ({ machine, point }) => [machine, point]).values()].map((group) => {
    const figures = group.filter(({ input }) => !lacking.has(input)).map(({ figures }) => figures!);
    return {
      machine: group[0].machine,
      point: group[0].point,
      inputs: figures.length,
      figures: meanOf(figures),
    };
  });
}

export function tabulate(cells: readonly Cell[], baseline: string): Pick<Results, 'rows' | 'means'> {
  // A trace may bring tables of its own, so what is shared is a matter of each input.
  const isShared = new Map(
    [...grouped(cells, ({ input }) => input).values()].map((group) => [
      group[0].input,
      sharedTables(group.flatMap(measuredParts).map(({ measurement }) => measurement)),
    ]),
  );
  const rows = cells.map((cell): Row => {
    const { parts, ...heading } = cell;
    const measured = measuredParts(cell);
    return {
      ...heading,
      figures: measured.length === parts.length ? figuresOf(measured, isShared.get(cell.input)!) : undefined,
      failure: parts.find(({ outcome }) => outcome?.failure)?.outcome?.failure,
      warnings: [...new Set(measured.flatMap(({ measurement }) => measurement.warnings))],
    };
  });
  const rated = withSpeedups(rows, baseline);
  return { rows: rated, means: meansOf(rated) };
}

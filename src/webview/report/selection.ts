/** Which figures each chart shows, for what the reader has chosen. It needs no DOM. */
import type { SettingValue } from '../../pipeline/setting';
import { describeMachine, hasMeans } from '../../study/reports/wording';
import type { Mean, Point, Results, Row } from '../../study/results';

export interface Selection {
  readonly metric: string;
  /** Of the curves. Without one, they show the mean. */
  readonly input?: string;
  /** A varied setting that has no value here gives a series for each of its values. */
  readonly point: Point;
}

export type Entry = Row | Mean;

export interface Series {
  readonly label: string;
  /** Its place among the styles, which a machine keeps from chart to chart. */
  readonly style: number;
  readonly entries: readonly Entry[];
}

export const isRow = (entry: Entry): entry is Row => 'input' in entry;

const pointWhere = (point: Point, keep: (key: string) => boolean): Point =>
  Object.fromEntries(Object.entries(point).filter(([key]) => keep(key)));

/** So many bars in a group can still be told apart at a glance. */
const FEW_SERIES = 6;

/** A size is swept up to where it no longer matters, so its last value shows a machine as it is meant. */
const usualOf = (values: readonly SettingValue[]): SettingValue =>
  values.at(typeof values[0] === 'number' ? -1 : 0)!;

export function firstSelection(results: Results): Selection {
  const { varied, means, rows, inputs, machines, baseline } = results;
  const keys = Object.keys(varied);
  const spread = means.length <= FEW_SERIES ? keys : machines.length === 1 ? keys.slice(0, 1) : [];
  const compares = rows.some(
    ({ machine, figures }) => machine !== baseline && figures?.speedup !== undefined,
  );
  return {
    metric: compares ? 'speedup' : 'ipc',
    input: hasMeans(results) ? undefined : (rows.find(({ figures }) => figures)?.input ?? inputs[0]),
    point: Object.fromEntries(
      keys.filter((key) => !spread.includes(key)).map((key) => [key, usualOf(varied[key])]),
    ),
  };
}

/** The entries at the chosen point. Within a series they differ only in their input and in the setting `along`. */
function seriesOf(
  { machines }: Results,
  entries: readonly Entry[],
  chosen: Point,
  along: (machine: string) => string | undefined,
): Series[] {
  const groups = new Map<string, { label: string; machine: string; entries: Entry[] }>();
  for (const entry of entries) {
    const { machine } = entry;
    const fixed = pointWhere(entry.point, (key) => key !== along(machine));
    if (Object.entries(fixed).some(([key, value]) => (chosen[key] ?? value) !== value)) continue;
    const point = pointWhere(fixed, (key) => chosen[key] === undefined);
    const identity = JSON.stringify([machine, point]);
    if (!groups.has(identity))
      groups.set(identity, { label: describeMachine({ machine, point }), machine, entries: [] });
    groups.get(identity)!.entries.push(entry);
  }
  const ordered = [...groups.values()].sort(
    (a, b) => machines.indexOf(a.machine) - machines.indexOf(b.machine),
  );
  const isSplit = new Set(ordered.map(({ machine }) => machine)).size < ordered.length;
  return ordered.map(({ label, machine, entries }, index) => ({
    label,
    style: isSplit ? index : Math.max(machines.indexOf(machine), 0),
    entries,
  }));
}

/** A baseline whose speedups are all 1 is the chart's line at 1. */
function withoutBaseline(all: Series[], { baseline }: Results, metric: string): Series[] {
  const isUnit = ({ entries }: Series): boolean =>
    entries.every(({ machine, figures }) => machine === baseline && (figures?.speedup ?? 1) === 1);
  const others = all.filter((series) => metric !== 'speedup' || !isUnit(series));
  return others.length > 0 ? others : all;
}

export function barSeries(results: Results, { metric, point }: Selection): Series[] {
  const entries = [...results.rows, ...(hasMeans(results) ? results.means : [])];
  return withoutBaseline(
    seriesOf(results, entries, point, () => undefined),
    results,
    metric,
  );
}

const entriesOf = ({ rows, means }: Results, { input, metric }: Selection): Entry[] =>
  (input === undefined ? means : rows.filter((row) => row.input === input)).filter(
    ({ figures }) => figures?.[metric] !== undefined,
  );

export const settingSeries = (results: Results, selection: Selection, key: string): Series[] =>
  seriesOf(results, entriesOf(results, selection), selection.point, () => key);

/** Each machine's curve follows the first varied setting that changes its storage. */
export function storageSeries(results: Results, selection: Selection): Series[] {
  const entries = entriesOf(results, selection).filter(({ figures }) => figures?.storageBits !== undefined);
  function changesStorage(machine: string, key: string): boolean {
    const own = entries.filter((entry) => entry.machine === machine);
    return seriesOf(results, own, {}, () => key).some(
      (series) => new Set(series.entries.map(({ figures }) => figures!.storageBits)).size > 1,
    );
  }
  const keys = Object.keys(results.varied);
  const along = new Map(
    results.machines.map((name) => [name, keys.find((key) => changesStorage(name, key))]),
  );
  return seriesOf(results, entries, selection.point, (machine) => along.get(machine));
}

/** `point` spaces the values evenly, which suits words, and a geometric series that has a 0 in it. */
export function scaleFor(values: readonly SettingValue[]): 'linear' | 'log' | 'point' {
  if (!values.every((value) => typeof value === 'number')) return 'point';
  const sorted = [...new Set(values)].sort((one, other) => one - other);
  if (sorted.length < 2) return 'point';
  const unevenness = (places: number[]): number => {
    const gaps = places.slice(1).map((place, index) => place - places[index]);
    return Math.max(...gaps) / Math.min(...gaps);
  };
  const positive = sorted.filter((value) => value > 0);
  if (positive.length < 3 || unevenness(positive.map(Math.log)) >= unevenness(positive)) return 'linear';
  return positive.length === sorted.length ? 'log' : 'point';
}

/** Where the parts of a row lie, and what lies at a point. */
import type { Link, Span, TimelineRow } from '../../formats/timeline/model';
import type { Camera } from './camera';

/** A row, and perhaps one of its cycles. */
export interface Place {
  readonly row: number;
  readonly cycle?: number;
}

export interface Arrow extends Required<Link> {
  readonly toRow: number;
}

/** Of a row's height, for its own lane where others run beside it. */
const OWN_SHARE = 0.66;
/** Pixels. */
const MARK_REACH = 6;

/** From a row's first cycle up to, but without, the one after its last. None if it has no cycle at all. */
export function extentOf({ spans, endedAt }: TimelineRow): { from: number; to: number } | undefined {
  let [from, to] = endedAt === undefined ? [Infinity, -Infinity] : [endedAt, endedAt + 1];
  for (const span of spans) [from, to] = [Math.min(from, span.from), Math.max(to, span.to)];
  return from <= to ? { from, to } : undefined;
}

/** The top and the height of a span, as parts of its row's height. */
export function bandOf({ spans }: TimelineRow, { lane, from, to }: Span): [number, number] {
  if (lane === 0) {
    const isShared = spans.some((other) => other.lane > 0 && other.from < to && other.to > from);
    return [0, isShared ? OWN_SHARE : 1];
  }
  const lanes = [...new Set(spans.map((span) => span.lane))].filter(Boolean).sort((a, b) => a - b);
  const height = (1 - OWN_SHARE) / lanes.length;
  return [OWN_SHARE + lanes.indexOf(lane) * height, height];
}

export const spansAt = ({ spans }: TimelineRow, cycle: number): Span[] =>
  spans.filter(({ from, to }) => from <= cycle && cycle < to);

/** The cycles at which something starts in a row, in order. */
export function milestonesOf({ spans, events, endedAt }: TimelineRow): number[] {
  const cycles = [...spans.map(({ from }) => from), ...events.map(({ cycle }) => cycle)];
  return [...new Set(endedAt === undefined ? cycles : [...cycles, endedAt])].sort((a, b) => a - b);
}

/** Left of the grid are the labels, which have no cycle. A mark is hit even where it is wider than its cycle. */
export function placeAt(
  camera: Camera,
  rowOf: (row: number) => TimelineRow | undefined,
  x: number,
  y: number,
): Place | undefined {
  const row = y >= 0 ? rowOf(Math.floor(camera.rowAt(y))) : undefined;
  if (!row) return undefined;
  if (x < 0) return { row: row.row };
  const mark = row.events.find(({ cycle }) => Math.abs(camera.x(cycle + 0.5) - x) <= MARK_REACH);
  return { row: row.row, cycle: mark?.cycle ?? Math.floor(camera.cycleAt(x)) };
}

function lastExecuting(row: TimelineRow | undefined): number | undefined {
  const executions = row?.spans.filter(({ phase }) => phase === 'execute') ?? [];
  return executions.length > 0 ? Math.max(...executions.map(({ to }) => to - 1)) : undefined;
}

/** Every violation, and the dependences that start or end at a chosen row. Violations come last, to be on top. */
export function arrowsOf(
  rows: readonly TimelineRow[],
  rowOf: (row: number) => TimelineRow | undefined,
  isChosen: (row: number) => boolean,
): Arrow[] {
  const arrows: Arrow[] = [];
  for (const { row, links } of rows)
    for (const link of links) {
      if (link.kind !== 'violation' && !isChosen(row) && !isChosen(link.fromRow)) continue;
      const fromCycle = link.fromCycle ?? lastExecuting(rowOf(link.fromRow)) ?? link.toCycle;
      arrows.push({ ...link, fromCycle, toRow: row });
    }
  return arrows.sort((a, b) => Number(a.kind === 'violation') - Number(b.kind === 'violation'));
}

/** The least of 1, 2, 5, 10, 20 and so on that is at least `cycles`. */
export function tickStep(cycles: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(cycles)));
  return power * ([1, 2, 5].find((factor) => power * factor >= cycles) ?? 10);
}

/** What to write in a span with room for so many characters: its name and length, its name, or the start of that. */
export function captionOf({ stage, from, to }: Span, room: number): string {
  const full = to - from > 3 ? `${stage} ${to - from}` : stage;
  if (full.length <= room) return full;
  if (stage.length <= room) return stage;
  return room > 6 ? `${stage.slice(0, room - 1)}…` : stage.slice(0, Math.max(0, Math.min(room, 3)));
}

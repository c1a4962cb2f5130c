/** What the overview's totals say of a part of the run. */
import type { EventKind, Sample } from '../../formats/timeline/model';

export const EVENT_KINDS: readonly EventKind[] = [
  'violation',
  'replay',
  'false dependence',
  'branch misprediction',
];

/** The cycles after `from`, up to and including `to`. */
export interface Period {
  readonly from: number;
  readonly to: number;
  readonly ipc: number;
  readonly events: Readonly<Record<EventKind, number>>;
}

function periodBetween(start: Sample, end: Sample): Period {
  const counts = EVENT_KINDS.map((kind) => [kind, (end.events[kind] ?? 0) - (start.events[kind] ?? 0)]);
  return {
    from: start.cycle,
    to: end.cycle,
    ipc: (end.retired - start.retired) / (end.cycle - start.cycle),
    events: Object.fromEntries(counts) as Period['events'],
  };
}

/** The run in periods of at least `leastCycles`. A short rest joins the last, where it cannot pass for a peak. */
export function periodsOf(samples: readonly Sample[], leastCycles: number): Period[] {
  const end = samples.at(-1);
  if (!end || end.cycle === samples[0].cycle) return [];
  const least = Math.max(1, leastCycles);
  const bounds = [samples[0]];
  for (const sample of samples)
    if (sample.cycle - bounds.at(-1)!.cycle >= least && end.cycle - sample.cycle >= least)
      bounds.push(sample);
  return bounds.map((start, index) => periodBetween(start, bounds[index + 1] ?? end));
}

/** About when a row was fetched. */
export function estimateCycle(samples: readonly Sample[], row: number): number {
  const index = samples.findIndex(({ rows }) => rows > row);
  if (index <= 0) return samples.at(index)?.cycle ?? 0;
  const [start, end] = [samples[index - 1], samples[index]];
  return start.cycle + ((row - start.rows) / (end.rows - start.rows)) * (end.cycle - start.cycle);
}

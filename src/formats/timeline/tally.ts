import type { EventKind, Sample } from './model';

export const EVENT_KINDS: readonly EventKind[] = [
  'violation',
  'replay',
  'false dependence',
  'branch misprediction',
];

type Counter = 'rows' | 'retired' | 'squashed' | EventKind;

const BUCKETS = 2048;

/** Counts over time in constant memory: as the log grows, so do the buckets. Counts may come in any order. */
export class Tally {
  private readonly counts = new Map<Counter, Float64Array>();
  private width = 1;

  /** The first bucket starts at `origin`, and takes anything earlier too. */
  constructor(private readonly origin: number) {}

  add(counter: Counter, time: number): void {
    while (time >= this.origin + BUCKETS * this.width) this.widen();
    let buckets = this.counts.get(counter);
    if (!buckets) this.counts.set(counter, (buckets = new Float64Array(BUCKETS)));
    buckets[Math.max(0, Math.floor((time - this.origin) / this.width))]++;
  }

  /** From the empty machine at cycle `start` to cycle `end`. `cycleAt` gives the cycle that holds a time. */
  samples(
    start: number,
    end: number,
    kinds: readonly EventKind[],
    cycleAt: (time: number) => number,
  ): Sample[] {
    const totals = new Map<Counter, number>();
    const total = (counter: Counter): number => totals.get(counter) ?? 0;
    const sampleAt = (cycle: number): Sample => ({
      cycle,
      rows: total('rows'),
      retired: total('retired'),
      squashed: total('squashed'),
      events: Object.fromEntries(kinds.map((kind) => [kind, total(kind)])),
    });
    const samples = [sampleAt(Math.min(start, end - 1))];
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      for (const [counter, buckets] of this.counts) totals.set(counter, total(counter) + buckets[bucket]);
      const cycle = cycleAt(this.origin + (bucket + 1) * this.width - 1);
      if (cycle > samples.at(-1)!.cycle && cycle < end) samples.push(sampleAt(cycle));
    }
    return [...samples, sampleAt(end)];
  }

  private widen(): void {
    for (const buckets of this.counts.values()) {
      for (let at = 0; at < BUCKETS / 2; at++) buckets[at] = buckets[2 * at] + buckets[2 * at + 1];
      buckets.fill(0, BUCKETS / 2);
    }
    this.width *= 2;
  }
}

/** The figures that a study compares, from the measurements of its runs. */
import type { TableCost } from '../machine/tables';
import { COUNTERS } from '../pipeline/statistics';
import type { Measurement } from './job';
import { RATED, metricOf } from './metrics';
import type { Figures } from './results';

export { METRICS, type Metric, metricOf } from './metrics';

const ACCESSES = ['reads', 'writes', 'searches'] as const;

/** A whole input is one part, of any weight. */
export interface Part {
  readonly measurement: Measurement;
  readonly weight: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

const identityOf = ({ owner, name, bits }: TableCost): string => `${owner} ${name} ${bits}`;

/** Tells the tables that all of these machines have alike, which say nothing about their difference. */
export function sharedTables(measurements: readonly Measurement[]): (table: TableCost) => boolean {
  const sets = measurements.map(({ tables }) => new Set(tables.map(identityOf)));
  return (table) => sets.every((set) => set.has(identityOf(table)));
}

/**
 * All but the speedup. Of several parts, each count is the weighted mean of its rate per instruction, times the
 * instructions that were run. So the IPC is the inverse of the weighted CPI.
 */
export function figuresOf(parts: readonly Part[], isShared: (table: TableCost) => boolean): Figures {
  const ran = parts.filter(({ measurement }) => measurement.counts.instructions > 0);
  const instructions = sum(ran.map(({ measurement }) => measurement.counts.instructions));
  const weights = sum(ran.map(({ weight }) => weight));
  const total = (count: (measurement: Measurement) => number): number =>
    sum(
      ran.map(
        ({ measurement, weight }) =>
          count(measurement) * (weight / weights) * (instructions / measurement.counts.instructions),
      ),
    );
  const perThousand = (count: number): number => (1000 * count) / Math.max(instructions, 1);
  const counters = ['cycles', ...Object.keys(COUNTERS)] as (keyof Measurement['counts'])[];
  const counts = Object.fromEntries(counters.map((name) => [name, total(({ counts }) => counts[name])]));
  const { tables } = parts[0].measurement;
  const accesses = tables.flatMap(({ name, reads }, index) =>
    (reads === undefined ? [] : ACCESSES).map((access): [string, number] => [
      `${access}Pki.${name}`,
      perThousand(total(({ tables }) => tables[index][access]!)),
    ]),
  );
  return {
    ...(instructions > 0 && { ipc: instructions / counts.cycles }),
    ...Object.fromEntries(Object.keys(RATED).map((name) => [`${name}Pki`, perThousand(counts[name])])),
    storageBits: sum(tables.filter((table) => !isShared(table)).map(({ bits }) => bits)),
    totalStorageBits: sum(tables.map(({ bits }) => bits)),
    ...counts,
    instructions,
    ...Object.fromEntries(accesses),
  };
}

/** Of the figures that all have. */
export function meanOf(all: readonly Figures[]): Figures {
  const names = Object.keys(all[0] ?? {}).filter((name) => all.every((figures) => name in figures));
  const mean = (name: string): number => {
    const values = all.map((figures) => figures[name]);
    if (values.every((value) => value === values[0])) return values[0];
    return metricOf(name)?.mean === 'geometric'
      ? Math.exp(sum(values.map(Math.log)) / all.length)
      : sum(values) / all.length;
  };
  return Object.fromEntries(names.map((name) => [name, mean(name)]));
}

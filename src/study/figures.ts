/** The figures that a study compares, from the measurements of its runs. */
import type { TableCost } from '../machine/tables';
import { COUNTERS } from '../pipeline/statistics';
import type { Measurement } from './job';
import type { Figures } from './results';

export interface Metric {
  /** For an axis or a column. */
  readonly label: string;
  /** Over several inputs. */
  readonly mean: 'geometric' | 'arithmetic';
}

const RATED = {
  violations: 'Violations',
  falseDependences: 'False dependences',
  replays: 'Replays',
  branchMispredictions: 'Branch mispredictions',
  squashed: 'Squashed instructions',
  l1dMisses: 'L1D misses',
  llcMisses: 'LLC misses',
} as const;
const ACCESSES = ['reads', 'writes', 'searches'] as const;
const PER_THOUSAND = 'per 1000 instructions';

const arithmetic = (label: string): Metric => ({ label, mean: 'arithmetic' });

/** The chief ones, in the order of a table's columns. */
export const METRICS: Readonly<Record<string, Metric>> = {
  ipc: { label: 'IPC', mean: 'geometric' },
  speedup: { label: 'Speedup', mean: 'geometric' },
  ...Object.fromEntries(
    Object.entries(RATED).map(([name, label]) => [`${name}Pki`, arithmetic(`${label} ${PER_THOUSAND}`)]),
  ),
  storageBits: arithmetic('Storage that the machines do not share, in bits'),
  totalStorageBits: arithmetic('Storage of all tables, in bits'),
};

/** Every counter is a figure too and, where accesses were counted, so is `readsPki.ssit` and the like. */
export function metricOf(name: string): Metric | undefined {
  if (Object.hasOwn(METRICS, name)) return METRICS[name];
  if (name === 'cycles') return arithmetic('Cycles');
  if (Object.hasOwn(COUNTERS, name)) return arithmetic(COUNTERS[name as keyof typeof COUNTERS]);
  const [, access, table] = /^(reads|writes|searches)Pki\.(.+)$/.exec(name) ?? [];
  return access ? arithmetic(`${table} ${access} ${PER_THOUSAND}`) : undefined;
}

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

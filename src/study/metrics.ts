/** What each figure of a study is called, and how it is averaged. A report's page reads this too. */
import { COUNTERS } from '../pipeline/statistics';

export interface Metric {
  /** For an axis or a column. */
  readonly label: string;
  /** Over several inputs. */
  readonly mean: 'geometric' | 'arithmetic';
}

export const RATED = {
  violations: 'Violations',
  falseDependences: 'False dependences',
  replays: 'Replays',
  branchMispredictions: 'Branch mispredictions',
  squashed: 'Squashed instructions',
  l1dMisses: 'L1D misses',
  llcMisses: 'LLC misses',
} as const;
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

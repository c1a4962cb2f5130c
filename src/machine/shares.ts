/** Counters that split a whole, as percentages. */
import type { Counter, Counts } from '../pipeline/statistics';
import type { Machine } from './machine';

export interface Share {
  readonly label: string;
  readonly counter: Counter;
  readonly count: number;
  /** In tenths that add up to 100, unless every count is 0. */
  readonly percent: number;
}

/** The tenths that rounding down leaves over go to the largest remainders. */
function sharesOf(counts: Counts, parts: Record<string, Counter>): Share[] {
  const counters = Object.values(parts);
  const whole = counters.reduce((sum, counter) => sum + counts[counter], 0);
  const exact = counters.map((counter) => (whole === 0 ? 0 : (1000 * counts[counter]) / whole));
  const leftOver = whole === 0 ? 0 : 1000 - exact.reduce((sum, tenths) => sum + Math.floor(tenths), 0);
  const raised = [...exact.keys()]
    .sort((one, other) => (exact[other] % 1) - (exact[one] % 1))
    .slice(0, leftOver);
  return Object.entries(parts).map(([label, counter], index) => ({
    label,
    counter,
    count: counts[counter],
    percent: (Math.floor(exact[index]) + Number(raised.includes(index))) / 10,
  }));
}

export const topDown = (counts: Counts): Share[] =>
  sharesOf(counts, {
    retiring: 'microOps',
    'front end': 'frontEndSlots',
    mispredictions: 'branchSlots',
    violations: 'violationSlots',
    memory: 'memorySlots',
    core: 'coreSlots',
  });

export const predictorOutcomes = (
  counts: Counts,
  machine: Machine['description'],
): { name: string; about: string; shares: Share[] }[] => [
  {
    name: String(machine.dependence),
    about: 'Retired loads',
    shares: sharesOf(counts, {
      right: 'dependenceRight',
      'false dependence': 'dependenceFalse',
      missed: 'dependenceMissed',
    }),
  },
  {
    name: String(machine.branch),
    about: 'Retired conditional branches',
    shares: sharesOf(counts, { right: 'directionRight', missed: 'directionMissed' }),
  },
  {
    name: 'branch targets',
    about: 'Retired returns and indirect transfers',
    shares: sharesOf(counts, { right: 'targetRight', missed: 'targetMissed' }),
  },
];

export const describeShares = (shares: readonly Share[]): string =>
  shares
    .filter(({ count }) => count > 0)
    .map(({ label, percent }) => `${percent.toFixed(1)}% ${label}`)
    .join(', ') || 'none yet';

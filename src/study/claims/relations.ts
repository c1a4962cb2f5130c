/** What each kind of check asks of its figures. A figure that is 0/0 fails them all. */
import type { Test } from './resolve';
import type { Comparison } from './schema';

type Margins = Pick<Test, 'by' | 'within' | 'times' | 'tolerance'>;

/** Lets a figure that lies exactly on a bound, such as 1.1 against 1 by 0.1, meet it despite rounding. */
const ROUNDING = 1e-12;

const reaches = (value: number, bound: number): boolean =>
  value >= bound || value >= bound - ROUNDING * Math.abs(bound);

const exceeds = (value: number, other: number, by = 0): boolean =>
  value > other && (by === 0 || reaches(value - other, by * Math.abs(other)));

export function compares(kind: Comparison, value: number, other: number, margins: Margins): boolean {
  const { by, within = 0, times } = margins;
  // Nothing is no fraction, and no multiple, of nothing.
  if (times !== undefined && value === 0 && other === 0) return false;
  switch (kind) {
    case 'above':
      return exceeds(value, other, by);
    case 'below':
      return exceeds(-value, -other, by);
    case 'near':
      return Number.isFinite(other) && reaches(within * Math.abs(other), Math.abs(value - other));
    case 'atMost':
      return reaches((times ?? 1) * other, value);
    case 'atLeast':
      return reaches(value, (times ?? 1) * other);
  }
}

/** It ends above its start, and never drops further than the tolerance below the best so far. */
export function rises(values: readonly number[], { by, tolerance = 0 }: Margins): boolean {
  const slack = tolerance * Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));
  return (
    exceeds(values.at(-1)!, values[0], by) &&
    values.every((value, index) => reaches(value + slack, Math.max(...values.slice(0, index))))
  );
}

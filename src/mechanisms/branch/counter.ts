/** Saturating counters in two's complement: zero and above say yes, and 0 and -1 are the weak states. */

/** One step up or down, within `-limit` to `limit - 1`. */
export function nudged(counter: number, up: boolean, limit: number): number {
  if (up) return counter < limit - 1 ? counter + 1 : counter;
  return counter > -limit ? counter - 1 : counter;
}

export const isWeak = (counter: number): boolean => counter === 0 || counter === -1;

export const direction = (taken: boolean): string => (taken ? 'taken' : 'not taken');

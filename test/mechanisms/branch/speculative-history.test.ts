import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tage } from '../../../src/mechanisms/branch/tage';
import { tournament } from '../../../src/mechanisms/branch/tournament';
import { coin, frontEnd, repeated } from './front-end';

const pc = fc.integer({ min: 1, max: 6 });
const streams = fc.array(fc.record({ pc, taken: fc.boolean(), wrongPath: fc.array(pc, { maxLength: 50 }) }), {
  minLength: 300,
  maxLength: 400,
});
const seeded = { seed: 1, numRuns: 20 };

describe.each([
  ['tournament', tournament, { localHistories: 4, localBits: 3, globalEntries: 16, choiceEntries: 8 }],
  // A history this long and the operations in flight just fill the ring.
  [
    'tage',
    tage,
    { banks: 4, entries: 8, tagBits: 3, shortestHistory: 1, longestHistory: 63, baseEntries: 4 },
  ],
])('%s', (_, mechanism, tiny) => {
  test('a wrong path leaves no mark on later predictions', () => {
    const property = fc.property(streams, (stream) => {
      const straight = stream.map((step) => ({ ...step, wrongPath: [] }));
      expect(stream.map(frontEnd(mechanism, tiny).run)).toEqual(straight.map(frontEnd(mechanism, tiny).run));
    });
    fc.assert(property, seeded);
  });

  test('a restored snapshot predicts as the first run did', () => {
    const property = fc.property(streams, streams, (before, after) => {
      const { state, run } = frontEnd(mechanism, tiny);
      before.forEach(run);
      const snapshot = state.snapshot();
      const first = after.map(run);
      state.restore(snapshot);
      expect(after.map(run)).toEqual(first);
    });
    fc.assert(property, seeded);
  });

  test('a branch that repeats an earlier one is predicted before that one commits', () => {
    const flip = coin(7);
    const { run } = frontEnd(mechanism, {}, 40);
    const right = repeated(30_000, () => {
      const taken = flip();
      run({ pc: 1, taken });
      return run({ pc: 2, taken }) === taken;
    });
    expect(right.slice(-1000).filter(Boolean).length).toBeGreaterThan(980);
  });

  test('every value fits the bits declared for it', () => {
    const flip = coin(3);
    const { state, misses } = frontEnd(mechanism, tiny);
    misses(repeated(3000, (turn) => ({ pc: turn % 5, taken: turn % 5 < 2 ? turn % 5 === 0 : flip() })));
    const columns = state.tables.flatMap((table) => table.columns).filter(({ spec }) => spec.bits > 0);
    for (const { name, spec, field } of columns) {
      const least = name === 'counter' ? -(2 ** (spec.bits - 1)) : 0;
      expect(Math.min(...field.cells), name).toBeGreaterThanOrEqual(least);
      expect(Math.max(...field.cells), name).toBeLessThan(least + 2 ** spec.bits);
    }
  });

  test.each(['minimum', 'maximum'])('it learns a steady branch with every setting at its %s', (end) => {
    const settings = Object.entries(mechanism.settings).map(([key, setting]) => [key, setting[end]]);
    const { misses } = frontEnd(mechanism, Object.fromEntries(settings));
    const steady = repeated(100, () => ({ pc: 5, taken: true }));
    misses(steady);
    expect(misses(steady)).toBe(0);
  });
});

import { expect, test } from 'vitest';
import { tournament } from '../../../src/mechanisms/branch/tournament';
import { coin, frontEnd, loop, repeated } from './front-end';

test("its tables have the 21264's sizes", () => {
  const { state } = frontEnd(tournament);
  const sized = state.tables.filter((table) => table.storageBits > 0);
  expect(Object.fromEntries(sized.map((table) => [table.name, table.storageBits]))).toEqual({
    localHistory: 1024 * 10,
    localPrediction: 1024 * 3,
    globalHistory: 12,
    globalPrediction: 4096 * 2,
    choicePrediction: 4096 * 2,
  });
});

test.each([
  [13, {}, 0],
  [14, {}, 50],
  [14, { globalEntries: 8192, choiceEntries: 8192 }, 0],
  [14, { localBits: 13 }, 0],
])('a loop of %i turns, with the settings %j, has %i of 50 exits mispredicted', (trips, settings, exits) => {
  const { misses } = frontEnd(tournament, settings);
  const stream = repeated(50, () => loop(1, trips));
  misses(stream);
  expect(misses(stream)).toBe(exits);
});

test('it chooses the local history for a pattern that noise hides from the global one', () => {
  const flip = coin(1);
  const { misses, run, explainLast } = frontEnd(tournament, {
    globalEntries: 16,
    choiceEntries: 16,
    localBits: 16,
  });
  const right = repeated(2000, (turn) => {
    misses(repeated(4, () => ({ pc: 1, taken: flip() })));
    const taken = turn % 2 === 0;
    return run({ pc: 2, taken }) === taken && explainLast().includes('local history');
  });
  // The noise shares the choice counters, and shakes them.
  expect(right.slice(-1000).filter(Boolean).length).toBeGreaterThan(600);
});

test('it names the history and the counter that it believed', () => {
  const { misses, explainLast } = frontEnd(tournament);
  misses([{ pc: 1, taken: true }]);
  expect(explainLast()).toBe('it chose the local history, 0x0, whose counter of -1 said not taken');
  // Ten taken outcomes do not tell the last two turns apart; twelve do.
  misses(repeated(50, () => loop(1, 13)));
  expect(explainLast()).toBe('it chose the global history, 0xfff, whose counter of -2 said not taken');
});

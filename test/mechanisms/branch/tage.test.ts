import { expect, test } from 'vitest';
import { tage } from '../../../src/mechanisms/branch/tage';
import { Kind } from '../../../src/trace/record';
import { coin, frontEnd, loop, repeated } from './front-end';

const liveRows = (table) => repeated(table.rows, (row) => (table.isLive(row) ? [row] : []));

test.each([
  [5, {}, 0],
  [100, {}, 0],
  [900, {}, 0],
  [100, { longestHistory: 64 }, 30],
])('a loop of %i turns, with the settings %j, has %i of 30 exits mispredicted', (trips, settings, exits) => {
  const { misses } = frontEnd(tage, settings);
  const stream = repeated(30, () => loop(1, trips));
  misses(stream);
  expect(misses(stream)).toBe(exits);
});

test('it tells the callers of a function apart', () => {
  const flip = coin(5);
  const { misses } = frontEnd(tage);
  const call = (taken) => [
    { pc: taken ? 10 : 20, taken: true, kind: Kind.Call },
    { pc: 30, taken },
  ];
  misses(repeated(2000, () => call(flip())));
  expect(misses(repeated(1000, () => call(flip())))).toBe(0);
});

test('a branch that the base counter predicts takes no tagged row', () => {
  const { state, misses } = frontEnd(tage);
  misses(repeated(100, () => ({ pc: 1, taken: false })));
  expect(liveRows(state.find('tageBase'))).toEqual([1]);
  expect(liveRows(state.find('tageTagged'))).toEqual([]);
});

test('one misprediction takes a row in each of two banks, however many instances were in flight', () => {
  const { state, misses } = frontEnd(tage, {}, 20);
  expect(misses(repeated(100, () => ({ pc: 1, taken: true })))).toBe(21);
  expect(liveRows(state.find('tageTagged')).map((row) => Math.floor(row / 4096))).toEqual([0, 2]);
});

test('useful rows keep a new pattern out at first, and then give way', () => {
  const { state, misses } = frontEnd(tage, { banks: 1, entries: 64 });
  state.find('tageTagged').column('useful').field.cells.fill(1);
  const loops = (times) => repeated(times, () => loop(1, 4));
  expect(misses(loops(1000))).toBeGreaterThanOrEqual(1000);
  misses(loops(100));
  expect(misses(loops(100))).toBe(0);
});

test('it names the row that it believed', () => {
  const { state, misses, explainLast } = frontEnd(tage, { banks: 1 }, 0);
  misses([{ pc: 9, taken: false }]);
  expect(explainLast()).toBe(
    'no history matched, and row 9 of tageBase said not taken, with a counter of -1',
  );

  misses(repeated(2, () => loop(1, 7)));
  state.find('tageTrust').column('counter').field.cells.fill(-8);
  misses(loop(1, 7));
  expect(explainLast()).toMatch(
    /^row \d+ of tageTagged \(history length 6\) said not taken, with a counter of -2$/,
  );

  const { cells } = state.find('tageTagged').column('counter').field;
  cells[cells.indexOf(-3)] = -1;
  misses(loop(1, 7));
  expect(explainLast()).toMatch(
    /^row \d+ of tageTagged .* was too weak to trust, and row 1 of tageBase said taken/,
  );
});

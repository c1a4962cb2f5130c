import { expect, test } from 'vitest';
import { tabulate } from '../../src/study/tabulate';
import { FAILED, cellOf, measurementOf } from './specimens';

const speedups = (entries) => entries.map(({ figures }) => figures?.speedup);

test("a speedup is over the baseline's run of the same input at the same point", () => {
  const cells = [
    cellOf('a', 'base', 2000, { rob: 64 }),
    cellOf('a', 'base', 1000, { rob: 128 }),
    cellOf('a', 'new', 500, { rob: 64, ssit: 1 }),
    cellOf('a', 'new', 500, { rob: 128, ssit: 1 }),
    cellOf('b', 'base', 4000, { rob: 64 }),
    cellOf('b', 'new', 500, { rob: 64, ssit: 1 }),
  ];
  expect(speedups(tabulate(cells, 'base').rows)).toEqual([1, 1, 4, 2, 1, 8]);
});

test("a machine without the varied setting is held against the baseline's first point", () => {
  const cells = [
    cellOf('a', 'sets', 1000, { ssit: 1 }),
    cellOf('a', 'sets', 500, { ssit: 2 }),
    cellOf('a', 'blind', 2000),
  ];
  expect(speedups(tabulate(cells, 'sets').rows)).toEqual([1, 1, 0.5]);
});

test('an input that one machine lacks stays out of the means of all', () => {
  const cycles = { a: [2000, 1000], b: [8000, 1000], failed: [FAILED, 1000], waiting: [1000, undefined] };
  const cells = Object.entries(cycles).flatMap(([input, [base, rival]]) => [
    cellOf(input, 'base', base),
    cellOf(input, 'new', rival),
  ]);
  const { rows, means } = tabulate(cells, 'base');
  expect(means.map(({ inputs }) => inputs)).toEqual([2, 2]);
  expect(speedups(means)).toEqual([1, expect.closeTo(4, 12)]);
  expect(rows[4]).toMatchObject({ ...FAILED, figures: undefined });
  expect(rows[5].figures).toMatchObject({ ipc: 1 });
  expect(rows[5].figures).not.toHaveProperty('speedup');
  expect(rows[7]).toMatchObject({ failure: undefined, figures: undefined });
});

test('a row has figures only when all its regions have run, and each warning once', () => {
  const part = { weight: 1, outcome: { measurement: { ...measurementOf(), warnings: ['short'] } } };
  const cells = [
    { ...cellOf('a', 'base', 1), parts: [part, part] },
    { ...cellOf('b', 'base', 1), parts: [part, { weight: 1 }] },
  ];
  const { rows } = tabulate(cells, 'base');
  expect(rows.map(({ figures }) => figures?.instructions)).toEqual([2000, undefined]);
  expect(rows[0].warnings).toEqual(['short']);
});

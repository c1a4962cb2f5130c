import { expect, test } from 'vitest';
import { LOOP } from '../adapter/traces';
import { simulate } from '../simulation';

/** Each pass waits for the one before, so nothing runs ahead and no two passes share a cycle. */
const SERIAL = `repeat 50 as i {
  0x1000  store [0x8000 + 8*i] via r1 <- r1
          load r2 <- [0x9000] via r1
          div r1 <- r2
}`;
const OPTIONS = { use: ['store-sets'], set: { rob: 3, splitStores: false }, countsAccesses: true };

const tablesOf = (text, options) =>
  Object.fromEntries(simulate(text, options).tables.map(({ name, ...cost }) => [name, cost]));

test('each access counts once, for a predictor and for the queues', () => {
  const { ssit, lfst, lq, sq, l1d } = tablesOf(SERIAL, OPTIONS);
  expect(ssit).toMatchObject({ owner: 'store-sets', bits: 4096 * 8, reads: 100, writes: 0 });
  expect(lfst).toMatchObject({ reads: 0, writes: 0 });
  expect(lq).toMatchObject({ writes: 50, searches: 50 });
  expect(sq).toMatchObject({ reads: 50, writes: 50, searches: 50 });
  expect(l1d).toMatchObject({ reads: 50, writes: 50 });
});

test("a row's fields are written as one", () => {
  expect(tablesOf(LOOP, { use: ['store-sets'], countsAccesses: true }).ssit.writes).toBe(2);
});

test('the warm-up does not count', () => {
  // It ends with the 20th load. The next one waits for the divide.
  expect(tablesOf(SERIAL, { ...OPTIONS, warmup: 59 }).lq.writes).toBe(30);
});

test('counting changes no result, and without it a table tells only its size', () => {
  const [plain, counted] = [false, true].map((countsAccesses) => simulate(LOOP, { countsAccesses }));
  expect({ ...counted, tables: undefined }).toEqual({ ...plain, tables: undefined });
  expect(plain.tables[0]).toEqual({ name: 'ssit', owner: 'store-sets', slot: 'dependence', bits: 32_768 });
});

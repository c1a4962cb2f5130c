import { describe, expect, test } from 'vitest';
import { Reason } from '../../src/pipeline/reasons';
import { timeline } from './timeline';

/**
 * The divide keeps the stores from committing until 34. The load, on line 3 + the number of stores, takes its address
 * from the multiply: it is selected at 13 and reads at 16, when the stores' addresses are known.
 */
const behind = (stores, load, set = {}) => {
  const run = timeline(['div r1', 'mul r2', ...stores, load.replace(' =', ' via r2 =')].join('\n'), {
    use: ['blind'],
    set,
  });
  const line = 3 + stores.length;
  return {
    ...run,
    issues: run.at('issue', line),
    verified: run.at('complete', line)[0],
    reasons: run.all('replay').map(({ detail }) => detail),
  };
};

/** 13 + 5 + 4, as for a hit. The checker vouches for each byte and its writer. */
const FORWARDED = { issues: [13], verified: 22, forwardedLoads: 1, violations: 0, checkedLoads: 1 };
/** The stores commit at 34 and write at 35. The load is selected in that cycle, and verified 9 later. */
const WAITED = {
  issues: [13, 35],
  verified: 44,
  reasons: [Reason.PartialOverlap],
  partialOverlapReplays: 1,
  forwardedLoads: 0,
  violations: 0,
  checkedLoads: 1,
};
const HALVES = ['store [0x8000]:4 <- r4 = 0x44332211', 'store [0x8004]:4 <- r4 = 0x88776655'];
const WHOLE = 'load r3 <- [0x8000]:8 = 0x8877665544332211';

describe('a load is forwarded', () => {
  test.each([
    ['from a store of the same bytes', ['store [0x8000] <- r4 = 7'], 'load r3 <- [0x8000] = 7'],
    ['from the middle of a store', ['store [0x8000]:4 <- r4 = 0x44332211'], 'load r3 <- [0x8001]:2 = 0x3322'],
    [
      'from the younger of two',
      ['store [0x8000] <- r4 = 1', 'store [0x8000] <- r4 = 2'],
      'load r3 <- [0x8000] = 2',
    ],
    ['from several stores', HALVES, WHOLE],
    [
      'each byte from its youngest store',
      ['store [0x8000]:4 <- r4 = 0x44332211', 'store [0x8001]:1 <- r4 = 0xff'],
      'load r3 <- [0x8000]:4 = 0x4433ff11',
    ],
    ['across a line', ['store [0x803e]:4 <- r4 = 0x44332211'], 'load r3 <- [0x803f]:2 = 0x3322'],
    ['across 4 GB', ['store [0xfffffffe]:4 <- r4 = 0x44332211'], 'load r3 <- [0x100000000]:2 = 0x4433'],
    [
      'at a kernel address',
      ['store [0xffffffc00041bf11]:1 <- r4 = 9'],
      'load r3 <- [0xffffffc00041bf11]:1 = 9',
    ],
  ])('%s', (_name, stores, load) => expect(behind(stores, load)).toMatchObject(FORWARDED));

  test.each([
    ['just below', '0x7ff8', '0x8000'],
    ['just above', '0x8008', '0x8000'],
    ['that differs only above bit 32', '0x100008000', '0x8000'],
    ['that a double could not tell from it', '0xffffffc00041bf08', '0xffffffc00041bf10'],
  ])('nothing from a store %s', (_name, store, load) =>
    expect(behind([`store [${store}] <- r4 = 7`], `load r3 <- [${load}] = 0`)).toMatchObject({
      ...FORWARDED,
      forwardedLoads: 0,
    }),
  );

  test('nothing from a younger store', () => {
    const run = timeline('mul r2\nload r3 <- [0x8000] via r2 = 0\nstore [0x8000] <- r4 = 7');
    expect(run).toMatchObject({ forwardedLoads: 0, violations: 0, checkedLoads: 1 });
  });

  test('from a committed store that waits for its line', () => {
    // The store commits at 15. The load is selected at 30, and commits at 39.
    const run = timeline('store [0x8000] <- r4 = 7 miss\ndiv r2\nload r3 <- [0x8000] via r2 = 7');
    expect(run).toMatchObject({ cycles: 39, forwardedLoads: 1 });
  });
});

describe('a partly covered load', () => {
  const LOW_HALF = 'load r3 <- [0x8000]:8 = 0x44332211';

  test('replays, waits for the store to write the cache, and is no violation', () => {
    const run = behind([HALVES[0]], LOW_HALF);
    expect(run).toMatchObject(WAITED);
    expect(run.all('replay')).toMatchObject([{ cycle: 22, line: 4 }]);
  });

  test('waits when it crosses a line and one side is covered', () => {
    expect(behind(['store [0x8040]:1 <- r4 = 1'], 'load r3 <- [0x803f]:2 = 0x100')).toMatchObject(WAITED);
  });

  test('includes one that needs two stores, with sources=one', () => {
    expect(behind(HALVES, WHOLE, { 'store-queue.sources': 'one' })).toMatchObject(WAITED);
  });

  test('merges the store with the cache, with sources=any', () => {
    expect(behind([HALVES[0]], LOW_HALF, { 'store-queue.sources': 'any' })).toMatchObject(FORWARDED);
  });
});

describe("when a store's data is late", () => {
  const [STORE, LOAD] = ['store [0x8000] <- r1 = 7', 'load r3 <- [0x8000] = 7'];

  test('the load replays, and follows the data half by a cycle', () => {
    // The data half is selected at 30, behind the divide. The load is selected at 31, and verified at 40.
    expect(behind([STORE], LOAD)).toMatchObject({
      issues: [13, 31],
      verified: 40,
      reasons: [Reason.StoreDataLate],
      storeDataReplays: 1,
      violations: 0,
    });
  });

  test('a load that a younger store covers does not wait', () => {
    expect(behind(['store [0x8000] <- r1 = 1', 'store [0x8000] <- r4 = 7'], LOAD)).toMatchObject(FORWARDED);
  });

  test('an unsplit store hides its address too, so the load violates', () => {
    // The store is selected at 30, and its address arrives at 33.
    expect(behind([STORE], LOAD, { splitStores: false }).at('violation')).toEqual([33]);
  });
});

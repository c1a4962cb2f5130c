import { describe, expect, test } from 'vitest';
import { CheckFailure } from '../../src/pipeline/check-failure';
import { prepare } from '../simulation';
import { timeline } from './timeline';

/** The store is selected at 30, behind the divide, so its address enters the queue at 33. It commits at 35. */
const SLOW_STORE = 'div r1\nstore [0x8000] via r1 <- r2 = 7';
const LOAD = 'load r3 <- [0x8000] = 7';
const blind = (text, use = []) => timeline(text, { use: ['blind', ...use] });

describe('a load that overtakes its store', () => {
  const TEXT = `${SLOW_STORE}\n${LOAD}\nalu r4 <- r3\nalu r5`;

  test('is fetched again, with all after it, under squash-recovery', () => {
    // Fetch resumes at 34. The load is selected at 43, and its consumer at 48, to commit at 53.
    const run = blind(TEXT);
    expect(run.all('violation')).toMatchObject([{ cycle: 33, line: 3, otherLine: 2 }]);
    expect([2, 3, 5].map((line) => run.at('fetch', line))).toEqual([[1], [1, 34], [1, 34]]);
    expect(run).toMatchObject({
      cycles: 53,
      squashed: 3,
      replays: 0,
      instructions: 5,
      storeLoadViolations: 1,
    });
  });

  test('issues again, with only its consumers, under reexecute-recovery', () => {
    // The repair starts at 34. The load is selected then, and its consumer at 39, to commit at 44.
    const run = blind(TEXT, ['reexecute-recovery']);
    expect([3, 4, 5].map((line) => run.at('issue', line))).toEqual([[10, 34], [15, 39], [10]]);
    expect(run).toMatchObject({ cycles: 44, violations: 1, squashed: 0, violationReplays: 2 });
  });

  test('stops the run if nothing catches it', () => {
    const simulation = prepare(TEXT, { use: ['blind'], set: { 'lq-search.enabled': false } });
    expect(() => simulation.run()).toThrow(CheckFailure);
  });
});

describe('the search of the load queue', () => {
  test('squashes from the oldest of several loads, though that ran last', () => {
    const run = blind(`${SLOW_STORE}\nmul r4\nload r3 <- [0x8000] via r4 = 7\n${LOAD}`);
    expect(run.all('violation')).toMatchObject([{ cycle: 33, line: 4 }]);
    expect([3, 4, 5].map((line) => run.at('fetch', line))).toEqual([[1], [1, 34], [1, 34]]);
  });

  test('counts each of several loads when they are re-executed', () => {
    const run = blind(`${SLOW_STORE}\n${LOAD}\n${LOAD}`, ['reexecute-recovery']);
    expect(run.all('violation').map(({ line }) => line)).toEqual([3, 4]);
  });

  test('passes over a load that a younger store fed', () => {
    const run = blind(`${SLOW_STORE}\nstore [0x8000] <- r2 = 8\nmul r4\nload r3 <- [0x8000] via r4 = 8`);
    expect(run).toMatchObject({ violations: 0, forwardedLoads: 1, cycles: 35 });
  });

  test('catches a load that an older store fed', () => {
    const run = blind(
      `div r1\nstore [0x8000] <- r2 = 6\nstore [0x8000] via r1 <- r2 = 7\nmul r4\nload r3 <- [0x8000] via r4 = 7`,
    );
    expect(run.all('violation')).toMatchObject([{ line: 5, otherLine: 3 }]);
  });

  test.each([
    ['0x7ff8', 0],
    ['0x7ff9', 1],
    ['0x8007', 1],
    ['0x8008', 0],
    ['0x100008000', 0],
  ])('matches by the byte: 8 bytes at %s make %i violations', (address, violations) => {
    expect(blind(`${SLOW_STORE}\nload r3 <- [${address}]`).violations).toBe(violations);
  });

  test('passes over an older load', () => {
    expect(blind(`div r1\nload r3 <- [0x8000]\nstore [0x8000] via r1 <- r2`).violations).toBe(0);
  });

  test.each([
    ['before', 'alu r9'],
    ['after', 'alu r9 latency 40'],
  ])(
    'neither counts nor learns from a wrong-path load that is squashed %s the store executes',
    (_when, slow) => {
      const run = timeline(
        `${SLOW_STORE}
       ${slow}
       branch r9 -> 0x2000 taken mispredict
       wrong ${LOAD}
       0x2000 nop`,
        { events: ['store-sets.create'] },
      );
      expect(run.at('issue', 5)[0]).toBe(10);
      expect([run.violations, run.all('store-sets.create')]).toEqual([0, []]);
    },
  );

  test('does not find a load that an earlier violation squashed', () => {
    // Line 5 is caught at 33, which squashes line 6. That reads again at 46, after line 3's address came at 38.
    const run = timeline(
      `div r1
       alu r9 latency 25
       store [0x9000] via r9 <- r2 = 8
       store [0x8000] via r1 <- r2 = 7
       ${LOAD}
       load r4 <- [0x9000] = 8`,
      { events: ['store-sets.create'] },
    );
    expect(run.at('issue', 6)).toEqual([10, 43]);
    expect(run.all('violation')).toMatchObject([{ cycle: 33, line: 5, otherLine: 4 }]);
    expect(run.all('store-sets.create')).toHaveLength(1);
  });
});

describe('a silent store', () => {
  const TEXT = `memory [0x8000] = 7\n${SLOW_STORE}\n${LOAD}`;
  const unguarded = { use: ['blind'], set: { 'lq-search.enabled': false } };

  test('is a violation for the search, which compares addresses', () => {
    expect(blind(TEXT).violations).toBe(1);
  });

  test('is no fault for the checker, which compares values', () => {
    expect(timeline(TEXT, unguarded)).toMatchObject({ checkedLoads: 1, cycles: 35 });
  });

  test('is never assumed where the trace has no values', () => {
    expect(() => timeline(TEXT.replaceAll(/(?<=r2|<- \[0x8000\]) = 7/g, ''), unguarded)).toThrow(
      CheckFailure,
    );
  });
});

test('a branch on a wrong value does not redirect fetch', () => {
  // The branch first resolves at 20, on the stale load. Redone, it is selected at 39 and resolves at 44.
  const run = blind(`${SLOW_STORE}\n${LOAD}\nbranch r3 -> 0x2000 taken mispredict\n0x2000 nop`, [
    'reexecute-recovery',
  ]);
  expect([run.at('misprediction'), run.at('fetch', 5)]).toEqual([[44], [45]]);
});

test('the watchdog stops a machine that waits for ever, and names the oldest operation', () => {
  const simulation = prepare('load r1 <- [0x8000]');
  const { core } = simulation.pipeline;
  // A load that waits for itself stands for a mechanism with a deadlock.
  simulation.pipeline.mechanisms.dependence.waitsFor = (load) => load;
  expect(() => simulation.run()).toThrow(/no progress since cycle \d+; .*load.*0x1000.* is oldest/);
  expect(core.rob.isEmpty()).toBe(false);
});

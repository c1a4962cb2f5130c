import { describe, expect, test } from 'vitest';
import { ViolationCause } from '../../src/pipeline/reasons';
import { timeline } from './timeline';

describe('the store buffer', () => {
  test('writes from the cycle after commit, as many a cycle as there are store ports', () => {
    // All commit with the divide at 34. The second divide keeps the run going.
    const run = timeline('div r1\nrepeat 5 as i { store [0x8000 + 8*i] }\ndiv r1 <- r1');
    expect(run.at('write')).toEqual([35, 35, 36, 36, 37]);
  });

  test('lets a store that misses commit, and writes in order behind it', () => {
    // It asks for its line as it commits, at 15, and that takes 195 cycles.
    const run = timeline('store [0x8000] miss\nstore [0x9000]\nalu r1 latency 300');
    expect(run.at('commit').slice(0, 2)).toEqual([15, 15]);
    expect(run.at('write')).toEqual([210, 210]);
  });

  test('backs up into the store queue when it is full', () => {
    // The first store sits in the buffer until 210, and the second in the queue.
    const run = timeline('store [0x8000] miss\nstore [0x9000]\nstore [0xa000]', {
      set: { sq: 1, storeBuffer: 1 },
    });
    expect(run.at('dispatch')).toEqual([9, 15, 210]);
  });
});

describe.each(['tso', 'weak'])('under %s', (memoryModel) => {
  const set = { memoryModel };

  test('a fence issues as the oldest, and holds younger loads but no other work', () => {
    // The divide commits at 34. The fence is selected then, and commits at 39.
    const run = timeline('div r1\nfence\nload r2 <- [0x8000]\nalu r3', { set });
    expect([2, 3, 4].map((line) => run.at('issue', line))).toEqual([[34], [39], [10]]);
  });

  test.each(['fence', 'atomic r1 <- [0x9000]'])('`%s` waits for the store buffer to empty', (line) => {
    // The store commits at 15, and writes at 15 + 195.
    expect(timeline(`store [0x8000] miss\n${line}`, { set }).at('issue', 2)).toEqual([210]);
  });

  test('an atomic has the latency of a load, and a later load reads what it wrote', () => {
    // It is selected at 34 as the oldest, and wakes its consumer for 39.
    const run = timeline(
      'div r1\natomic r2 <- [0x8000] <- r3 = 5\nalu r4 <- r2\nload r5 <- [0x8000] via r4 = 5',
      { set },
    );
    expect([run.at('issue', 2), run.at('issue', 3)]).toEqual([[34], [39]]);
    expect(run).toMatchObject({ outsideWrites: 0, violations: 0 });
  });

  test('a snoop does not catch the oldest load, nor a load of another line', () => {
    expect(timeline('div r1\nload r2 <- [0x8000]\nsnoop [0x8000] = 1', { set })).toMatchObject({
      snoops: 1,
      violations: 0,
    });
    const other = timeline('div r1\nload r2 <- [0x9000] via r1\nload r3 <- [0x8000]\nsnoop [0x8040] = 1', {
      set,
    });
    expect(other).toMatchObject({ snoops: 1, violations: 0 });
  });

  test("a load after a snoop reads the other core's value", () => {
    const run = timeline(
      'load r1 <- [0x8000] = 0\nsnoop [0x8000] = 1\ndiv r2 <- r1\nload r3 <- [0x8000] via r2 = 1',
      { set },
    );
    expect(run).toMatchObject({ violations: 0, outsideWrites: 0, checkedLoads: 2 });
  });
});

test('an atomic holds a younger load of other bytes only under TSO', () => {
  // The atomic is selected at 34, commits at 34 + 5 + 4, and writes the cache a cycle later.
  const issue = (memoryModel) =>
    timeline('div r1\natomic r2 <- [0x8000]\nload r3 <- [0x9000]', { set: { memoryModel } }).at('issue', 3);
  expect([issue('tso'), issue('weak')]).toEqual([[44], [10]]);
});

describe('a snoop on a load that has overtaken another', () => {
  // Line 3 is verified at 19, so the snoop arrives at 21. Line 2 is selected at 30, and reads at 33.
  const overtaking = (olderAddress, snooped, memoryModel) =>
    timeline(
      `div r1
       load r2 <- [${olderAddress}] via r1
       load r3 <- [0x8000]
       snoop [${snooped}] = 1 after 2`,
      { set: { memoryModel } },
    );

  test.each(['0x8000', '0x8038'])('is a violation under TSO, anywhere in its line: %s', (snooped) => {
    const run = overtaking('0x9000', snooped, 'tso');
    expect(run.all('violation')).toMatchObject([{ cycle: 21, line: 3, detail: ViolationCause.Snoop }]);
    expect([run.at('fetch', 3), run.at('snoop'), run.snoopViolations]).toEqual([[1, 22], [21], 1]);
  });

  test('is none under the weak model', () => {
    expect(overtaking('0x9000', '0x8000', 'weak')).toMatchObject({ snoops: 1, violations: 0, cycles: 39 });
  });

  test('becomes one under the weak model when the older load reads the same bytes', () => {
    const run = overtaking('0x8000', '0x8000', 'weak');
    expect(run.all('violation')).toMatchObject([
      { cycle: 33, line: 3, otherLine: 2, detail: ViolationCause.LoadLoad },
    ]);
    expect(run.loadLoadViolations).toBe(1);
  });
});

test('injected snoops repeat with their seed', () => {
  const text = 'repeat 40 as i {\ndiv r1\nload r2 <- [0x8000 + 64*i] via r1\nload r3 <- [0x80000 + 64*i]\n}';
  const caught = (seed) => timeline(text, { set: { snoopEvery: 50, seed } }).all('violation');
  expect(caught(1).length).toBeGreaterThan(0);
  expect(caught(1)).toEqual(caught(1));
  expect(caught(2)).not.toEqual(caught(1));
});

describe('a traced value that contradicts memory', () => {
  test('is one outside write with a warning, and no violation', () => {
    const run = timeline(
      'memory [0x8000] = 1\nload r1 <- [0x8000] = 1\nrepeat 2 { load r1 <- [0x8000] = 2 }',
    );
    expect(run).toMatchObject({ outsideWrites: 1, violations: 0, checkedLoads: 3 });
    expect(run.warnings.join()).toContain('outside write');
  });

  test('is one even behind a store in flight', () => {
    const run = timeline('div r1\nstore [0x8000] <- r2 = 1\nmul r3\nload r4 <- [0x8000] via r3 = 2');
    expect(run).toMatchObject({ outsideWrites: 1, violations: 0, checkedLoads: 1 });
  });

  test('does not include the first sight of memory', () => {
    expect(timeline('load r1 <- [0x8000] = 5')).toMatchObject({ outsideWrites: 0, warnings: [] });
  });
});

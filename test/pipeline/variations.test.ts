/** The settings by which other cores, such as gem5's, differ from the default one. */
import { describe, expect, test } from 'vitest';
import { timeline } from './timeline';

describe('fetch', () => {
  test('can end its group at the end of a line', () => {
    const text = '0x1038 nop\nnop\nnop';
    expect(timeline(text).at('fetch')).toEqual([1, 1, 1]);
    expect(timeline(text, { set: { fetchEndsAtLine: true } }).at('fetch')).toEqual([1, 1, 2]);
  });

  test('can run ahead into a queue while dispatch is stalled', () => {
    // The divide fills the ROB until it commits at 34. The front end holds 6 × 8 more, and the queue 10.
    const fetchedEarly = (set) =>
      timeline('div r1\nrepeat 99 { nop }', { set })
        .at('fetch')
        .filter((cycle) => cycle < 34);
    expect(fetchedEarly({ rob: 1 })).toHaveLength(49);
    expect(fetchedEarly({ rob: 1, fetchQueue: 10 })).toHaveLength(59);
  });

  test('can pay for a redirect, but only to another line', () => {
    // The branch resolves at 15.
    const resumesAt = (target) =>
      timeline(`branch r1 -> ${target} taken mispredict\n${target} nop`, { set: { redirectPenalty: 2 } }).at(
        'fetch',
        2,
      );
    expect([resumesAt('0x1020'), resumesAt('0x2000')]).toEqual([[16], [18]]);
  });

  test('can start late after a violation', () => {
    // The store is selected at 30, and finds the load at 33.
    const text = 'div r1\nstore [0x8000] via r1\nload r2 <- [0x8000]';
    expect(timeline(text, { set: { violationPenalty: 2 } }).at('fetch', 3)).toEqual([1, 36]);
  });
});

describe('dispatch', () => {
  test.each([
    ['rob', 'alu r1', 15],
    ['lq', 'load r1 <- [0x8000]', 19],
    // The store commits at 15 and writes at 16.
    ['sq', 'store [0x8000]', 16],
  ])('can hear late of a free entry of the %s', (queue, line, freedAt) => {
    const set = { [queue]: 1, storeBuffer: 0, releaseDelay: 3 };
    expect(timeline(`${line}\n${line}`, { set }).at('dispatch')).toEqual([9, freedAt + 3]);
  });

  test('can have an issue queue entry back before a long operation ends', () => {
    // The first multiply is selected at 10: its start is verified at 14, and its result at 17.
    const third = (iqRelease) =>
      timeline('mul r1\nmul r2\nmul r3', { set: { iq: 2, iqRelease } }).at('dispatch', 3);
    expect([third('verified'), third('started')]).toEqual([[17], [14]]);
  });

  test('lets a serial operation run alone', () => {
    // The multiply commits at 17. The serial one is selected at 18, takes 3 and commits at 25.
    const run = timeline('mul r1\nalu r2 serial\nalu r3', { set: { 'latency.serial': 3 } });
    expect(run.at('dispatch')).toEqual([9, 17, 25]);
  });
});

describe('the units', () => {
  test('have latencies of their own for moves, fused multiplies and roots', () => {
    const set = { 'latency.fmove': 2, 'latency.fmadd': 6, 'latency.fsqrt': 30 };
    expect(timeline('fmove r1\nfmadd r2\nfsqrt r3', { set }).at('complete')).toEqual([16, 20, 44]);
  });

  test('can have fewer multipliers than adders', () => {
    const run = timeline('fmul r1\nfmul r2\nfadd r3', { set: { 'ports.fmul': 1 } });
    expect([2, 3].map((line) => run.at('issue', line))).toEqual([[11], [10]]);
  });

  test('can share ports between loads and stores', () => {
    const run = timeline('load r1 <- [0x8000]\nstore [0x9000]\nload r2 <- [0x8008]', {
      set: { 'ports.memory': 2 },
    });
    expect(run.at('issue')).toEqual([10, 10, 11]);
  });

  test('can divide on the multiplier', () => {
    const set = { 'ports.mul': 1, sharedDividers: true };
    expect(timeline('div r1\nmul r2', { set }).at('issue')).toEqual([10, 30]);
  });
});

describe('an access', () => {
  test('can be quicker when it is forwarded to', () => {
    // Both are selected at 10, and the store executes first.
    const text = 'store [0x8000]\nload r1 <- [0x8000]\nalu r2 <- r1';
    expect(timeline(text, { set: { forwardingLatency: 4 } }).at('issue', 3)).toEqual([14]);
    expect(() => timeline(text, { set: { forwardingLatency: 6 } })).toThrow('cannot exceed l1d.latency (5)');
  });

  test('can take time to write', () => {
    expect(timeline('store [0x8000]\ndiv r1', { set: { 'l1d.writeLatency': 4 } }).at('write')).toEqual([19]);
  });

  test('can keep its consumers asleep when it misses', () => {
    const run = timeline('load r1 <- [0x8000] miss\nalu r2 <- r1', { set: { speculativeWakeup: false } });
    expect([run.at('issue', 2), run.replays]).toEqual([[210], 1]);
  });

  test('can be caught by a store although a younger one has fed it', () => {
    const text = 'div r1\nstore [0x8000] via r1\nstore [0x8000]\nload r2 <- [0x8000]';
    const violations = (knows) => timeline(text, { set: { 'lq-search.knowsSources': knows } }).violations;
    expect([violations(true), violations(false)]).toEqual([0, 1]);
  });
});

test('recover-drain holds commit, then dispatch, while the ROB gives up its entries', () => {
  // After a BTB miss the wrong path is dispatched from 13, so 18 are in when the branch resolves at 15.
  // From 16 they leave two a cycle, until 25.
  const text = 'branch r1 not taken mispredict\nwrong { repeat 20 { alu r2 } }\n0x2000 nop';
  const set = { 'recover-drain.width': 2, 'recover-drain.restart': 3 };
  const run = timeline(text, { use: ['recover-drain'], set });
  expect([run.at('commit', 1), run.at('dispatch', 3)]).toEqual([[25], [28]]);
});

describe('the target predictors', () => {
  test('can let a branch that misses the BTB fall through', () => {
    // With one entry, each branch evicts the other, so neither is ever predicted taken.
    const text = 'repeat 50 {\n0x1000 branch -> 0x2000 taken\n0x2000 branch -> 0x1000 taken\n}';
    const missed = (set) => timeline(text, { set: { 'btb.entries': 1, ...set } }).branchMispredictions;
    expect(missed({})).toBeLessThan(15);
    expect(missed({ 'btb.missFallsThrough': true })).toBe(100);
  });

  test('can misread a compressed branch, which then stays wrong', () => {
    const text = (length) => `repeat 200 as i { 0x1000 branch -> 0x1000 taken if i < 100 length ${length} }`;
    const missed = (length) =>
      timeline(text(length), { use: ['tournament'], set: { 'btb.misreadsCompressed': true } })
        .branchMispredictions;
    expect(missed(2)).toBeGreaterThanOrEqual(100);
    expect(missed(4)).toBeLessThan(70);
  });

  test('can tell the targets of a jump apart by the targets before them', () => {
    const text = 'repeat 300 as i { 0x1000 jump r1 -> 0x2000 + 0x44 * (i % 3) }';
    const { branchMispredictions } = timeline(text, { set: { 'indirect.history': 'outcomes' } });
    expect(branchMispredictions).toBeGreaterThanOrEqual(3);
    expect(branchMispredictions).toBeLessThan(20);
  });
});

test('store sets can be wiped after so many stores', () => {
  const text = 'repeat 10 { store [0x8000] }';
  const run = timeline(text, { set: { 'store-sets.clearAfterStores': 4 }, events: ['store-sets.clear'] });
  expect(run.all('store-sets.clear')).toHaveLength(2);
});

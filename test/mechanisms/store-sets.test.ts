import { describe, expect, test } from 'vitest';
import { timeline } from '../pipeline/timeline';

const RULES = ['create', 'join', 'merge', 'clear'];

function run(text, set = {}) {
  const result = timeline(text, { set, events: RULES.map((rule) => `store-sets.${rule}`) });
  const ssit = result.simulation.pipeline.core.state.find('ssit');
  const read = (field, pc) => ssit.column(field).field.get(rowOf(pc));
  return {
    ...result,
    rules: Object.fromEntries(RULES.map((rule) => [rule, result.all(`store-sets.${rule}`).length])),
    setsOf: (...pcs) => pcs.map((pc) => (read('valid', pc) ? read('ssid', pc) : undefined)),
  };
}

const rowOf = (pc) => (pc >> 2) % 4096;
/** Two lines for each PC. */
const trained = (sets) =>
  sets
    .map(([pc, ssid]) => `table ssit[${rowOf(pc)}].valid = 1\ntable ssit[${rowOf(pc)}].ssid = ${ssid}\n`)
    .join('');

const [STORE, LOAD, NEXT] = [0x1004, 0x1008, 0x100c];
const PAIR = '0x1000 div r1\nstore [0x8000] via r1 <- r2\nload r3 <- [0x8000]';
const looped = (count, body) => `repeat ${count} {\n${body}\njump -> 0x1000\n}`;

describe('a violation', () => {
  test("between strangers creates a set, whose id is the load's PC folded", () => {
    // 0x1008 >> 2 is 0b1000_0000010, and its 7-bit pieces 8 and 2 give 10.
    const { rules, setsOf } = run(PAIR);
    expect([setsOf(STORE, LOAD), rules]).toEqual([[10, 10], { create: 1, join: 0, merge: 0, clear: 0 }]);
  });

  test.each([
    ['load', LOAD],
    ['store', STORE],
  ])('brings the other into the set of the %s', (_role, pc) => {
    const { rules, setsOf } = run(trained([[pc, 5]]) + PAIR);
    expect([setsOf(STORE, LOAD), rules]).toMatchObject([[5, 5], { create: 0, join: 1, merge: 0 }]);
  });

  test.each([
    [3, 9],
    [9, 3],
  ])('between sets %i and %i moves one member to the smaller id', (ofStore, ofLoad) => {
    const { rules, setsOf } = run(
      trained([
        [STORE, ofStore],
        [LOAD, ofLoad],
        [0x2000, 9],
      ]) + PAIR,
    );
    expect([setsOf(STORE, LOAD, 0x2000), rules]).toMatchObject([[3, 3, 9], { create: 0, join: 0, merge: 1 }]);
  });

  test('treats 0 as a set like any other', () => {
    expect(run(trained([[STORE, 0]]) + PAIR).setsOf(STORE, LOAD)).toEqual([0, 0]);
  });

  test('of several loads trains only the oldest', () => {
    expect(run(`${PAIR}\nload r4 <- [0x8000]`).setsOf(LOAD, NEXT)).toEqual([10, undefined]);
  });
});

describe('in a loop', () => {
  test('one violation is enough, and a load of other bytes is never held', () => {
    expect(run(looped(50, `${PAIR}\nload r4 <- [0x9000]`))).toMatchObject({
      violations: 1,
      falseDependences: 0,
    });
  });

  test('two readers of a store settle in one set after a violation each', () => {
    const { violations, rules, setsOf } = run(looped(50, `${PAIR}\nload r4 <- [0x8000]`));
    expect([violations, setsOf(STORE, LOAD, NEXT), rules]).toMatchObject([
      2,
      [10, 10, 10],
      { create: 1, join: 1 },
    ]);
  });

  test('each wipe of the SSIT costs another violation', () => {
    // 400 divides take a little over 8,000 cycles, and the window reaches about 1,000 cycles ahead.
    const result = run(looped(400, PAIR), { 'store-sets.clearEvery': 3000 });
    expect(result.at('store-sets.clear')).toEqual([3000, 6000]);
    expect([result.violations, result.rules.create]).toEqual([3, 3]);
  });

  test('an SSIT of one row holds every load', () => {
    const text = looped(50, `${PAIR}\nload r4 <- [0x9000]`);
    expect(run(text, { 'store-sets.ssit': 1 }).falseDependences).toBeGreaterThanOrEqual(49);
  });
});

describe('members of one set', () => {
  /** Every line of `body` is in set 1. Returns when its line n, from 1, was selected. */
  const issuesIn = (body, set = {}) => {
    const result = run(`table ssit[0].valid = 1\ntable ssit[0].ssid = 1\n${body.trim()}`, {
      'store-sets.ssit': 1,
      ...set,
    });
    return Object.assign((line) => result.at('issue', line + 2), { result });
  };

  test('a load waits for both halves of the last store, whatever its address', () => {
    for (const store of ['store [0x8000] via r1 <- r2', 'store [0x8000] <- r1']) {
      const issues = issuesIn(`div r1\n${store}\nload r3 <- [0x9000]`);
      expect([issues(3), issues.result.falseDependences]).toEqual([[31], 1]);
    }
  });

  test('stores issue in order, so the load waits for them all', () => {
    // 30 for the slow store, 31 for the next, and 32 for the load.
    const issues = issuesIn('div r1\nstore [0x8000] via r1\nstore [0x9000]\nload r3 <- [0x8000]');
    expect([issues(3), issues(4), issues.result.violations]).toEqual([[31], [32], 0]);
  });

  test('loads do not wait for each other, nor for a younger store', () => {
    const issues = issuesIn('div r1\nload r2 <- [0x8000] via r1\nload r3 <- [0x9000]\nstore [0xa000] via r1');
    expect(issues(3)).toEqual([10]);
  });

  test('a store that executes leaves a younger store in the LFST', () => {
    // The load is fetched at 16 and dispatched at 24, after line 2 has executed. Line 3 is selected at 30.
    const issues = issuesIn(`
      div r1
      store [0x9000]
      store [0x8000] via r1
      branch r9 not taken mispredict
      load r3 <- [0x8000]`);
    expect(issues(5)).toEqual([31]);
  });

  test('a squash rewinds the LFST to the last store that survives', () => {
    // Two wrong-path stores replace line 2 there, and are squashed at 16. The load is dispatched at 24.
    const issues = issuesIn(`
      div r1
      store [0x8000] via r1
      branch r9 -> 0x2000 taken mispredict
      wrong { repeat 2 { store [0x9000] } }
      0x2000 load r3 <- [0x8000]`);
    expect([issues(5), issues.result.violations]).toEqual([[31], 0]);
  });
});

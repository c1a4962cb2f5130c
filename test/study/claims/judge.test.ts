import { describe, expect, test } from 'vitest';
import { checkClaim, claimSchema, judge } from '../../../src/study/claims';
import { resultsOf } from './results';

function verdict(results, checks, rest = {}) {
  const claim = claimSchema.parse({ claim: 'It is so.', checks: [checks].flat(), ...rest });
  checkClaim(claim, results);
  return judge([claim], results)[0];
}

const ipc = (value) => (value === undefined ? undefined : { ipc: value, violationsPki: value });
/** Each machine's figures on the inputs in0, in1 and so on. */
const across = (machines) =>
  resultsOf(
    Object.entries(machines).flatMap(([name, values]) =>
      values.map((value, i) => [`in${i}`, name, ipc(value)]),
    ),
  );
const curve = (values, sizes = [16, 32, 64, 128]) =>
  resultsOf(
    [...values.map((value, i) => ['in0', 'a', ipc(value), { size: sizes[i] }]), ['in0', 'b', ipc(2)]],
    { size: sizes.slice(0, values.length) },
  );

test.each([
  [{ above: 'b' }, 1.01, 1],
  [{ above: 'b', by: 0.1 }, 1.1, 1.09],
  [{ above: 3 }, 3.1, 3],
  [{ below: 'b' }, 0.99, 1],
  [{ below: 'b', by: 0.1 }, 0.9, 0.91],
  [{ near: 'b', within: 0.03 }, 0.97, 0.96],
  [{ near: 'b', within: 0.03 }, 1.03, 1.04],
  [{ atMost: 'b' }, 1, 1.01],
  [{ atMost: 'b', times: 0.1 }, 0.1, 0.11],
  [{ atMost: 0 }, 0, 0.01],
  [{ atLeast: 'b' }, 1, 0.99],
  [{ atLeast: 'b', times: 10 }, 10, 9.9],
])('with b at 1, %j holds at %d, fails at %d, and is undecided without a run', (check, good, bad) => {
  const holds = (a) => verdict(across({ a: [a], b: [1] }), { of: 'a', ...check }).holds;
  expect([holds(good), holds(bad), holds(undefined)]).toEqual([true, false, null]);
});

test('nothing is neither a fraction nor a multiple of nothing, but is equal to it', () => {
  const holds = (check) => verdict(across({ a: [0], b: [0] }), { of: 'a', ...check }).holds;
  expect(holds({ atMost: 'b', times: 0.1 })).toBe(false);
  expect(holds({ atLeast: 'b', times: 10 })).toBe(false);
  expect(holds({ of: { machine: 'a', dividedBy: 'b' }, atMost: 0.1 })).toBe(false);
  expect([holds({ atMost: 'b' }), holds({ near: 'b', within: 0 })]).toEqual([true, true]);
});

describe('over several inputs', () => {
  const check = { of: 'a', above: 'b' };

  test.each([
    [[2, 2, 2, 2], { mean: true, every: true, most: true, some: true }],
    [[2, 2, 2, 0.01], { mean: false, every: false, most: true, some: true }],
    [[9, 9, 0.9, 0.9], { mean: true, every: false, most: false, some: true }],
    [[1, 1, 1, 1], { mean: false, every: false, most: false, some: false }],
    [[0.5, 2, 2, undefined], { mean: null, every: null, most: null, some: null }],
  ])('%j against 1 gives %j', (a, expected) => {
    const results = across({ a, b: [1, 1, 1, 1] });
    for (const [on, holds] of Object.entries(expected))
      expect(verdict(results, check, { on }).holds).toBe(holds);
  });

  test('the mean of IPC is geometric, and that of a rate arithmetic', () => {
    const results = across({ a: [1, 4] });
    expect(verdict(results, { of: 'a', near: 2, within: 1e-9 }).holds).toBe(true);
    expect(verdict(results, { of: 'a', near: 2.5, within: 1e-9, metric: 'violationsPki' }).holds).toBe(true);
  });

  test("a claim needs only its own inputs' runs, and a check may name others", () => {
    const results = across({ a: [2, 0.5, undefined], b: [1, 1, 1] });
    expect(verdict(results, check, { inputs: ['in0'] }).holds).toBe(true);
    expect(verdict(results, { ...check, inputs: ['in1'] }, { inputs: ['in0'] }).holds).toBe(false);
    const sides = { of: { machine: 'a', inputs: ['in0'] }, above: { machine: 'a', inputs: ['in1'] } };
    expect(verdict(results, sides).ours).toBe('IPC: a on in0 2 against a on in1 0.5 (4×).');
  });

  test('the verdict names the few inputs that go against it', () => {
    expect(verdict(across({ a: [2, 2, 0.25], b: [1, 1, 1] }), check, { on: 'most' }).ours).toBe(
      'IPC: a 1 against b 1 (0%), met on 2 of 3 inputs, not on in2.',
    );
  });
});

describe('a trend', () => {
  test.each([
    [[1, 2, 2, 3], {}, true],
    [[2, 2, 2, 2], {}, false],
    [[3, 2, 2, 1], {}, false],
    [[1, 2, 1.9, 4], {}, false],
    [[1, 2, 1.9, 4], { tolerance: 0.03 }, true],
    [[1, 4, 3.9, 3.8], { tolerance: 0.03 }, false],
    [[1, 1, 1, 1.1], { by: 0.05 }, true],
    [[1, 1, 1, 1.1], { by: 0.2 }, false],
    [[1, undefined, 2, 3], {}, null],
  ])('through %j with %j rises: %s', (values, margins, holds) => {
    expect(verdict(curve(values), { of: 'a', risesWith: 'size', ...margins }).holds).toBe(holds);
  });

  test.each([
    [[4, 2, 0, 0], true],
    [[0, 0, 0, 0], false],
    [[4, 3.5, 3, 2.5], false],
    [[4, 1, 2, 0], false],
    [[4, 2, undefined, 0], null],
  ])('through %j falls by half: %s', (values, holds) => {
    expect(verdict(curve(values), { of: 'a', fallsWith: 'size', by: 0.5 }).holds).toBe(holds);
  });

  test('goes by the size of the setting, not by the order of the study', () => {
    expect(verdict(curve([3, 1, 2], [64, 16, 32]), { of: 'a', risesWith: 'size' })).toMatchObject({
      holds: true,
      ours: 'IPC: a 1 → 2 → 3 as size goes from 16 to 64.',
    });
  });

  test('can be of the gap to a machine that lacks the setting', () => {
    const gap = { of: { machine: 'b', minus: 'a', dividedBy: 'b' }, fallsWith: 'size' };
    expect(verdict(curve([1, 1.5, 2]), gap)).toMatchObject({
      holds: true,
      ours: 'IPC: (b − a) / b 0.5 → 0.25 → 0 as size goes from 16 to 64.',
    });
  });
});

test('a comparison must hold at every point, unless it names one', () => {
  const results = curve([1, 3, 4]);
  expect(verdict(results, { of: 'a', above: 'b' })).toMatchObject({
    holds: false,
    ours: 'IPC: a 1 against b 2 (-50%) at size=16, met at 2 of 3 points.',
  });
  expect(verdict(results, { of: 'a', above: 'b' }, { at: { size: 32 } }).holds).toBe(true);
  const ends = { of: { machine: 'a', at: { size: 64 } }, above: { machine: 'a', at: { size: 16 } } };
  expect(verdict(results, ends).ours).toBe('IPC: a at size=64 4 against a at size=16 1 (4×).');
});

test('a claim holds only if all its checks do, and says which fails', () => {
  const checks = [
    { of: 'a', above: 'b' },
    { of: 'a', atMost: 1, metric: 'violationsPki' },
  ];
  expect(verdict(across({ a: [1.5], b: [1.2] }), checks, { paper: 'Much.', note: 'Why.' })).toEqual({
    claim: 'It is so.',
    paper: 'Much.',
    ours: 'IPC: a 1.5 against b 1.2 (+25%); violationsPki: a 1.5 against a bound of 1, which fails.',
    holds: false,
    note: 'Why.',
  });
});

test('an undecided claim says what it lacks', () => {
  const results = resultsOf([
    ['in0', 'a', { 'readsPki.ssit': 5 }],
    ['in0', 'b', undefined],
  ]);
  const ours = (of, metric) => verdict(results, { of, metric, above: 0 }).ours;
  expect(ours('a', 'readsPki.ssti')).toBe(
    'Undecided: a on in0 has no readsPki.ssti; did you mean "readsPki.ssit"?',
  );
  expect(ours('b', 'ipc')).toBe('Undecided: b on in0 has not run.');
  results.rows[1].failure = { cause: 'input', message: 'no such file' };
  expect(ours('b', 'ipc')).toBe('Undecided: b on in0 failed.');
});

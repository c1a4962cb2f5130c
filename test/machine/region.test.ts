import { expect, test } from 'vitest';
import { simulate } from '../simulation';

/** Link n of the chain, from 1, commits at 14 + n. */
const CHAIN = 'repeat 100 { alu r1 <- r1 }';
const VIOLATING = 'repeat 100 {\ndiv r1\nstore [0x8000] via r1\nload r2 <- [0x8000]\n}';

test.each([
  [{ max: 30 }, 30, 14 + 30],
  [{ skip: 60 }, 40, 14 + 40],
  [{ warmup: 60 }, 40, 40],
  [{ skip: 10, warmup: 20, max: 30 }, 30, 30],
  [{ max: 100 }, 100, 114],
])('%j counts %i instructions in %i cycles', (region, instructions, cycles) => {
  expect(simulate(CHAIN, region)).toMatchObject({ instructions, cycles, warnings: [] });
});

test('a warm-up trains the predictors, and a skip does not', () => {
  expect([
    simulate(VIOLATING, { warmup: 30 }).violations,
    simulate(VIOLATING, { skip: 30 }).violations,
  ]).toEqual([0, 1]);
});

test('a region counts instructions, and never splits one', () => {
  const result = simulate('repeat 10 {\nload tmp0 <- [0x8000]\n+ alu r1 <- tmp0\n}', { skip: 3, max: 4 });
  expect(result).toMatchObject({ instructions: 4, microOps: 8, loads: 4 });
});

test('a skip may cross chunks of the input', () => {
  expect(simulate('repeat 20000 { nop }\nload r1 <- [0x8000]', { skip: 20_000 })).toMatchObject({
    instructions: 1,
    cycles: 19,
  });
});

test('the checker accepts a load of what a skipped store wrote', () => {
  const text = 'memory [0x8000] = 1\nstore [0x8000] = 2\nload r1 <- [0x8000] = 2';
  expect(simulate(text, { skip: 1 })).toMatchObject({ checkedLoads: 1, violations: 0 });
});

test('a run may end on a mispredicted branch, or on a load that is fetched again', () => {
  expect(simulate('branch r1 not taken mispredict\nwrong alu r2\nnop', { max: 1 })).toMatchObject({
    instructions: 1,
    branchMispredictions: 1,
  });
  expect(simulate(VIOLATING, { max: 3 })).toMatchObject({ instructions: 3, violations: 1, cycles: 52 });
});

test('a trace that is too short ends early, and says so', () => {
  expect(simulate(CHAIN, { skip: 90, max: 50 })).toMatchObject({
    instructions: 10,
    warnings: [expect.stringMatching(/only 100 instructions.* 10 of the 50/)],
  });
});

test.each([{ skip: 100 }, { warmup: 500 }, { skip: 60, warmup: 40 }])(
  '%j leaves nothing, which is an error',
  (region) => {
    expect(() => simulate(CHAIN, region)).toThrow('only 100 instructions, so none is left');
  },
);

test('expectations are not judged on a part of the trace', () => {
  expect(simulate(`expect instructions == 100\n${CHAIN}`, { max: 10 })).toMatchObject({
    expectations: [],
    warnings: [expect.stringContaining('not checked')],
  });
});

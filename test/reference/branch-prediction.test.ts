import { expect, test } from 'vitest';
import { resultOf } from '../cli/process';
import { FP, INT, sample } from './samples';

test.each([
  [INT, 128_874, 264],
  [FP, 111_265, 1140],
])(
  "on %s tage mispredicts at most twice as often as the championship's TAGE-SC-L",
  (name, branches, champion) => {
    const { conditionalBranches, conditionalMispredictions } = resultOf(sample(name), '--use', 'tage');
    expect(conditionalBranches).toBe(branches);
    expect(conditionalMispredictions).toBeGreaterThan(0);
    expect(conditionalMispredictions).toBeLessThanOrEqual(2 * champion);
  },
);

test('perfect-branch mispredicts nothing, targets included', () => {
  expect(resultOf(sample(INT), '--use', 'perfect-branch')).toMatchObject({
    branches: 181_877,
    branchMispredictions: 0,
  });
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { topDown } from '../../src/machine/shares';
import { simulate } from '../simulation';
import { COMBINATIONS, SMALL_TABLES, randomSettings, randomTrace } from './random-traces';

const sum = (numbers) => numbers.reduce((one, other) => one + other, 0);

it('every slot has one cause, and every retired prediction one outcome', () => {
  const property = fc.property(
    randomTrace,
    fc.constantFrom(...COMBINATIONS),
    randomSettings,
    (text, use, set) => {
      const result = simulate(text, { use, set: { ...SMALL_TABLES, ...set } });
      const shares = topDown(result);
      expect(sum(shares.map(({ count }) => count))).toBe(result.cycles * result.machine.dispatchWidth);
      expect(sum(shares.map(({ percent }) => Math.round(percent * 10)))).toBe(1000);
      expect(result.directionRight + result.directionMissed).toBe(result.conditionalBranches);
      expect(result.dependenceMissed).toBeLessThanOrEqual(result.storeLoadViolations);
      expect(result.dependenceMissed > 0).toBe(result.storeLoadViolations > 0);
    },
  );
  fc.assert(property, { numRuns: 60, seed: 1 });
});

it.each([
  ['retiring', 'repeat 1000 { nop }'],
  ['front end', 'repeat 500 { 0x1000 jump -> 0x1000 }'],
  ['mispredictions', 'repeat 100 { 0x1000 branch -> 0x1000 taken mispredict }'],
  [
    'violations',
    'use blind\nrepeat 100 as i {\n0x1000 mul r1 <- r5\nstore [0x8000 + 8*i]:8 via r1\nload r5 <- [0x8000 + 8*i]:8\n}',
  ],
  ['memory', 'repeat 100 as i { 0x1000 load r1 <- [0x8000 + 64*i] via r1 miss }'],
  ['core', 'repeat 100 { 0x1000 div r1 <- r1 }'],
])('most slots go to %s', (label, text) => {
  expect(topDown(simulate(text)).find((share) => share.label === label).percent).toBeGreaterThan(60);
});

it('a load is right, held in vain or missed', () => {
  const pairs = [0, 8, 8, 0].map(
    (offset) => `0x1000 div r1 <- r1\nstore [0x8000]:8 via r1\nload r5 <- [${0x8000 + offset}]:8\n`,
  );
  expect(simulate(pairs.join(''))).toMatchObject({
    dependenceMissed: 1,
    dependenceFalse: 2,
    dependenceRight: 1,
  });
});

it('returns and conditional branches are judged apart', () => {
  const text =
    '0x1000 call -> 0x2000\n0x2000 return -> 0x1004\n0x1004 return -> 0x5000\n0x5000 branch -> 0x6000 taken mispredict\n0x6000 nop\n';
  expect(simulate(text)).toMatchObject({
    targetRight: 1,
    targetMissed: 1,
    directionRight: 0,
    directionMissed: 1,
  });
});

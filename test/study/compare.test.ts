import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PC_EVENTS, differenceOf } from '../../src/study/compare';

const NAMES = ['cycles', ...PC_EVENTS];
const at = (pc, cycles) => ({ ...Object.fromEntries(PC_EVENTS.map((name) => [name, 0])), pc, cycles });

test('the PCs that differ most in either direction come first, and those that agree are never listed', () => {
  const baseline = [at('same', 900), at('slower', 10), at('faster', 50), at('gone', 5)];
  const rival = [at('same', 900), at('slower', 30), at('faster', 10), at('new', 7)];
  const { pcs, rest } = differenceOf(baseline, rival, 10);
  expect(pcs.map(({ pc, difference }) => `${pc} ${difference}`)).toEqual([
    'faster -40',
    'slower 20',
    'new 7',
    'gone -5',
  ]);
  expect(rest).toMatchObject({ pcs: 1, cycles: [900, 900], difference: 0 });
});

test('the listed PCs and the rest add up to the totals of both machines', () => {
  const counts = fc.record({
    pc: fc.nat(12).map(String),
    ...Object.fromEntries(NAMES.map((name) => [name, fc.nat(50)])),
  });
  const profile = fc.uniqueArray(counts, { selector: ({ pc }) => pc });
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  fc.assert(
    fc.property(profile, profile, fc.nat(15), (baseline, rival, top) => {
      const { pcs, rest, total } = differenceOf(baseline, rival, top);
      expect(pcs.length).toBeLessThanOrEqual(top);
      expect(sum([...pcs, rest].map(({ difference }) => difference))).toBe(total.difference);
      for (const name of NAMES) {
        const expected = [baseline, rival].map((side) => sum(side.map((one) => one[name])));
        expect(total[name]).toEqual(expected);
        expect([0, 1].map((side) => sum([...pcs, rest].map((one) => one[name][side])))).toEqual(expected);
      }
    }),
  );
});

import { describe, expect, test } from 'vitest';
import { parseQuantity } from '../../src/machine/quantity';
import { simulate } from '../simulation';

const machineOf = (set, use = []) => simulate('nop', { set, use }).machine;

describe('a quantity', () => {
  test.each([
    ['1_000', 1000],
    ['1,234,567', 1_234_567],
    [' 0x4B ', 75],
    ['1e6', 1_000_000],
    ['1.1M', 1_100_000],
    ['32k', 32_000],
    ['32 KB', 32_768],
    ['1.5MiB', 1_572_864],
  ])('%j is %i', (text, value) => expect(parseQuantity(text)).toBe(value));

  test.each(['', 'k', '1.5', '1,5M', '0,500', '1234,567', '1,0000', '12 34', '1e30', 'Infinity', '0x'])(
    '%j is refused',
    (text) => expect(parseQuantity(text)).toBeUndefined(),
  );
});

test('ids, keys and values are read in any letter case', () => {
  expect(machineOf({ ROB: '64', memorymodel: 'Weak', splitStores: 'OFF' }, ['Blind'])).toMatchObject({
    dependence: 'blind',
    rob: 64,
    memoryModel: 'weak',
    splitStores: false,
  });
});

test('a stage without a width of its own follows `width`', () => {
  expect(machineOf({ fetchWidth: 8, width: 4 })).toMatchObject({
    fetchWidth: 8,
    issueWidth: 4,
    'ports.alu': 4,
  });
});

test('a setting of a mechanism that is not in use gets a warning', () => {
  expect(simulate('nop', { set: { 'store-sets.ssit': 64 }, use: ['blind'] }).warnings).toEqual([
    expect.stringContaining('store-sets.ssit has no effect'),
  ]);
});

test.each([
  [{ rbo: 1 }, 'did you mean "rob"?'],
  [{ ql: 1 }, 'did you mean "lq"?'],
  [{ ssit: 64 }, 'did you mean "store-sets.ssit" or "store-sets-no-merge.ssit"?'],
  [{ size: 64 }, 'did you mean "l1i.size", "l1d.size", "l2.size", or "llc.size"?'],
  [{ l2: { size: 64 } }, 'did you mean "l2.size", '],
  [{ dependence: 'blind' }, 'that is a slot, which "use" fills with one of store-sets, blind'],
  [{ blind: true }, 'that is a mechanism'],
  [{ constructor: 1 }, 'unknown setting "constructor"'],
  [{ rob: 1.5 }, 'rob must be a whole number from 1 to 16384, not 1.5'],
  [{ rob: [64] }, 'not [64]'],
  [{ 'store-sets.ssit': 1000 }, 'must be a power of two'],
  [{ memoryModel: 'sc' }, 'must be one of tso, weak, not "sc"'],
  [{ checker: 'maybe' }, 'must be true or false'],
  [{ 'l1d.size': '32KB' }, 'must be a multiple of l1d.ways'],
])('%j is refused with advice', (set, advice) => expect(() => machineOf(set)).toThrow(advice));

test('a setting given as a mechanism is recognised', () => {
  expect(() => machineOf({}, ['rob=64'])).toThrow('that is a setting');
});

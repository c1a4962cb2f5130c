import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, isTrue, namesIn, parseExpression } from '../../src/language/expression';
import { InputError } from '../../src/trace/input-error';
import { refusal } from './decode';

const scopeOf = (members) => new Map(Object.entries(members));
const scope = scopeOf({
  cycle: 40,
  ipc: 1.5,
  pc: 0xffffffc00041bf11n,
  load: scopeOf({ cause: 'snoop', forwarded: true }),
  stats: scopeOf({ falseDependences: 2 }),
  ssit: scopeOf({ 12: scopeOf({ ssid: 3 }) }),
});
const valueOf = (text) => evaluate(parseExpression(text, { file: 'f', line: 2, column: 8 }), scope);

test.each([
  ['1 + 2 * 3', 7n],
  ['2 ** 3 ** 2', 512n],
  ['pc + 1', 0xffffffc00041bf12n],
  ['pc == 0XFFFF_FFC0_0041_BF10', false],
  ['pc & 3 == 1', true],
  ['~0b101 & 0xf', 10n],
  ['7 / 2', 3.5],
  ['floor(7 / 2) + abs(-1) + min(1, 2) + max(1, 2)', 7n],
  ['ipc * 2', 3n],
  ['ipc > 1.25 && ipc < 2', true],
  ['1 / 4 == .25', true],
  ['cycle == 40', true],
  ['ssit[0xc].ssid', 3],
  ['ssit[cycle / 4 + 2].ssid', 3],
  ['load.cause == "snoop"', true],
  ['load.forwarded == 1', true],
  ['STATS.falsedependences', 2],
  ['cycle > 50 ? missing : 1', 1n],
  ['false && missing', false],
  ['!0 || missing', true],
])('%s is %s', (text, value) => {
  expect(valueOf(text)).toBe(value);
});

test.each([
  ['1 + cylce', 'f:2:12: unknown name "cylce"; did you mean "cycle"?'],
  ['load.case', 'f:2:13: unknown name "case" in load; did you mean "cause"?'],
  ['ssit[13]', 'ssit has no entry 13'],
  ['load > 1', 'load is not a single value; it has cause, forwarded'],
  ['1 % 0', 'division by zero'],
  ['ipc & 1', '"&" needs whole numbers, not 1.5'],
  ['1 < 2 < 3', 'comparisons do not chain'],
  ['1 << 1e9', 'a shift must be by 0 to 1024 bits'],
  ['9 ** 9 ** 9', 'the power is too large'],
  ['cycle = 1', 'f:2:14: unexpected "="; did you mean "=="?'],
  ['cycle => 1', 'did you mean ">="?'],
  ['cycle and pc', 'did you mean "&&"?'],
  ['', 'expected an expression'],
  [`${'('.repeat(50_000)}1`, 'nested too deeply'],
])('a faulty expression is refused with its cause (%#)', (text, message) => {
  expect(refusal(() => valueOf(text)).message).toContain(message);
});

test.each([
  'process.exit(1)',
  'load.constructor',
  'load.__proto__',
  'load.cause.length',
  'this',
  'eval("1")',
])('%s reaches nothing outside the scope', (text) => {
  expect(() => valueOf(text)).toThrow(InputError);
});

test('zero, false and empty text are untrue', () => {
  expect([0n, 0, false, '', 1n, 0.5, 'a'].map(isTrue)).toEqual([
    false,
    false,
    false,
    false,
    true,
    true,
    true,
  ]);
});

test('the names of an expression leave out members and functions', () => {
  expect(namesIn(parseExpression('max(a.b, t[i].c) + a.d'))).toEqual(['a', 't', 'i']);
});

test('any jumble of tokens gives a value or an input error', () => {
  const token = fc.constantFrom(
    ...'0 1 .5 1e308 ipc ssit load max floor "a" ( ) [ ] , . ?. ? : - ~ ! / % ** << == < && ;'.split(' '),
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 7 }), (tokens) => {
      let value;
      try {
        value = valueOf(tokens.join(' '));
      } catch (error) {
        return error instanceof InputError;
      }
      return value !== undefined;
    }),
    { seed: 4, numRuns: 20_000 },
  );
});

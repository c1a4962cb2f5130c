import { describe, expect, test } from 'vitest';
import { diagnose } from '../../src/language/diagnose';
import { checkDirectives } from '../../src/machine/check-directives';
import { simulate } from '../simulation';

function underlined(text) {
  const { preamble, expectations } = diagnose(text, 'test');
  return checkDirectives(preamble, expectations).map(({ place, reason }) => `${place.line}: ${reason}`);
}

describe('the editor', () => {
  test('finds nothing in sound directives', () => {
    const text =
      'use tournament\nset rob=8\ntable localHistory[3].history = 5\nexpect cycles / loads > ssit[1].ssid';
    expect(underlined(text)).toEqual([]);
  });

  test('passes over an index that only a run can give, but not a name that reads like such an error', () => {
    expect(underlined('expect ssit[cycles - 1].ssid == ssit[8 / cycles].ssid')).toEqual([]);
    expect(underlined('expect zeroes == 0')).toEqual([expect.stringContaining('unknown name "zeroes"')]);
  });

  test('finds each unknown mechanism and setting', () => {
    expect(underlined('use blidn\nset rbo=1')).toEqual([
      '1: unknown mechanism "blidn"; did you mean "blind"?',
      '2: unknown setting "rbo"; did you mean "rob"?',
    ]);
  });

  test('finds each faulty table line, and the expectations after them', () => {
    const text = `table sist[0].ssid = 1
      table ssit[4096].ssid = 1
      table ssit[0].ssid = 128
      table ssit[0].member = 1
      expect violatoins == 0`;
    expect(underlined(text)).toEqual([
      '1: this machine has no table "sist"; did you mean "ssit"?',
      '2: ssit has rows 0 to 4095, not 4096',
      '3: 128 does not fit the 7-bit field ssit.ssid',
      '4: ssit has no field "member" to set; it has valid, ssid',
      '5: unknown name "violatoins"; did you mean "violations"?',
    ]);
  });
});

describe('a run', () => {
  const TEXT = 'table ssit[12].valid = 1\ntable ssit[12].ssid = 3\nnop\n';

  test('starts from the table lines, and lets expectations read tables and counters', () => {
    expect(
      simulate(`${TEXT}expect ssit[12].ssid == 3\nexpect stats.cycles == 10\nexpect cycles < 10`)
        .expectations,
    ).toMatchObject([{ passed: true }, { passed: true }, { passed: false, values: { cycles: 10 } }]);
  });

  test('warns once of a table whose mechanism was replaced', () => {
    expect(simulate(TEXT, { use: ['blind'] }).warnings).toEqual([
      expect.stringMatching(/:1:\d+: this machine has no table "ssit"/),
    ]);
  });
});

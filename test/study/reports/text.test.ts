import { expect, test } from 'vitest';
import { describeResults } from '../../../src/study/reports';
import { FAILED, cellOf, resultsOf } from '../specimens';

test('the table is aligned, wide letters too, and ends with the means', () => {
  const cells = [
    cellOf('a', 'blind', 2000),
    cellOf('a', 'sets', 1000, { ssit: 64 }),
    cellOf('日本語', 'blind', 8000),
    cellOf('日本語', 'sets', 1000, { ssit: 64 }),
  ];
  expect(describeResults(resultsOf(cells)).split('\n').slice(0, 8)).toEqual([
    'Input   Machine  ssit    IPC  Speedup  Violations  False deps  Replays  Storage',
    'a       blind       -  0.500    1.000        0.00        0.00     0.00        0',
    '        sets       64  1.000    2.000        0.00        0.00     0.00        0',
    '日本語  blind       -  0.125    1.000        0.00        0.00     0.00        0',
    '        sets       64  1.000    8.000        0.00        0.00     0.00        0',
    '',
    'mean    blind       -  0.250    1.000        0.00        0.00     0.00        0',
    '        sets       64  1.000    4.000        0.00        0.00     0.00        0',
  ]);
});

test('it names the failed runs, counts the missing ones, and gives the verdicts', () => {
  const claims = [{ claim: 'm is fast', paper: 'very', ours: 'IPC 1', holds: false, note: 'Too short.' }];
  const text = describeResults(
    resultsOf([cellOf('a', 'm', 1000), cellOf('b', 'm', FAILED), cellOf('c', 'm', undefined)], { claims }),
  );
  expect(text).toContain('mean of 1 of 3');
  expect(text).toContain('1 run failed:\n  b on m\n    no such file\n1 run has no result yet.');
  expect(text).toContain('Claim does not hold: m is fast\n  Paper: very\n  Here: IPC 1\n  Note: Too short.');
});

test('control characters are spelled out wherever they stand', () => {
  const name = 'a\x1b[2J\r\x9b\u202e';
  const failed = { failure: { cause: 'input', message: name } };
  const claims = [{ claim: name, paper: name, ours: name, note: name, holds: true }];
  const text = describeResults(resultsOf([cellOf(name, name, failed, { [name]: name })], { claims }));
  expect(text).toContain('a\\x1b[2J\\x0d\\x9b\\u202e');
  expect(text).toMatch(/^[ -~\n]*$/);
});

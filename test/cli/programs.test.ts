import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile } from '../adapter/client';
import { complaintOf, misspec, resultOf } from './process';

const HISTOGRAM = join(__dirname, '../../examples/programs/histogram.elf');

test("a program's output comes before the summary, or in the JSON", () => {
  const { status, stdout } = misspec('run', HISTOGRAM, '--skip', '110k');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^524409\n\n.*histogram\.elf \(RISC-V program\)[^]*exited with status 0/);
  expect(resultOf(HISTOGRAM, '--skip', '110k')).toMatchObject({ stdout: '524409\n', exitCode: 0 });
});

test("what follows -- is the program's, even if it looks like a flag", () => {
  expect(resultOf(HISTOGRAM, '--max', '100', '--', '--max', '5', 'x.mtrace').instructions).toBe(100);
});

test('a program converts to a trace with the same counts', () => {
  const output = scratchFile('histogram.mtrace');
  expect(misspec('convert', HISTOGRAM, output, '--max', '20k').status).toBe(0);
  const { instructions, loads, stores, branches } = resultOf(HISTOGRAM, '--max', '20k');
  expect(resultOf(output)).toMatchObject({ instructions, loads, stores, branches });
});

test('only a program can skip to a symbol', () => {
  const trace = scratchFile('one.mtrace', 'nop\n');
  expect(complaintOf('run', trace, '--skip', 'main')).toContain('a trace has no symbols');
});

test('an expect line that cannot be evaluated costs no results', () => {
  const trace = scratchFile('typo.mtrace', 'nop\nexpect violatoins == 0\n');
  const { status, stdout, stderr } = misspec('run', trace);
  expect([status, stdout.includes('Instructions')]).toEqual([2, true]);
  expect(stderr).toMatch(/typo\.mtrace:2:8: .*did you mean "violations"/);
});

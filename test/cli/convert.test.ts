import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openLog } from '../formats/timeline/logs';
import { EXAMPLES } from '../riscv/example-programs';
import { fileOf, temporaryFolder } from '../formats/trace-files';
import { complaintOf, misspec, resultOf } from './process';

const TEXT = `use blind
repeat 10 as i {
  div r1
  store [0xffffffc00041bf11 + i]:1 via r1 <- r2
  load r3 <- [0xffffffc00041bf11 + i]:1
}
expect violations == 10`;

function convert(...flags) {
  const [input, output] = [fileOf(TEXT), join(temporaryFolder(), 'out.mtrace')];
  return {
    ...misspec('convert', input, output, ...flags),
    input,
    output,
    text: readFileSync(output, 'utf8'),
  };
}

test('the text has exact addresses, and runs to the same result', () => {
  const { status, stdout, stderr, input, output, text } = convert();
  expect([status, stdout, stderr]).toEqual([0, '', `Wrote 30 instructions to ${output}\n`]);
  expect(text).toContain('[0xffffffc00041bf11]:1');
  expect(resultOf(output)).toMatchObject({
    cycles: resultOf(input).cycles,
    violations: 10,
    expectations: [{ passed: true }],
  });
});

test('--max cuts the trace short, and says that the expectations are gone', () => {
  const { output, stderr } = convert('--max', '4');
  expect(resultOf(output)).toMatchObject({ instructions: 4, expectations: [] });
  expect(stderr).toContain('expect lines were left out');
});

test('--max beyond the trace says so', () => {
  expect(convert('--max', '1k').stderr).toContain('only 30 of the 1,000 instructions');
});

test.each(['real.champsimtrace.xz', 'real_trace.GZ', 'run.kanata.gz'])(
  '%s is not overwritten with text',
  (name) => {
    const output = fileOf('precious', name);
    expect(complaintOf('convert', fileOf(TEXT), output)).toContain('the output is .mtrace text');
    expect(readFileSync(output, 'utf8')).toBe('precious');
  },
);

test('a bad input leaves an earlier output as it was', () => {
  const output = fileOf('nop', 'out.mtrace');
  expect(complaintOf('convert', fileOf('repeat 20000 { nop }\nlaod r1'), output)).toContain(':2:1:');
  expect(readFileSync(output, 'utf8')).toBe('nop');
});

test('an option of a run is refused where nothing runs', () => {
  const output = join(temporaryFolder(), 'out.mtrace');
  expect(complaintOf('convert', fileOf(TEXT), output, '--skip', '3')).toContain('--skip needs a run');
});

test.each([
  ['run.kanata', 'Kanata'],
  ['RUN.O3PipeView', 'O3PipeView'],
])('%s is a log of the run that the same options give', async (name, format) => {
  const output = join(temporaryFolder(), name);
  const input = join(EXAMPLES, 'histogram.elf');
  const flags = ['--use', 'blind', '--set', 'rob=32', '--skip', 'main', '--max', '2k'];
  const { cycles } = resultOf(input, ...flags);
  expect(misspec('convert', input, output, ...flags)).toMatchObject({ status: 0, stdout: '' });
  const log = await openLog(output);
  expect(log.format).toBe(format);
  expect(log.overview().samples.at(-1)).toMatchObject({ cycle: cycles, retired: 2000 });
});

test('a log starts at the first instruction after the warm-up', async () => {
  const output = join(temporaryFolder(), 'run.kanata');
  const input = fileOf(TEXT.replace('repeat 10', 'repeat 1000'));
  const { stderr } = misspec('convert', input, output, '--warmup', '2000', '--max', '10');
  expect(stderr).toMatch(/Wrote 10 instructions in \d+ cycles to /);
  const log = await openLog(output);
  const retired = log.rows(0, 10_000).filter(({ fate }) => fate === 'retired');
  expect(retired.map(({ instruction }) => instruction - 2000)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect([retired[0].row, log.overview().warnings]).toEqual([0, []]);
});

test.each([
  ['a fault far into the input', 'repeat 20000 { nop }\nlaod r1', [], ':2:1:'],
  ['an empty region', TEXT, ['--skip', '100'], 'none is left'],
  ['a limit of nothing', TEXT, ['--max', '0'], 'at least one instruction'],
])('%s leaves an earlier log as it was', (_name, text, flags, cause) => {
  const output = fileOf('precious', 'run.kanata');
  expect(complaintOf('convert', fileOf(text), output, ...flags)).toContain(cause);
  expect([readFileSync(output, 'utf8'), readdirSync(dirname(output))]).toEqual(['precious', ['run.kanata']]);
});

test('a log does not overwrite its own input', () => {
  const path = fileOf(TEXT, 'trace.kanata');
  expect(complaintOf('convert', path, path)).toContain('this is the input');
});

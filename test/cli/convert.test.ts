import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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

test.each(['real.champsimtrace.xz', 'real_trace.GZ', 'run.kanata'])(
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

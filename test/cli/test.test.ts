import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFiles } from '../plugins/files';
import { complaintOf, misspec } from './process';

const folderOf = (files) => dirname(scratchFiles(files));

const MIXED = {
  'a.mtrace': 'one: nop\nexpect one.count == 1',
  'deep/b.MTRACE': 'nop\nexpect instructions == 1\nexpect instructions == 2',
  'deep/c.mtrace': 'laod r1\nexpect true',
  'no-test.mtrace': 'repeat 100000 { nop }',
  'node_modules/d.mtrace': 'nop\nexpect false',
};

test('a folder gives its traces that expect something, and one that is bad does not end the rest', () => {
  const folder = folderOf(MIXED);
  const { status, stdout } = misspec('test', folder, join(folder, 'a.mtrace'));
  expect(status).toBe(2);
  expect(stdout.replaceAll(`${folder}/`, '')).toMatchInlineSnapshot(`
    "ok      a.mtrace
    FAILED  deep/b.MTRACE
            deep/b.MTRACE:3: expected instructions == 2, but instructions is 1
    FAILED  deep/c.mtrace
            deep/c.mtrace:1:1: unknown operation "laod"; did you mean "load"?

    1 passed, 2 failed
    "
  `);
});

test('--json gives a line for each file, with the places', () => {
  const { stdout } = misspec('test', '--json', folderOf(MIXED));
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { passed: true },
    {
      passed: false,
      expectations: [
        { line: 2, passed: true },
        { line: 3, values: { instructions: 1 } },
      ],
    },
    { passed: false, error: { line: 1, column: 1, message: expect.stringContaining('"laod"') } },
  ]);
});

test.each([
  ['nop\nexpect true', 0],
  ['nop\nexpect false', 1],
  ['nop', 2],
  [
    'use blind\nset lq-search.enabled=false\ndiv r1\nstore [0x8000] via r1\nload r2 <- [0x8000]\nexpect true',
    3,
  ],
])('%j ends with status %i', (text, status) =>
  expect(misspec('test', scratchFiles({ 'a.mtrace': text })).status).toBe(status),
);

test('a trace in a folder runs from its start, however late its expect line comes', () => {
  const folder = folderOf({ 'a.mtrace': 'repeat 100000 { 0x1000 nop }\nexpect instructions == 100000' });
  expect(misspec('test', folder).stdout).toContain('1 passed, 0 failed');
});

test('a folder without a test is no success', () => {
  expect(complaintOf('test', folderOf({ 'a.mtrace': 'nop' }))).toContain('has an "expect" line');
});

test('a conversion keeps an expect line that needs a label, as a comment', () => {
  const input = scratchFiles({
    'a.mtrace': 'repeat 2 { one: nop }\nexpect one.count == 2\nexpect instructions == 2',
  });
  const output = join(dirname(input), 'b.mtrace');
  misspec('convert', input, output);
  expect(readFileSync(output, 'utf8')).toMatch(/^#.*expect one\.count == 2$/m);
  expect(misspec('test', output).status).toBe(0);
});

test('a link that leads in a circle is refused with the cause', () => {
  const link = join(folderOf(MIXED), 'loop.mtrace');
  symlinkSync('loop.mtrace', link);
  const { status, stdout } = misspec('test', link);
  expect(status).toBe(2);
  expect(stdout).toContain('loop.mtrace: the symbolic links form a loop');
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { keysOf, readReport } from '../../../src/extension/testing/report';
import { misspec } from '../../cli/process';
import { pluginText } from '../../machine/plugin-text';

const folder = mkdtempSync(join(tmpdir(), 'misspec-report-'));
afterAll(() => rmSync(folder, { recursive: true }));

function reportOn(trace, plugin) {
  const [file, offer] = [join(folder, 'a.mtrace'), join(folder, 'bold.ts')];
  writeFileSync(file, trace);
  writeFileSync(offer, plugin);
  const { stdout, stderr } = misspec('test', '--json', '--offer', offer, file);
  return readReport(stdout, stderr.trim());
}

test('what a plugin prints is told apart from the report', () => {
  const { report, printed } = reportOn(
    'use bold\nnop\nexpect loads == 1',
    `console.log('{}');${pluginText('bold')}`,
  );
  expect(printed).toEqual(['{}']);
  expect(report.expectations).toMatchObject([
    { line: 3, passed: false, message: expect.stringMatching(/loads is 0/) },
  ]);
});

test('a plugin that does not load is the error of the test', () => {
  const { report } = reportOn('nop\nexpect true', 'throw new Error("not yet")');
  expect(report).toMatchObject({ passed: false, error: { message: expect.stringMatching(/not yet/) } });
});

test('equal expectations get keys of their own', () => {
  expect(keysOf(['a', 'b', 'a'])).toEqual(['1 a', '1 b', '2 a']);
});

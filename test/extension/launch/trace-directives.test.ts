import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import {
  LONGEST_READ_WHOLE,
  directivesIn,
  directivesOfFile,
} from '../../../src/extension/launch/trace-directives';

const folder = mkdtempSync(join(tmpdir(), 'misspec-directives-'));
afterAll(() => rmSync(folder, { recursive: true }));

const expectations = (found) => found.expect.map(({ text, place }) => [place.line, text]);
function ofFile(content) {
  writeFileSync(join(folder, 'a.mtrace'), content);
  return directivesOfFile(join(folder, 'a.mtrace'));
}

test('an expect line is found wherever the language allows one, and not in a comment or a label', () => {
  const text = '# expect no\nexpect: nop\nEXPECT loads == 0 # why\rrepeat 2 { expect cycles > 1 }\r\n';
  expect(expectations(directivesIn(text, 'a'))).toEqual([
    [3, 'loads == 0'],
    [4, 'cycles > 1'],
  ]);
});

test('a malformed expect line still makes a test', () => {
  expect(expectations(directivesIn('use\nexpect cycles <', 'a'))).toEqual([[2, 'cycles <']]);
});

test('a file in UTF-16 reads the same', async () => {
  const found = await ofFile(Buffer.from('\ufeffuse blind\nset rob=8\nexpect true', 'utf16le'));
  expect(found).toMatchObject({ use: [{ id: 'blind' }], set: [{ key: 'rob', value: '8' }] });
  expect(expectations(found)).toEqual([[3, 'true']]);
});

test('of a long file only the ends are read, and the lines of the last are not numbered', async () => {
  const filler = 'nop\n'.repeat(LONGEST_READ_WHOLE / 4);
  const found = await ofFile(`expect 1\n${filler}expect 2\n${filler}expect 3\n`);
  expect(expectations(found)).toEqual([
    [1, '1'],
    [undefined, '3'],
  ]);
});

test("an executable's strings are no directives", async () => {
  expect((await ofFile('\x7fELF\0\nuse with care\n')).use).toEqual([]);
});

test('a missing file and a folder have no lines', async () => {
  for (const path of [join(folder, 'gone.mtrace'), folder])
    expect(await directivesOfFile(path)).toEqual({ use: [], set: [], expect: [] });
});

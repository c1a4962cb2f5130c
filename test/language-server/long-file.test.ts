import { expect, test } from 'vitest';
import { connect, range, uri } from './client';

const LINES = 1_000_000;
const body = '0x401000  load    r5 <- [0x7ffc8000]:8 via r6\n'.repeat(LINES - 3);
const TEXT = `first: nop\n${body}jump -> first\nlaod`;
const lastLine = LINES - 1;

/** Checks start in the order of the changes, so once a later, short text has its answer, the long one's has begun. */
const checkHasBegun = ({ diagnosticsAfter }) =>
  diagnosticsAfter('didOpen', {
    textDocument: { uri: 'untitled:short', languageId: 'mtrace', version: 1, text: 'nop' },
  });
const versionsChecked = ({ published }) =>
  published.filter((one) => one.uri === uri).map(({ version }) => version);

test(
  'hover and completion are answered while a million lines are being checked',
  { timeout: 120_000 },
  async () => {
    const editor = await connect();
    const diagnostics = editor.open(TEXT);
    await checkHasBegun(editor);
    const position = { line: LINES / 2, character: 12 };
    expect((await editor.ask('hover', { position })).contents.value).toContain('Reads memory');
    expect((await editor.ask('completion', { position })).items[0].label).toBe('load');
    expect(versionsChecked(editor)).toEqual([]);
    expect(await diagnostics).toMatchObject([{ range: range(lastLine, 0, 4) }]);

    const use = { position: { line: lastLine - 1, character: 9 } };
    expect(await editor.ask('definition', use)).toEqual({ uri, range: range(0, 0, 5) });
    expect((await editor.ask('hover', use)).contents.value).toContain('label, line 1');
  },
);

test('a change abandons the work on the text before it', { timeout: 120_000 }, async () => {
  const editor = await connect();
  editor.open(TEXT);
  await checkHasBegun(editor);
  const formatting = editor.ask('formatting', { options: {} }).catch(({ message }) => message);
  const diagnostics = editor.diagnosticsAfter('didChange', {
    textDocument: { uri, version: 2 },
    contentChanges: [{ range: range(1, 0, 0), text: 'nop\n' }],
  });
  expect(await formatting).toBe('The text changed.');
  expect(await diagnostics).toMatchObject([{ range: range(lastLine + 1, 0, 4) }]);
  expect(versionsChecked(editor)).toEqual([2]);
});

test('of very many labels, completion lists those that start as typed', async () => {
  const editor = await connect();
  const labels = Array.from({ length: 10_000 }, (_, index) => `l${index}: nop\n`).join('');
  await editor.open(`${labels}jump -> l12`);
  await editor.ask('documentSymbol');
  const { isIncomplete, items } = await editor.ask('completion', {
    position: { line: 10_000, character: 11 },
  });
  expect(isIncomplete).toBe(true);
  expect(items.filter(({ label }) => /^l\d/.test(label))).toHaveLength(111);
});

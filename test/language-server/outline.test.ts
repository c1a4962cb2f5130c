import { expect, test } from 'vitest';
import { useServer } from './client';

const editor = useServer();
const TEXT = `# Two lines
# of comment {
use blind
outer: repeat 2 as i {
  top: laod r1 <- [8] # a slip
  branch -> top taken
  wrong {
    nop
  }
  repeat 3 { nop }
}
expect  cause == "$(bug)"
repeat 4
  last: nop`;

const drawn = (symbols, indent = '') =>
  symbols.flatMap(({ name, detail, range, children }) => [
    `${indent}${name} ${range.start.line}-${range.end.line} ${detail}`.trimEnd(),
    ...drawn(children, `${indent}  `),
  ]);

test('the outline nests labels in their blocks, in spite of errors', async () => {
  editor.open(TEXT);
  expect(drawn(await editor.ask('documentSymbol'))).toEqual([
    'use blind 2-2',
    'outer 3-3 repeat 2 as i {',
    'repeat 2 as i 3-10',
    '  top 4-4 laod r1 <- [8]',
    '  wrong 6-8',
    '  repeat 3 9-9',
    'expect cause == "$\u200b(bug)" 11-11',
    'repeat 4 12-13',
    '  last 13-13 nop',
  ]);
});

test('blocks and runs of comments fold', async () => {
  editor.open(TEXT);
  expect(await editor.ask('foldingRange')).toEqual([
    { startLine: 0, endLine: 1, kind: 'comment' },
    { startLine: 3, endLine: 9 },
    { startLine: 6, endLine: 7 },
  ]);
});

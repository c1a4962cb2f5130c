import { expect, test } from 'vitest';
import { useServer } from './client';

const editor = useServer();
const options = { tabSize: 4, insertSpaces: true };

async function formatted(text, range = undefined) {
  editor.open(text);
  return editor.edited(await editor.ask(range ? 'rangeFormatting' : 'formatting', { options, range }));
}

const UNTIDY = `  use blind,tage
set rob = 64   # small
repeat   100 as i{
top: div r1<-r2 ,r3 # slow
      # The store.
\tstore [ 0x8000 + 8*i ] : 8 via r1<-r4=42#late\u00a0one
branch r7->top taken if i<99  
wrong{
0x2000 nop
+ alu
}
}
  
a: 0x10 nop
0x2000 fence
repeat 2{mul r7<-r7}
`;
const TIDY = `use blind, tage
set rob=64  # small
repeat 100 as i {
  top:  div     r1 <- r2, r3                        # slow
  # The store.
        store   [0x8000 + 8*i]:8 via r1 <- r4 = 42  #late\u00a0one
        branch  r7 -> top taken if i<99
  wrong {
    0x2000  nop
    +       alu
  }
}

a: 0x10    nop
   0x2000  fence
repeat 2 { mul r7 <- r7 }
`;

test('blocks are indented, columns are aligned, and a tidy text needs no edit', async () => {
  expect(await formatted(UNTIDY)).toBe(TIDY);
  editor.open(TIDY);
  expect(await editor.ask('formatting', { options })).toEqual([]);
});

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['capitals', (text) => text.toUpperCase()],
  ['no final newline', (text) => text.trimEnd()],
])('a file keeps %s', async (_, saved) => {
  expect(await formatted(saved(UNTIDY))).toBe(saved(TIDY));
});

test('a line with an error stays as it is, and its block still counts', async () => {
  expect(await formatted(' repeat 2\nalu r1\n     laod  r1<-[8] \n }')).toBe(
    ' repeat 2\n  alu     r1\n     laod  r1<-[8] \n}',
  );
});

test('a range gets the columns of the whole text, and nothing else changes', async () => {
  const range = { start: { line: 6, character: 3 }, end: { line: 7, character: 0 } };
  expect((await formatted(UNTIDY, range)).split('\n')).toEqual(
    UNTIDY.split('\n').with(6, TIDY.split('\n')[6]),
  );
});

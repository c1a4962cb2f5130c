import { expect, test } from 'vitest';
import { uri, useServer } from './client';

const editor = useServer();
const CLEAN = `top: store [0xabc0]:8 via sp <- a0 = 1000 # Café 😀

repeat 2 as i {
  load a1 <- [0xabc0 + 8*i]
  branch a1 -> top taken if i < 1
}
expect top.count == 1
`;

async function answersFor(text) {
  const diagnostics = await editor.open(text);
  const position = { line: 4, character: 16 };
  const lower = (answer) => JSON.stringify(answer).toLowerCase();
  return {
    diagnostics,
    hover: (await editor.ask('hover', { position })).contents.value.match(/line \d+|0x1000/g),
    completion: lower((await editor.ask('completion', { position })).items.map(({ label }) => label)),
    rename: (await editor.ask('rename', { position, newName: 'first' })).changes[uri].map(
      ({ range }) => range.start.line,
    ),
    outline: lower((await editor.ask('documentSymbol')).map(({ name }) => name)),
    folds: await editor.ask('foldingRange'),
  };
}

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['tabs', CLEAN.replaceAll(' ', '\t')],
  ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['capitals', CLEAN.toUpperCase()],
  ['digit separators', CLEAN.replace('1000', '1_000').replaceAll('abc0', 'ab_c0')],
  ['no final newline', CLEAN.trimEnd()],
])('a text with %s gets the answers of a clean one', async (_, saved) => {
  const clean = await answersFor(CLEAN);
  expect(clean).toMatchObject({ diagnostics: [], hover: ['line 1', '0x1000'], rename: [0, 4, 6] });
  expect(await answersFor(saved)).toEqual(clean);
});

test('every request is answered at every point of typing a text', async () => {
  const text = `${CLEAN}use blind\nset rob=8\ntable ssit[1].ssid = 2\nwrong { (4*(1)) nop }\nexpect on["blind"].top[0].source == "top"`;
  for (let length = 0; length <= text.length; length++) {
    const typed = `${text.slice(0, length)}¦`;
    const requests = ['completion', 'hover', 'definition', 'documentSymbol', 'foldingRange', 'formatting'];
    for (const request of requests) await expect(editor.askAt(request, typed), typed).resolves.toBeDefined();
  }
});

import { expect, test } from 'vitest';
import { decode, refusal } from './decode';

const CLEAN = `# Café ☕
use blind
memory [0xabc0]:4 = 1000

repeat 2 as i {
  top: store [0xabc0 + 8*i]:8 via sp <- r4 = 1000
  load a0 <- [0xabc0]:4 miss
  branch r7 -> top taken if i < 1
}
`;
const utf16 = (text) => Buffer.from(text, 'utf16le');
const crlf = CLEAN.replaceAll('\n', '\r\n');

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['CRLF', crlf],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['UTF-16 LE', utf16(`\ufeff${crlf}`)],
  ['UTF-16 BE', utf16(`\ufeff${crlf}`).swap16()],
  ['UTF-16 LE and no mark', utf16(CLEAN)],
  ['UTF-16 BE and no mark', utf16(CLEAN).swap16()],
  ['Latin-1 in a comment', Buffer.from(CLEAN.replace('☕', ''), 'latin1')],
  ['tabs', CLEAN.replaceAll(' ', '\t')],
  ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['trailing spaces', CLEAN.replaceAll('\n', ' \t\n')],
  ['capitals', CLEAN.toUpperCase()],
  ['digit separators', CLEAN.replaceAll('1000', '1_000').replaceAll('abc0', 'ab_c0')],
  ['no final newline', CLEAN.trimEnd()],
])('a file with %s reads like a clean one, wherever its bytes are cut', (_, saved) => {
  const clean = decode(CLEAN);
  expect(clean.ops).toHaveLength(6);
  for (const step of [1, 2, 3, 7, Infinity]) expect(decode(saved, step)).toEqual(clean);
});

test('a file without line ends is refused before it fills memory', () => {
  const { message } = refusal(() => decode(`nop\n#${'a'.repeat(3 << 20)}`, 1 << 16));
  expect(message).toMatch(/^t.mtrace:2:1: the line is over a million characters long/);
});

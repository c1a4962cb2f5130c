import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decode } from './decode';

test('every example of the language manual is a sound trace', () => {
  const manual = readFileSync(new URL('../../docs/language.md', import.meta.url), 'utf8');
  const examples = [...manual.matchAll(/```mtrace\n(.*?)```/gs)].map(([, text]) => text);
  expect(examples.map((text) => decode(text).ops.length)).toEqual([500, 7, 3, 36, 6, 3, 40]);
});

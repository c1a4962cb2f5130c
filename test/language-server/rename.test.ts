import { expect, test } from 'vitest';
import { range, uri, useServer } from './client';

const editor = useServer();
const renamed = async (text, newName) =>
  editor.edited((await editor.askAt('rename', text, { newName })).changes[uri]);

test.each([
  ['jump -> E¦ND\nlaod\n  end: nop', range(2, 2, 5)],
  ['repeat 2 as i { nop }\nrepeat 2 as i {\nload [i¦]\n}', range(1, 12, 13)],
  ['repeat 2 as i {\nrepeat ¦i as j { nop }\n}', range(0, 12, 13)],
  ['st: store [8]\nexpect "¦st" == ld[1].source', range(0, 0, 2)],
])('the definition for %j is found', async (text, place) => {
  expect(await editor.askAt('definition', text)).toEqual({ uri, range: place });
});

test('a loop variable means nothing after its loop', async () => {
  expect(await editor.askAt('definition', 'repeat 2 as i { nop } load [¦i]')).toBeNull();
});

test('references are listed with or without the definition', async () => {
  const lines = async (includeDeclaration) =>
    (
      await editor.askAt('references', 'jump -> top\nt¦op: nop # top\nexpect top.count', {
        context: { includeDeclaration },
      })
    ).map((found) => found.range.start.line);
  expect(await lines(true)).toEqual([0, 1, 2]);
  expect(await lines(false)).toEqual([0, 2]);
});

test.each([
  [
    'in any letter case, but not in comments',
    'T¦op: nop # top\njump -> TOP + 4',
    'New: nop # top\njump -> New + 4',
  ],
  [
    'in expect lines',
    's¦t: store [8]\nexpect st[0].count == on.blind.st.count && ld.source == "st" && ld.st && on["st"].cycles',
    'New: store [8]\nexpect New[0].count == on.blind.New.count && ld.source == "new" && ld.st && on["st"].cycles',
  ],
  ['but not a counter of its name', 'lo¦ads: jump -> loads\nexpect loads', 'New: jump -> New\nexpect loads'],
  [
    'but not a register of its name',
    's¦1: store [s1]:8 via s1 <- s1 = s1\ncall s1 -> s1 writes s1',
    'New: store [New]:8 via s1 <- s1 = New\ncall s1 -> New writes s1',
  ],
  [
    'but not an earlier loop variable of its name',
    'repeat 2 as i { load [i] }\n¦i: jump -> i',
    'repeat 2 as i { load [i] }\nNew: jump -> New',
  ],
  [
    'within its loop',
    'repeat 2 as i { load [i] } repeat 2 as ¦i {\n(64*I) branch taken if i<-1\nexpect i\n} load [i]',
    'repeat 2 as i { load [i] } repeat 2 as New {\n(64*New) branch taken if New<-1\nexpect i\n} load [i]',
  ],
  [
    'among errors',
    'repeat 2 as i\nlaod r1 <- [¦i\nload [8 + i',
    'repeat 2 as New\nlaod r1 <- [New\nload [8 + New',
  ],
])('a name is renamed %s', async (_, text, result) => {
  expect(await renamed(text, 'New')).toBe(result);
});

const NESTED = 'top: nop\nrepeat 2 as i {\nrepeat 2 as j { nop }\n}\nrepeat 2 as k { nop }\nend: nop';
const at = (name) => NESTED.replace(new RegExp(`\\b${name}\\b`), '¦$&');

test.each([
  ['top', 'Taken', 'is a keyword'],
  ['i', 'load', 'is a keyword'],
  ['top', '2nd', 'starts with no digit'],
  ['top', 'a b', 'letters, digits'],
  ['top', 'END', 'already the label on line 6'],
  ['top', 'j', 'the loop on line 3'],
  ['top', 'cycles', 'would hide the label'],
  ['i', 'j', 'the loop on line 3'],
  ['j', 'i', 'the loop on line 2'],
  ['k', 'top', 'already the label on line 1'],
])('%s cannot become %j', async (name, newName, reason) => {
  await expect(renamed(at(name), newName)).rejects.toThrow(reason);
});

test('a name may change its letter case, or take that of a loop beside its own', async () => {
  expect(await renamed(at('top'), 'TOP')).toBe(NESTED.replace('top', 'TOP'));
  expect(await renamed(at('k'), 'i')).toBe(NESTED.replace('as k', 'as i'));
});

test('only a label or a loop variable is offered for renaming', async () => {
  expect(await editor.askAt('prepareRename', 'Top¦: nop')).toEqual({
    range: range(0, 0, 3),
    placeholder: 'Top',
  });
  for (const text of ['lo¦ad [8]', 'alu r¦1', 'expect cyc¦les'])
    await expect(editor.askAt('prepareRename', text)).rejects.toThrow('Only a label or a loop variable');
});

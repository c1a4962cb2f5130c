import { expect, test } from 'vitest';
import { OPERATIONS } from '../../src/language/keywords';
import { REGISTERS } from '../../src/language/registers';
import { useServer } from './client';

const editor = useServer();
const itemsAt = async (text, params = {}) => (await editor.askAt('completion', text, params))?.items ?? [];
const offered = async (text, params = {}) => (await itemsAt(text, params)).map(({ label }) => label);

test('a line can start with any operation of the parser, or a directive', async () => {
  expect(await offered('¦')).toEqual(
    expect.arrayContaining([...OPERATIONS.keys(), 'use', 'repeat', 'expect']),
  );
});

test.each([
  ['load r1 <- [8] ¦', 'via miss latency serial length'],
  ['store [8] via r1 <- r2 m¦', 'miss latency writes serial length'],
  ['load r1 <- [8] miss latency 3 ¦', 'serial length'],
  ['alu r1 <- r2 ¦', 'latency serial length'],
  ['branch r1 -> 0x2000 ¦', 'taken not taken'],
  ['branch r1 -> 0x2000 taken ¦', 'if mispredict latency writes direct indirect serial length'],
  ['snoop [8] = 1 ¦', 'after'],
  ['repeat 3 ¦', 'as'],
  ['repeat 3 as ¦', ''],
  ['set memoryModel=¦', 'tso weak'],
  ['SET SPLITSTORES = ¦', 'true false'],
  ['set rob=¦', '352'],
  ['table ssit[3].¦', 'valid ssid'],
  ['st: store [8]\nld: load [8]\nexpect ld.source == "¦"', 'st ld cache'],
  ['nop # lo¦', ''],
  ['load [0x80¦', ''],
  ['expect cycles.¦', ''],
])('%j offers just %j', async (text, words) => {
  expect((await offered(text)).join(' ')).toBe(words);
});

test.each([
  ['0x1000 ¦', ['load'], ['use', 'snoop']],
  ['repeat 2 { lo¦ }', ['load'], ['r1']],
  ['alu r1 <- ¦', [...REGISTERS.keys()], ['latency']],
  ['top: load r1 <- [8] via r¦', ['r2', 'sp'], ['top']],
  ['jump -> ¦\nend: nop', ['end'], ['r1', 'taken']],
  [
    'repeat 2 as i {\nrepeat 2 as j { nop }\nload [8 * (¦\n}\nrepeat 2 as k { nop }',
    ['i', 'floor'],
    ['j', 'k'],
  ],
  ['laod\nrepeat 2 as i\nlaod r1 <- [¦', ['i'], []],
  ['use blind, st¦', ['store-sets', 'gem5-o3'], ['rob']],
  ['set rob=64 l1d.¦', ['l1d.size', 'store-sets.ssit'], ['blind']],
  ['table ¦', ['ssit', 'lfst'], []],
  ['use blnd, blind\nset rob=x\ntable ¦', [], ['ssit']],
  ['repeat 2 as i { ld: load [8]\nexpect ¦', ['ld', 'cycles', 'violations', 'ssit', 'on'], ['i', 'r1']],
  ['ld: load [8]\nexpect LD[2].¦', ['replays', 'issuedAt', 'source'], ['cycles']],
  ['expect stats.¦', ['violations'], ['ssit']],
  ['expect ssit[1 + 1].¦', ['ssid'], ['replays']],
  ['expect on.¦', ['blind'], ['cycles']],
  ['ld: load [8]\nexpect on.blind.¦', ['cycles', 'ld'], ['ssit', 'on']],
  ['use blind\nexpect on["store-sets rob=8"].¦', ['ssit'], []],
  ['ld: load [8]\nexpect on.blind.ld.¦', ['replays'], ['cycles']],
  ['expect on["blind ¦"]', ['rob', 'tage'], ['cycles']],
])('%j offers what fits there', async (text, wanted, unwanted) => {
  const labels = await offered(text);
  expect(wanted.filter((word) => !labels.includes(word))).toEqual([]);
  expect(unwanted.filter((word) => labels.includes(word))).toEqual([]);
});

test.each([
  ['use store-s¦', 'store-sets', 'use store-sets'],
  ['set l1d.si¦', 'l1d.size', 'set l1d.size='],
  ['set ro¦=8', 'rob', 'set rob=8'],
  ['expect on.st¦', 'store-sets', 'expect on["store-sets"]'],
  ['expect on["blind ro¦"]', 'rob', 'expect on["blind rob="]'],
  ['\ufeff\tLO¦', 'load', '\ufeff\tload'],
])('in %j, choosing %s gives %j', async (text, label, result) => {
  const { textEdit, documentation } = (await itemsAt(text)).find((item) => item.label === label);
  expect(editor.edited([textEdit])).toBe(result);
  expect(documentation.value).toContain(label.replace('-', '\\-'));
});

test('"=" opens the list after a setting, but not before a value or in a comparison', async () => {
  const context = { triggerKind: 2, triggerCharacter: '=' };
  expect(await offered('set caches=¦', { context })).toContain('ideal');
  for (const text of ['load [8] =¦', 'expect cycles =¦'])
    expect(await offered(text, { context })).toEqual([]);
});

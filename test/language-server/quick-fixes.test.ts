import { expect, test } from 'vitest';
import { uri, useServer } from './client';

const editor = useServer();

/** The text after each fix for the first error. */
async function mended(text) {
  const [first] = await editor.open(text);
  const actions = await editor.ask('codeAction', { range: first.range, context: { diagnostics: [first] } });
  return actions.map(({ edit }) => editor.edited(edit.changes[uri]));
}

test.each([
  ['LAOD r1 <- [8]', 'load r1 <- [8]'],
  ['\ufeffret', '\ufeffreturn'],
  ['load [8] mis', 'load [8] miss'],
  ['top: jump -> 4 + tpo', 'top: jump -> 4 + top'],
  ['load [flor(1)]', 'load [floor(1)]'],
  ['use store-set', 'use store-sets'],
  ['set robb=64', 'set rob=64'],
  ['table sit[1].ssid = 1', 'table ssit[1].ssid = 1'],
  ['expect violatons > 0', 'expect violations > 0'],
  ['ld: load [8]\nexpect ld.replay > 0', 'ld: load [8]\nexpect ld.replays > 0'],
  ['expect on.blnd.cycles > 0', 'expect on.blind.cycles > 0'],
  ['expect cycles >= 1 and ipc', 'expect cycles >= 1 && ipc'],
  ['expect cycles = 1', 'expect cycles == 1'],
  ['repeat 2 {\r\n  nop\r\n\r\n  alu\r\nmul', 'repeat 2 {\r\n  nop\r\n\r\n  alu\r\n}\r\nmul'],
  ['repeat 2 {\nnop\nexpect cycles', 'repeat 2 {\nnop\n}\nexpect cycles'],
  ['repeat 2 { nop # twice\nalu', 'repeat 2 { nop } # twice\nalu'],
  ['repeat 2 as i # twice\nnop\n}', 'repeat 2 as i { # twice\nnop\n}'],
  ['jump\nwrong\n{\nnop\n}', 'jump\nwrong {\nnop\n}'],
  ['nop\n}\nnop', 'nop\nnop'],
  ['load r1 <- [8 via r2', 'load r1 <- [8] via r2'],
  ['load [8] miss miss', 'load [8] miss'],
  ['alu r1 ← r2', 'alu r1 <- r2'],
  ['a: nop\nexpect a.source != “a”', 'a: nop\nexpect a.source != "a"'],
  ['nop // idle', 'nop # idle'],
  ['load [1,000]', 'load [1_000]'],
  ['load [80a0]', 'load [0x80a0]'],
  ['load [ff00]', 'load [0xff00]'],
  ['top : nop', 'top: nop'],
  ['# Why\nuse blind\nnop\n  set rob=64\nalu', '# Why\nuse blind\nset rob=64\nnop\nalu'],
])('%j is mended', async (text, result) => {
  expect(await mended(text)).toEqual([result]);
  expect(await editor.open(result)).toEqual([]);
});

test.each([
  ['branch -> 8 mispredict', ['branch -> 8 taken mispredict', 'branch -> 8 not taken mispredict']],
  ['set memoryModel=week', ['set memoryModel=tso', 'set memoryModel=weak']],
  ['set div=2', ['set ports.div=2', 'set latency.div=2']],
  ['set rob=0', []],
  ['load [8] m', []],
])('%j has a fix for each thing that it may mean', async (text, results) => {
  expect(await mended(text)).toEqual(results);
});

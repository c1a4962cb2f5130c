import { expect, test } from 'vitest';
import { range, useServer } from './client';

const editor = useServer();
const shown = async (text) => (await editor.askAt('hover', text))?.contents.value.replaceAll('\\', '');

test.each([
  ['LO¦AD r1 <- [8]', /load r1 <- \[ADDRESS\].*Reads memory/s],
  ['load [8] mi¦ss', /misses the cache/],
  ['branch not ta¦ken', /falls through/],
  ['rep¦eat 3 {', /Repeats its lines/],
  ['alu a¦0', /register r10/],
  ['use store-¦sets', /dependence.*Chrysos.*store-sets.ssit=\d+/s],
  ['use gem5¦-o3', /preset.*Uses store-sets/s],
  ['set R¦OB=64', /Reorder buffer entries.*from \d+ to \d+. The default is 352/s],
  ['set memoryModel=we¦ak', /one of tso, weak/],
  ['table ss¦it[1].ssid = 2', /table of store-sets.*Rows 0 to/s],
  ['table ssit[1].ss¦id = 2', /bit field of ssit/],
  ['expect viol¦ations > 0', /counter.*Loads caught/s],
  ['expect on.bl¦ind.cycles > 0', /blind.*dependence/],
  ['expect on["blind¦ rob=8"].cycles > 0', /blind.*Reorder buffer/s],
  ['ld: load [8]\nexpect ld[0].issued¦At > 0', /last issue/],
  ['nop\nSt: store [8]\nexpect ld.source == "s¦t"', /label, line 2.*St: store \[8\]/s],
  ['loads: load [8]\nexpect lo¦ads == 1', /counter/],
  ['laod\nrepeat 4 as i {\n  load [8*¦i', /loop variable, line 2.*repeat 4 as i/s],
  ['load [flo¦or(3 / 2)]', /Rounds down/],
])('%j is explained', async (text, explanation) => {
  expect(await shown(text)).toMatch(explanation);
});

test.each(['nop # lo¦ad', 'la¦od', 'jump -> now¦here', 'load [0x8¦0]', 'expect "lo¦ad"'])(
  '%j has no hover',
  async (text) => {
    expect(await shown(text)).toBeUndefined();
  },
);

test("a label's hover covers its word, and gives its PC once the text is checked", async () => {
  await editor.open('jump -> end\nend: nop');
  const hover = await editor.ask('hover', { position: { line: 0, character: 9 } });
  expect(hover.range).toEqual(range(0, 8, 11));
  expect(hover.contents.value).toContain('Its PC is 0x1004');
});

test("a trace's text cannot leave its code block, or become Markdown", async () => {
  const { contents } = await editor.askAt('hover', '_¦a_: nop # ``` [go](command:x) $(bug)');
  expect(contents.value).toBe(
    '**\\_a\\_** · label, line 1\n\n````mtrace\n_a_: nop # ``` [go](command:x) $\u200b(bug)\n````',
  );
});

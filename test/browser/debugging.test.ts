// The extension and the adapter together.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { root } from '../../scripts/setup/processes.mjs';
import { ChunkSize } from '../../src/trace/trace';
import { ENDLESS, LOOP, VIOLATION } from '../adapter/traces';
import { canRunBrowser, eventually, matchOf, textOf, textsOf, useWorkbench } from './workbench';

const LSQ = 'Load/Store Queue';

/** The store is on the first page, and the load that overtakes it on the second. */
const ACROSS_PAGES = `repeat ${ChunkSize.Records - 100} { 0x1000 nop }
div   r1 latency 200
store [0x8000]:8 via r1
repeat 120 { 0x2000 nop }
load  r2 <- [0x8000]:8
`;

const FILES = {
  'loop.mtrace': LOOP,
  'short.mtrace': VIOLATION,
  'endless.mtrace': ENDLESS,
  'unknown.mtrace': 'use store-set\nnop\n',
  'across pages.mtrace.gz': gzipSync(ACROSS_PAGES),
};

describe.skipIf(!canRunBrowser)('debugging in VS Code', { timeout: 120_000 }, () => {
  const code = useWorkbench((folder) => {
    copyFileSync(join(root, 'examples/violation.mtrace'), join(folder, 'violation.mtrace'));
    for (const name of ['histogram.c', 'histogram.elf', 'runtime.c'])
      copyFileSync(join(root, 'examples/programs', name), join(folder, name));
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
  });
  const after = (line: RegExp) => () => code.annotation(code.line(line));
  const stoppedText = async () => textOf(await code.stoppedLine());
  const LOAD = /load +r5/;
  const STORE = /store +\[/;

  it('F5 with no launch.json stops at a violation, and the editor, the views and the hover explain it', async () => {
    await code.openText('violation.mtrace');
    await code.start(/^Memory-order violation, cycle \d+$/);

    await eventually(code.explanation).toMatch(
      /load +0x1008 .* read 0x8000\.\.0x8007 .*\nstore +0x1004 .* behind div 0x1000/,
    );
    await eventually(stoppedText).toMatch(LOAD);
    await eventually(after(STORE)).toContain('◀ overtaken by the load');
    await eventually(after(LOAD)).toContain('complete · violation');
    await eventually(after(/alu +r7/)).toContain('complete · wrong value');

    await eventually(() => code.rows(LSQ)).toContain('LQ 0: load 0x1008: [0x8000]:8 complete · violation');
    await eventually(() => code.rows(LSQ)).toContain('true producer: store 0x1004 (age 2)');
    await eventually(() => code.rows('Pipeline')).toContain('load 0x1008: complete · violation');
    await eventually(() => code.rows('Predictors')).toContain('blind: keeps no tables');
    await eventually(() => code.rows('Statistics')).toContain('violations: 1');
    for (const view of ['Pipeline', LSQ, 'Predictors', 'Statistics']) {
      const icon = code.row(view, /./).locator('.custom-view-tree-node-item-icon');
      await eventually(() => icon.getAttribute('class')).toMatch(/codicon-(?!blank)/);
    }

    const hover = await code.hover(code.line(LOAD), 'debug', /true producer/);
    expect(hover).toMatch(
      /LQ 0: load 0x1008\s+age =\s*3\s+address =\s*0x8000\s+size =\s*8 bytes\s+state =\s*complete/,
    );
    expect(hover).toMatch(
      /bytes 0\.\.7 =\s*from the L1.*predicted producer =\s*none\s+true producer =\s*store 0x1004/s,
    );
    await code.screenshot('violation');
    await code.hover(code.line(STORE), 'debug', /SQ 0: store 0x1004.*true consumers =\s*load 0x1008/s);

    await code.row(LSQ, /^SQ 0/).click();
    await eventually(async () => textOf(await code.currentLine())).toMatch(STORE);
  });

  it('the steps move the machine, changed rows are marked, and restart begins again', async () => {
    await code.openText('loop.mtrace');
    const violation = await code.start(/violation/);
    const cycle = Number(/\d+$/.exec(violation)![0]);
    await eventually(code.cycle).toBe(cycle);
    await code.hover(
      code.line(LOAD),
      'debug',
      /LQ 0: load 0x1008, 1 of 10 in flight.*LQ 1 =\s*\[0x8008\]:8/s,
    );

    await code.press('step-into');
    await eventually(code.cycle).toBe(cycle + 1);
    await eventually(() => code.rows('Statistics')).toEqual(
      expect.arrayContaining([`cycles: ${cycle + 1}, changed`, 'violations: 1']),
    );
    await code
      .row('Statistics', /^cycles/)
      .locator('[class*="monaco-decoration-itemBadge"]')
      .waitFor();
    await eventually(() => code.rows('Predictors')).toContain('ssid 10: 2 members, new');
    await code.row('Predictors', /load 0x1008/).click();
    await eventually(async () => textOf(await code.currentLine())).toMatch(LOAD);

    await code.press('step-over');
    const retired = Number((await matchOf(() => code.value('Statistics', /^instructions/), /^[1-9]\d*/))[0]);
    await code.press('step-out');
    await eventually(async () => Number(await code.value('Statistics', /^instructions/))).toBeGreaterThan(
      retired,
    );

    await code.press('restart');
    await eventually(code.state).toBe(violation);
    await eventually(code.cycle).toBe(cycle);
    await eventually(code.explanation).toContain('has never been trained');
  });

  it('a line, a PC and a filter each stop it, and the last stop has the summary', async () => {
    await code.openText('short.mtrace');
    await code.toggleBreakpoint(code.line(STORE));
    await code.command('Misspec: Break on PC');
    await code.answer('Break on PC', '100c');
    await code.start(/^Dispatch of store 0x1004/);
    await eventually(after(STORE)).toContain('waits for div 0x1000');
    await code.setFilter('Squashes', true);
    for (const reason of [
      /^Dispatch of alu 0x100c/,
      /^Memory-order violation/,
      /^Squash/,
      /^End of the trace/,
    ]) {
      await code.press('continue');
      await eventually(code.state).toMatch(reason);
    }
    await code.setFilter('Squashes', false);
    await eventually(after(/alu +r7/)).toMatch(/End of the trace: 4 instructions, .* 1 violation/);
    await code.press('continue');
    await code.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await eventually(after(/alu +r7/)).toBe('');
    await code.pane(LSQ).getByText('Open a trace or a program, and press F5.').waitFor();
  });

  it('pause stops an endless trace', async () => {
    await code.openText('endless.mtrace');
    await code.page.keyboard.press('F5');
    await code.pane(LSQ).getByText('while it is stopped').waitFor();
    // The session shows before the run has started, and a pause does nothing until then.
    await eventually(async () => {
      await code.page.keyboard.press('F6');
      return code.rows('Pipeline');
    }).toContainEqual(expect.stringMatching(/^Cycle [1-9]/));
  });

  it('a compressed trace is debugged on its pages, and another page than the focused one has the language hover', async () => {
    await code.explorerMenu('across pages.mtrace.gz', 'Debug Trace');
    await code.showDebugView();
    await eventually(code.explanation).toMatch(/load .* page-2\.mtrace:.*\nstore .* page-1\.mtrace:/);
    await eventually(code.activeTab).toBe('page-2.mtrace');
    await code.hover(await code.stoppedLine(), 'debug', /LQ 0: load.*address =\s*0x8000/s);

    await code.row(LSQ, /^SQ 0/).click();
    await eventually(code.activeTab).toBe('page-1.mtrace');
    await eventually(after(STORE)).toContain('◀ overtaken by the load');
    await code.hover(code.line(STORE), 'language', /SQ 0: store.*address +0x8000.*true consumers +load/s);
  });

  it('F5 on a C file debugs the program beside it, with its breakpoints, its registers and its output', async () => {
    await code.open('histogram.c');
    await code.page
      .locator('.editor-actions')
      .getByRole('button', { name: 'Debug Trace or Program' })
      .waitFor();
    await code.toggleBreakpoint(code.line('print(sum)'));
    await code.start(/^Memory-order violation/);
    await eventually(stoppedText).toContain('the early load');
    await eventually(after(/the late store/)).toContain('◀ overtaken by the load');
    await code.page.mouse.move(200, 10);
    await eventually(() => code.rows('Variables')).toContainEqual(expect.stringMatching(/^true producer/));
    await eventually(() => code.rows(LSQ)).toContainEqual(expect.stringMatching(/^true producer/));
    await code.screenshot('program');
    await code.hover(code.line('the late store'), 'debug', /SQ \d+: sw .*true consumers/s);

    await code.setFilter('Memory-order violations', false);
    await code.press('continue');
    await eventually(code.state).toMatch(/^Dispatch of jal/);
    // The view keeps the last stop for a moment, and then opens the first scope again.
    await code.row('Variables', /^operation, value jal/).waitFor();
    await code.row('Variables', /^Scope Instruction/).click();
    await code.row('Variables', /^Scope Registers/).click();
    await eventually(() => code.rows('Variables')).toContainEqual(expect.stringMatching(/^sp, value 0x/));
    await code.screenshot('registers');
    await code.press('continue');
    await eventually(() => textsOf(code.page.locator('.repl .monaco-list-row'))).toContainEqual(
      expect.stringContaining('exited with status 0'),
    );
    await code.setFilter('Memory-order violations', true);
  });

  it('a run without debugging prints its summary', async () => {
    await code.openText('short.mtrace');
    await code.page.keyboard.press('Control+F5');
    await eventually(() => textsOf(code.page.locator('.repl .monaco-list-row'))).toContainEqual(
      expect.stringContaining('The checker passed 1 load'),
    );
  });

  it('a trace that cannot start says why', async () => {
    await code.openText('unknown.mtrace');
    await code.page.keyboard.press('F5');
    await eventually(() => textOf(code.page.locator('.monaco-dialog-box'))).toMatch(
      /unknown\.mtrace:1:5: .*did you mean "store-sets"\?/,
    );
  });
});

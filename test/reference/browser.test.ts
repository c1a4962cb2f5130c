// Real compressed binary traces and a real program in a real VS Code.
import { copyFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { timelineOf } from '../browser/timeline-page';
import { canRunBrowser, eventually, matchOf, textOf, useWorkbench } from '../browser/workbench';

const TRACES = [
  ['champsim/llm-pythia-70m.champsimtrace.xz', 'ChampSim trace, compressed with xz'],
  ['cbp2025/sample_int_trace.gz', 'CBP-2025 trace, compressed with gzip'],
].map(([path, facts]) => ({
  path: join(import.meta.dirname, '../../../shared/traces', path),
  name: basename(path),
  facts,
}));

const LOGS = [
  ['kanata/kanata-sample-2.log.gz', '4,041 rows · 3,626 retired · 374 squashed'],
  ['o3pipeview/riscv64-2019.out.gz', '8,224 rows · 3,691 retired · 4,533 squashed'],
].map(([path, counts]) => ({
  path: join(import.meta.dirname, '../../../shared/traces', path),
  name: basename(path),
  counts,
}));

const PROGRAMS = join(import.meta.dirname, '../../../shared/programs');

describe.skipIf(!canRunBrowser)('in VS Code', { timeout: 120_000 }, () => {
  const code = useWorkbench((folder) => {
    for (const { path, name } of [...TRACES, ...LOGS]) copyFileSync(path, join(folder, name));
    for (const name of ['histogram.elf', 'histogram.c', 'random.h'])
      copyFileSync(join(PROGRAMS, name), join(folder, name));
  });
  const timeline = timelineOf(code);
  const stoppedText = async () => textOf(await code.stoppedLine());
  const preview = () => code.webview().locator('body').innerText();

  it.each(TRACES)('F5 on $name stops at a violation on one of its pages', async ({ name, facts }) => {
    await code.open(name);
    await eventually(preview).toContain(facts);
    await code.start(/^Memory-order violation/);

    const CAST = /load +(0x\w+) +(page-\d+\.mtrace):(\d+) +read (0x\w+).*\nstore +(0x\w+)/;
    const [, load, page, line, address, store] = await matchOf(code.explanation, CAST);
    await eventually(code.activeTab).toBe(page);
    await eventually(code.cursorLine).toBe(Number(line));
    await eventually(stoppedText).toMatch(new RegExp(`load .*\\[${address}\\]`));

    const entry = new RegExp(`^LQ \\d+: load ${load}: \\[${address}\\].* violation`);
    await eventually(() => code.rows('Load/Store Queue')).toContainEqual(expect.stringMatching(entry));
    const rows = new RegExp(`address =\\s*${address}.*true producer =\\s*store 0x`, 's');
    await code.hover(await code.stoppedLine(), 'debug', rows);

    await code.row('Load/Store Queue', new RegExp(`^SQ \\d+: store ${store}`)).click();
    await eventually(async () => code.annotation(await code.currentLine())).toContain(
      'overtaken by the load',
    );
  });

  it.each(LOGS)('$name opens as a timeline', async ({ name, counts }) => {
    await code.explorerMenu(name, 'Open as Timeline');
    await eventually(timeline.totals).toContain(counts);
    await timeline.find('#2000');
    await eventually(timeline.spoken).toMatch(/row 2,000,/);
    await timeline.press('f');
  });

  it('deep in a long trace, the timeline asks only for the rows near those in sight', async () => {
    await code.open(TRACES[0].name);
    await eventually(preview).toContain(TRACES[0].facts);
    await code.start(/^Memory-order violation/);
    await code.command('Misspec: Go to Instruction');
    await code.answer('Go to Instruction', '3M');
    await eventually(code.state).toMatch(/^Instruction 3,000,000 retires/);
    await timeline.show();
    const rowsSent = await timeline.countRowsSent();
    await timeline.find('#1500000');
    await eventually(timeline.spoken).toMatch(/row 1,500,000,/);
    for (let turn = 0; turn < 10; turn++) await timeline.wheel(1000);
    await timeline.press('ArrowDown');
    await eventually(timeline.spoken).toMatch(/row 1,500,[4-5]\d\d,/);
    expect(await rowsSent()).toBeGreaterThan(500);
    expect(await rowsSent()).toBeLessThan(3000);
  });

  it('a breakpoint that is set on a page before the session stops at that instruction', async () => {
    await code.open(TRACES[1].name);
    await code.pressInWebview('Browse');
    await code.toggleBreakpoint(code.line('0x80002afc'));
    await code.start(/^Dispatch of load 0x80002afc/);
    await code.hover(code.line('0x80002afc'), 'debug', /address =\s*0x800085c0.*not read yet/s);
    await code.press('continue');
    await eventually(code.state).toMatch(/^Memory-order violation/);
  });

  it("F5 on histogram.elf stops on the C line of a violating load, with the store's line marked", async () => {
    await code.open('histogram.elf');
    await eventually(preview).toMatch(/RISC-V program, with line tables.*_start:/s);
    await code.screenshot('program preview');
    await code.start(/^Memory-order violation/);

    const CAST = /load +(0x\w+) +histogram\.c:11 .*\nstore +0x\w+ +histogram\.c:10 /;
    const [, load] = await matchOf(code.explanation, CAST);
    await eventually(code.activeTab).toBe('histogram.c');
    await eventually(stoppedText).toContain('bins[i & 31] +=');
    await eventually(() => code.annotation(code.line('modulus] += 1'))).toContain('◀ overtaken by the load');
    await code.hover(
      await code.stoppedLine(),
      'debug',
      new RegExp(`lw ${load}.*<bins.*true producer =\\s*store 0x\\w+ \\(histogram.c:10`, 's'),
    );

    await code.page.keyboard.press('Escape');
    await code.command('Open Disassembly View');
    const current = code.page.locator('.disassembly-view .monaco-list-row:has(.codicon-debug-stackframe)');
    await eventually(() => textOf(current)).toMatch(new RegExp(`${load.slice(2)}.*lw +a`, 's'));
    await code.press('step-over');
    await eventually(() => textOf(current)).toContain((Number(load) + 2).toString(16));
  });

  it('the Debug button starts a session', async () => {
    await code.open(TRACES[0].name);
    await code.pressInWebview('Debug');
    await eventually(code.explanation).toContain('Memory-order violation');
  });
});

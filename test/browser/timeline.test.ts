// The timeline is a canvas. It is read here as a screen reader reads it, by its tooltips, and by its pixels.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root } from '../../scripts/setup/processes.mjs';
import { EVERYTHING } from '../adapter/traces';
import { MARKUP, SIGNS_OF_MARKUP, programWithMarkup } from './markup';
import { timelineOf } from './timeline-page';
import { canRunBrowser, eventually, matchOf, useWorkbench } from './workbench';

const KANATA = `Kanata\t0004
C=\t0
I\t0\t0\t0
L\t0\t0\t1000: ${MARKUP}
L\t0\t1\t${MARKUP}
S\t0\t0\t${MARKUP}
C\t3
R\t0\t0\t0
`;

describe.skipIf(!canRunBrowser)('the timeline in VS Code', { timeout: 120_000 }, () => {
  const code = useWorkbench((folder) => {
    writeFileSync(join(folder, 'everything.mtrace'), EVERYTHING);
    writeFileSync(join(folder, 'markup.kanata'), KANATA);
    writeFileSync(join(folder, 'broken.kanata'), `${KANATA}C\tsoon\n`);
    writeFileSync(join(folder, 'histogram.elf'), programWithMarkup());
    for (const name of ['histogram.c', 'runtime.c'])
      copyFileSync(join(root, 'examples/programs', name), join(folder, name));
  });
  const timeline = timelineOf(code);

  it('follows the debugger, reveals a row on a click, and travels on a double click', async () => {
    await code.openText('everything.mtrace');
    const cycle = Number(/\d+$/.exec(await code.start(/^Memory-order violation/))[0]);
    await timeline.show();
    await eventually(timeline.spoken).toBe(`Stopped at cycle ${cycle}`);
    await timeline.press('i');
    await eventually(timeline.tooltip).toMatch(/load .*violation at cycle.*ran ahead of row 1: .*store/s);
    await timeline.press('Escape');
    await code.screenshot('timeline-violation-dark');

    await code.press('step-back');
    await eventually(timeline.spoken).toBe(`Stopped at cycle ${cycle - 1}`);

    await timeline.press('Home');
    await timeline.mouse('click', 4);
    await eventually(timeline.spoken).toMatch(/alu .*row 4,/);
    await eventually(() => code.page.locator('.active-line-number').first().innerText()).toBe('6');

    await timeline.mouse('hover', 0, 0.5);
    await eventually(timeline.tooltip).toMatch(/div .*row 0,/s);
    await timeline.mouse('click', 0, 0.5);
    const [, clicked] = await matchOf(timeline.spoken, /Cycle (\d+): /);
    await timeline.mouse('dblclick', 0, 0.5);
    await eventually(code.cycle).toBe(Number(clicked));
  });

  it('is searched, panned and zoomed, by keys and by the mouse, in every theme', async () => {
    await code.setFilter('Memory-order violations', false);
    await code.openText('everything.mtrace');
    await code.start(/^End of the trace/);
    await code.setFilter('Memory-order violations', true);
    await timeline.show();
    await eventually(timeline.totals).toMatch(
      /72 retired.*1 violation.*replays.*false dependences.*mispredictions/s,
    );

    await timeline.press('Home');
    await timeline.find('wrong path');
    await eventually(timeline.spoken).toMatch(/wrong path, squashed at cycle/);
    await timeline.find('no such thing');
    await eventually(timeline.spoken).toMatch(/^No match in \d+ rows/);
    await timeline.find('#2');
    await eventually(timeline.spoken).toMatch(/load .*row 2,/);
    await timeline.press('d');
    await eventually(timeline.spoken).toMatch(/store .*row 1,/);

    const pictures = new Set([await timeline.picture()]);
    const moves = [() => timeline.press('-'), () => timeline.drag(-60, -40), () => timeline.wheel(300)];
    for (const move of moves) {
      await move();
      await eventually(async () => pictures.has(await timeline.picture())).toBe(false);
      pictures.add(await timeline.picture());
    }
    const before = await timeline.cycleOfOverview();
    await timeline.part('overview').click({ position: { x: 500, y: 10 } });
    await eventually(timeline.cycleOfOverview).toBeGreaterThan(before);

    await timeline.find('#30');
    for (const key of ['f', 'a']) await timeline.press(key);
    const palettes = new Set([await timeline.colours()]);
    for (const theme of ['Dark High Contrast', 'Light High Contrast', 'Light Modern']) {
      await code.setTheme(theme);
      await eventually(async () => palettes.has(await timeline.colours())).toBe(false);
      palettes.add(await timeline.colours());
      await code.screenshot(`timeline ${theme}`);
    }
  });

  it("shows markup in a program's symbols as text, and runs no script but its own", async () => {
    await code.open('histogram.elf');
    await code.start(/^Memory-order violation/);
    await timeline.show();
    await eventually(timeline.spoken).toMatch(/^Stopped at cycle/);
    await timeline.press('i');
    await eventually(timeline.tooltip).toContain(MARKUP);
    expect(await code.webview().locator(SIGNS_OF_MARKUP).count()).toBe(0);
    const blocked = await timeline.part('status').evaluate(
      (element) =>
        new Promise((resolve) => {
          document.addEventListener('securitypolicyviolation', (event) => resolve(event.violatedDirective));
          element.append(Object.assign(document.createElement('script'), { textContent: 'void 0' }));
        }),
    );
    expect(blocked).toMatch(/^script-src/);
  });

  it('opens a log, with its labels as text, and tells where a broken one is wrong', async () => {
    await code.open('markup.kanata');
    await eventually(timeline.totals).toMatch(/^1 row · 1 retired/);
    await timeline.press('i');
    await eventually(async () => (await timeline.tooltip()).split(MARKUP).length - 1).toBe(3);
    expect(await code.webview().locator(SIGNS_OF_MARKUP).count()).toBe(0);
    await code.open('broken.kanata');
    await eventually(() => timeline.part('status').innerText()).toMatch(/broken\.kanata:9.*"soon"/);
  });
});

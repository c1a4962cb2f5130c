// Going back, asking why, and finding where the cycles went.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root } from '../../scripts/setup/processes.mjs';
import { LOOP } from '../adapter/traces';
import { resultOf } from '../cli/process';
import { MARKUP, SIGNS_OF_MARKUP, programWithMarkup } from './markup';
import { canRunBrowser, eventually, matchOf, retried, textOf, textsOf, useWorkbench } from './workbench';

describe.skipIf(!canRunBrowser)('travel and inquiry in VS Code', { timeout: 120_000 }, () => {
  const code = useWorkbench((folder) => {
    writeFileSync(join(folder, 'blind.mtrace'), `use blind\n${LOOP}`);
    writeFileSync(join(folder, 'loop.mtrace'), LOOP);
    writeFileSync(join(folder, 'histogram.elf'), programWithMarkup());
    for (const name of ['histogram.c', 'runtime.c'])
      writeFileSync(join(folder, name), readFileSync(join(root, 'examples/programs', name)));
  });
  const picks = () =>
    textsOf(code.page.locator('.quick-input-list .monaco-list-row')).then((rows) => rows.join('\n'));

  /** The button shows only under the mouse, and a refresh may move its row. */
  const rowAction = (view, name, action) =>
    retried(async () => {
      await code.row(view, name).hover();
      await code.row(view, name).getByRole('button', { name: action }).click({ timeout: 5000 });
    });

  async function setViolationCondition(condition) {
    await code.showDebugView();
    const filter = code.page.locator('.debug-breakpoints .monaco-list-row', {
      hasText: 'Memory-order violations',
    });
    // The box closes whenever the list is drawn anew, and keys would then go to the editor.
    await retried(async () => {
      await filter.hover({ timeout: 3000 });
      await filter.getByRole('button', { name: 'Edit Condition' }).click({ timeout: 3000 });
      const enter = (input, text) => {
        input.value = text;
        input.dispatchEvent(new KeyboardEvent('keydown', { keyCode: 13, bubbles: true }));
      };
      await code.page
        .locator('.debug-breakpoints input[type=text]')
        .evaluate(enter, condition, { timeout: 3000 });
      await matchOf(() => filter.locator('.condition').textContent(), new RegExp(`^${condition}$`), 3000);
    });
  }

  it('a condition picks one violation, steps go back from it, and it is extracted as a trace', async () => {
    await code.openText('blind.mtrace');
    await code.start(/^Memory-order violation/);
    await setViolationCondition('load.adress == 0x8018');
    await eventually(code.notifications).toContain('did you mean "address"?');
    await setViolationCondition('load.address == 0x8018');
    await code.press('continue');
    const cycle = Number((await matchOf(code.explanation, /cycle (\d+)\n.*read 0x8018/))[1]);
    await eventually(() => code.annotation(code.line(/load +r5/))).toMatch(/\d+ cycles lost: 4 violations/);
    await code.screenshot('conditional-violation-dark');

    await code.press('step-back');
    await eventually(code.cycle).toBe(cycle - 1);
    await eventually(code.explanation).toBe('');
    await code.command('Misspec: Go to Instruction');
    await code.answer('Go to Instruction', '35');
    await eventually(code.state).toMatch(/^Instruction 35 retires/);
    await code.press('reverse-continue');
    await eventually(code.state).toBe(`Memory-order violation, cycle ${cycle}`);

    await code.command('Misspec: Extract as Trace');
    const [name] = await matchOf(code.activeTab, /^blind-violation-\d+\.mtrace$/);
    await code.line(/^expect /).waitFor();
    expect(resultOf(join(code.folder, name)).violations).toBe(1);
    await code.screenshot('extract-dark');
    await setViolationCondition('');
  });

  it('in the light theme, the views lead to a last write, a wait and a hotspot', async () => {
    await code.command('Preferences: Toggle between Light/Dark Themes');
    await code.openText('loop.mtrace');
    const cycle = Number(/\d+$/.exec(await code.start(/^Memory-order violation/))[0]);
    await code.screenshot('violation-light');
    await code.command('Misspec: Extract as Trace');
    await code.line(/^expect /).waitFor();
    await code.screenshot('extract-light');
    await code.command('Misspec: Go to Cycle');
    // The question outlasts a move of the focus, such as a stop makes.
    await code.page.locator('.quick-input-title', { hasText: 'Go to Cycle' }).waitFor();
    await code.line(/^expect /).click();
    await code.editor().locator('.monaco-editor.focused').first().waitFor();
    await code.page.waitForTimeout(200);
    await code.answer('Go to Cycle', '+23');
    await eventually(code.cycle).toBe(cycle + 23);
    await rowAction('Load/Store Queue', /^LQ \d+: load.*predicted dependence/, 'Why Is This Waiting?');
    await eventually(picks).toMatch(
      /load 0x1008.*store-sets holds it.*ssit\[1026\] was last written.*store 0x1004.*div 0x1000/s,
    );
    await code.screenshot('why-light');
    await code.page.keyboard.press('Escape');

    await rowAction('Predictors', /^ssit\[1026\]/, 'Go to Last Write');
    await eventually(code.state).toBe(`Write to ssit[1026], cycle ${cycle + 1}`);
    await code.screenshot('last-write-light');
    await code.press('step-back');
    await eventually(code.state).toBe(`Memory-order violation, cycle ${cycle}`);
    await rowAction('Hotspots', /^\d+ cycles?: load 0x1008 ← store 0x1004/, 'Break on This One');
    await code.page.locator('.debug-breakpoints .monaco-list-row', { hasText: 'core.violation' }).waitFor();
    await code.screenshot('step-back-light');
  });

  it('a symbol that looks like markup shows as text everywhere', async () => {
    await code.open('histogram.c');
    await code.page
      .locator('.editor-actions')
      .getByRole('button', { name: 'Debug Trace or Program' })
      .click();
    await eventually(code.explanation).toContain(`in ${MARKUP}`);
    await code.showDebugView();
    await eventually(() => textOf(code.page.locator('.debug-call-stack'))).toContain(MARKUP);
    expect(await code.tooltip(code.row('Load/Store Queue', /^LQ.*violation/), /onerror/)).toContain(MARKUP);
    expect(await code.page.locator(SIGNS_OF_MARKUP).count()).toBe(0);
    await code.command('Misspec: Why Is This Waiting?');
    await eventually(async () => (await picks()).replaceAll('\u200b', '')).toContain(MARKUP);
    expect(await code.page.locator(SIGNS_OF_MARKUP).count()).toBe(0);
  });
});

// The walkthrough, from its first trace to a predictor of one's own.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { predictor } from '../plugins/files';
import { canRunBrowser, eventually, matchOf, textsOf, useWorkbench } from './workbench';

describe.skipIf(!canRunBrowser)('learning in VS Code', { timeout: 180_000 }, () => {
  const fill = (folder) => {
    const leavesMark = `require('node:fs').writeFileSync(${JSON.stringify(join(folder, '../mark'))}, '');`;
    const launch = {
      type: 'misspec',
      request: 'launch',
      name: 'a',
      program: '${file}',
      plugins: ['mine.ts'],
    };
    mkdirSync(join(folder, '.vscode'));
    writeFileSync(join(folder, 'mine.ts'), `${leavesMark}\n${predictor('')}`);
    writeFileSync(join(folder, 'mine.mtrace'), 'use mine\nnop\nexpect true\n');
    writeFileSync(join(folder, 'a.misspec.json'), '{ "use": ["mine"] }');
    writeFileSync(join(folder, '.vscode/settings.json'), '{ "misspec.plugins": ["mine.ts"] }');
    writeFileSync(join(folder, '.vscode/launch.json'), JSON.stringify({ configurations: [launch] }));
  };
  const code = useWorkbench(fill, { askForTrust: true });
  const problems = async () =>
    (await textsOf(code.page.locator('[id="status.problems"]'))).join().match(/\d+/g);

  it('no plugin runs until the workspace is trusted', async () => {
    const hasRun = async () => existsSync(join(code.folder, '../mark'));
    await code.open('a.misspec.json');
    await code.openText('mine.mtrace');
    await code.editor().locator('.squiggly-error').waitFor();
    await code.command('Misspec: New Predictor');
    await eventually(code.notifications).toContain('only in a trusted workspace');
    expect(await hasRun()).toBe(false);

    await code.page.getByRole('button', { name: 'Manage Trust' }).click();
    await code.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await eventually(hasRun).toBe(true);
    rmSync(join(code.folder, '.vscode/launch.json'));
    await eventually(problems).toEqual(['0', '0']);
  });

  it('the walkthrough opens a lesson that stops at a violation', async () => {
    await code.command('Welcome: Open Walkthrough');
    await code.page.getByPlaceholder('Select a walkthrough').fill('Misspec');
    await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Misspec' }).first().click();
    await eventually(() => code.webview().locator('body').innerText()).toContain('A load runs ahead');
    await code.screenshot('walkthrough');
    await code.page.getByRole('button', { name: 'Open the Trace' }).first().click();
    await eventually(code.activeTab).toBe('violation.mtrace');
    await code.start(/^Memory-order violation/);
  });

  it('a new predictor runs as generated, shows its table, steps back, and restarts with an edit', async () => {
    await code.command('Misspec: New Predictor');
    await code.answer('New Predictor');
    await eventually(code.activeTab).toBe('my-predictor.mtrace');
    const cycle = Number(/\d+$/.exec(await code.start(/^Memory-order violation/))[0]);
    await matchOf(code.explanation, /my-predictor let the load go: row 3 has never been trained/);
    const table = () => code.value('Predictors', /^distances:/);
    await eventually(table).toMatch(/^0 of 1,024 rows live/);
    await code.press('step-into');
    await eventually(table).toMatch(/^1 of 1,024 rows live/);
    await eventually(() => code.value('Predictors', /^distances\[3\]/)).toContain('distance 1');
    await code.screenshot('new-predictor');
    await code.press('step-back');
    await eventually(code.cycle).toBe(cycle);
    await eventually(table).toMatch(/^0 of 1,024 rows live/);
    await eventually(problems).toEqual(['0', '0']);

    const file = join(code.folder, 'predictors/my-predictor.ts');
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace('learned.emit(load, store)', 'table.valid.get(-1)'),
    );
    await code.press('step-back');
    await eventually(code.state).toBe(`Cycle ${cycle - 1}`);
    await code.press('restart');
    await eventually(code.state).toMatch(/^Memory-order violation/);
    await code.press('continue');
    await matchOf(code.explanation, /my-predictor\.ts:\d+: RangeError: distances\.valid has rows 0 to 1023/);
    await eventually(code.activeTab).toBe('my-predictor.ts');
  });
});

// The walkthrough, from its first trace to a predictor of one's own.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { canRunBrowser, eventually, matchOf, textsOf, useWorkbench } from './workbench';

describe.skipIf(!canRunBrowser)('learning in VS Code', { timeout: 180_000 }, () => {
  const code = useWorkbench((folder) => writeFileSync(join(folder, 'notes.txt'), ''));

  it('the walkthrough opens a lesson that stops at a violation', async () => {
    await code.command('Welcome: Open Walkthrough');
    await code.page.getByPlaceholder('Select a walkthrough').fill('Misspec');
    await code.page.keyboard.press('Enter');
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
    await code.start(/^Memory-order violation/);
    await matchOf(code.explanation, /my-predictor let the load go: row 3 has never been trained/);
    const cycle = Number(/\d+$/.exec(await code.state())[0]);
    const table = () => code.value('Predictors', /^distances:/);
    await eventually(table).toMatch(/^0 of 1,024 rows live/);
    await code.press('step-into');
    await eventually(table).toMatch(/^1 of 1,024 rows live/);
    await eventually(() => code.value('Predictors', /^distances\[3\]/)).toContain('distance 1');
    await code.screenshot('new-predictor');
    await code.press('step-back');
    await eventually(code.cycle).toBe(cycle);
    await eventually(table).toMatch(/^0 of 1,024 rows live/);
    await eventually(() => textsOf(code.page.locator('[id="status.problems"]'))).toEqual([
      expect.stringMatching(/^\s*0\s+0\s*$/),
    ]);

    const file = join(code.folder, 'predictors/my-predictor.ts');
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace('learned.emit(load, store)', 'table.valid.get(-1)'),
    );
    await code.press('restart');
    await eventually(code.state).toMatch(/^Memory-order violation/);
    await code.press('continue');
    await matchOf(code.explanation, /my-predictor\.ts:\d+: RangeError: distances\.valid has rows 0 to 1023/);
    await eventually(code.activeTab).toBe('my-predictor.ts');
  });
});

import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { canRunBrowser, eventually, matchOf, retried, textsOf, useWorkbench } from './workbench';

const EXAMPLES = join(import.meta.dirname, '../../examples');
const LAUNCH = {
  type: 'misspec',
  request: 'launch',
  name: 'Compare',
  program: '${file}',
  use: ['store-sets'],
  compare: { use: ['blind'] },
};

describe.skipIf(!canRunBrowser)('two machines in lockstep in VS Code', () => {
  const code = useWorkbench((folder) => {
    mkdirSync(join(folder, '.vscode'));
    writeFileSync(join(folder, '.vscode/launch.json'), JSON.stringify({ configurations: [LAUNCH] }));
    for (const name of ['violation.mtrace', 'false-dependence.mtrace'])
      copyFileSync(join(EXAMPLES, name), join(folder, name));
  });
  const stack = async () =>
    (await textsOf(code.page.locator('.debug-call-stack .monaco-list-row'))).join('\n');

  test('store-sets against blind stops on a load that only blind gets wrong, and shows both', async () => {
    await code.openText('violation.mtrace');
    await code.launch();
    await matchOf(code.explanation, /store-sets: Memory-order violation.*blind: Memory-order violation/s);
    await code.setFilter('Memory-order violations', false);
    await code.press('continue');
    const explanation = await matchOf(
      code.explanation,
      /divergence\s+blind: Memory-order violation, cycle \d+/,
    );
    expect(explanation.input).toMatch(/blind let the load go.*store-sets held the load: SSIT row/s);
    await eventually(stack).toMatch(/store-sets.*blind\s+Only blind: Memory-order violation/is);
    await code.row('blind: Load/Store Queue', /load.*violation/).waitFor();
    await code.row('store-sets: Load/Store Queue', /load/).waitFor();
    await code.row('Statistics', /^violations: 1 │ 2/).waitFor();
    await eventually(() => textsOf(code.page.locator('.debug-variables .monaco-list-row'))).toContainEqual(
      expect.stringMatching(/address =\s*0x8008/),
    );
    await code.page.mouse.move(200, 10);
    await code.screenshot('lockstep');

    await code.command('Misspec: Show Both Predictors');
    await code.row('store-sets: Predictors', /^ssit: 2 of/).waitFor();
    await code.row('blind: Predictors', /keeps no tables/).waitFor();

    await code.press('continue');
    await code.row('Statistics', /^violations: 1 │ 3/).waitFor();
    await code.press('reverse-continue');
    await eventually(code.explanation).toContain(explanation[0]);
  });

  test('the command picks the second machine, and the two timelines scroll together', async () => {
    await code.openText('false-dependence.mtrace');
    await code.command('Misspec: Debug in Lockstep with Another Machine');
    await code.answer('Debug in Lockstep', 'blind');
    await code.page.locator('.exception-widget').waitFor();
    if (/occurred: violation/.test(await code.explanation())) await code.press('continue');
    await matchOf(code.explanation, /store-sets: False dependence.*blind: The load goes at the right time/s);
    await code.command('Misspec: Go to Instruction');
    await code.answer('Go to Instruction', '200');
    await code.row('Statistics', /^instructions: 20\d/).waitFor();

    await code.command('Misspec: Show Timeline');
    await eventually(() => textsOf(code.page.locator('.tab .label-name'))).toEqual([
      'false-dependence.mtrace',
      'Timeline: store-sets',
      'Timeline: blind',
    ]);
    const pages = [0, 1].map((index) =>
      code.page.locator('iframe.webview.ready').nth(index).contentFrame().frameLocator('#active-frame'),
    );
    const cycles = () =>
      Promise.all(
        pages.map(async (page) => Number(await page.locator('#overview').getAttribute('aria-valuenow'))),
      );
    for (const page of pages) await page.locator('#diagram[aria-busy=false]').waitFor();
    await eventually(async () => Math.min(...(await cycles()))).toBeGreaterThan(60);
    await code.screenshot('two timelines');
    await retried(async () => {
      await pages[0].locator('#diagram').press('Home');
      await expect.poll(async () => Math.max(...(await cycles())), { timeout: 3000 }).toBeLessThan(60);
    });
  });
});

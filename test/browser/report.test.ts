// A report in VS Code, and the way from a bar to the debugger.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { misspec } from '../cli/process';
import { canRunBrowser, eventually, retried, textOf, useWorkbench } from './workbench';

const INPUT = `=it's <script> $(zap).mtrace`;

describe.skipIf(!canRunBrowser)('a report in VS Code', { timeout: 120_000 }, () => {
  const code = useWorkbench((folder) => {
    copyFileSync('examples/violation.mtrace', join(folder, INPUT));
    const flags = ['--use', 'blind', '--vs', 'store-sets rob=48', '--report', join(folder, 'a.results')];
    expect(misspec('compare', join(folder, INPUT), ...flags).status).toBe(0);
  });

  it('follows its file without running it, exports a chart, and debugs the run of a bar', async () => {
    const file = join(code.folder, 'a.results/report.html');
    const page = readFileSync(file, 'utf8');
    await code.file('a.results').click();
    // A file that is opened while VS Code is still starting comes up as text.
    await retried(async (soon) => {
      if ((await code.tabs()).length > 0) await code.command('View: Close All Editors');
      await code.open('report.html');
      await code.page.locator('iframe.webview').first().waitFor(soon);
    });
    await code.webview().locator('figure').first().waitFor();

    // A watcher takes a while to start.
    await retried(async (soon) => {
      writeFileSync(file, page.replace('"misspecResults":1', '"misspecResults":2'));
      await code.webview().getByText('update Misspec').waitFor(soon);
    });
    const data = /<script type="application\/json".*/.exec(page)![0].replace('blind vs.', 'Again:');
    writeFileSync(file, `<html>${data}<script>document.write('<h1>Ran</h1>')</script>`);
    await eventually(() => code.webview().locator('h1').allTextContents()).toEqual([
      'Again: store-sets rob=48',
    ]);

    await code.webview().getByRole('button', { name: 'Export SVG' }).first().click();
    await eventually(() => code.page.locator('.quick-input-box input').inputValue()).toMatch(/speedup\.svg$/);
    await code.answer('Export Chart');
    await eventually(async () => existsSync(join(code.folder, 'a.results/speedup.svg'))).toBe(true);

    await code.webview().locator('.spot').first().click();
    await code.page.locator('.debug-toolbar').waitFor();
    await code.showDebugView();
    await eventually(code.state).toMatch(/violation/i);
    await eventually(code.activeTab).toBe(INPUT);
    await eventually(() => textOf(code.page.locator('[id="misspec.misspec.machine"]'))).toContain(
      'store-sets',
    );
  });
});

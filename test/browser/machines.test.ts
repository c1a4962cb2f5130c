// Machine files, the status bar's machine, Run Without Debugging and the Test Explorer.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { pluginText } from '../machine/plugin-text';
import { canRunBrowser, eventually, retried, textsOf, useWorkbench } from './workbench';

const RACE = `use blind
div   r1
store [0x8000]:8 via r1
load  r2 <- [0x8000]:8
expect violations == 1
`;

const LAUNCH = `{
  "version": "0.2.0",
  "configurations": [
    {
      "type": "misspec", "request": "launch", "name": "Own", "program": "race.mtrace", "max": "2M",
      "plugins": ["lab/own.ts"],
      "use": ["own", "bold", "tournamnt"],
      "set": { "own.rows": 8, "l2.size": "512KB", "lq": 0 }
    }
  ]
}
`;

const FILES = {
  '.vscode/settings.json': '{ "misspec.plugins": ["lab/bold.ts"] }',
  'lab/bold.ts': pluginText('bold'),
  'lab/own.ts': pluginText('own'),
  'small.misspec.json':
    '// A small core.\n{\n  "use": ["bold", "store-set"],\n  "set": {\n    "rob": 32,\n    "bold.rows": 8,\n    "l1d.size": "24KB",\n  },\n}\n',
  'tiny.misspec.json': '{ "set": { "rob": 4 } }',
  'sizes.study.json':
    '// A study.\n{\n  "inputs": ["race.mtrace"],\n  "machines": [""],\n  "vary": { "bold.rows": [8] },\n}\n',
  'race.mtrace': RACE,
  'packed.mtrace.gz': gzipSync('use no-speculation\nnop\n'),
  'plain.mtrace': 'nop\n',
  'litmus/wrong.mtrace': 'use bold\nload r1 <- [0x8000]:8\nexpect loads == 1\nexpect stores == 2\n',
  'litmus/typo.mtrace': 'nop\nlaod r1\nexpect true\n',
};

describe.skipIf(!canRunBrowser)('machines and tests in VS Code', { timeout: 120_000 }, () => {
  function write(name: string, content: string | Buffer, folder = code.folder) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const code = useWorkbench((folder) => {
    for (const [name, content] of Object.entries(FILES)) write(name, content, folder);
  });
  const texts = (selector: string) => () => textsOf(code.page.locator(selector));
  const text = (selector: string) => async () => (await texts(selector)()).join('\n').trim();
  const problems = texts('.markers-panel .marker-message-line');
  const MACHINE = '[id="misspec.misspec.machine"]';
  const machine = text(MACHINE);
  const tests = () =>
    code.page
      .locator('.test-explorer .monaco-list-row')
      .evaluateAll((rows) => rows.map((row) => row.getAttribute('aria-label')).join('\n'));

  const testRow = (name: string) => code.page.locator('.test-explorer .monaco-list-row', { hasText: name });

  /** The box closes if anything takes the focus, and at first it lists what it had before the text. */
  async function pick(text: string, label: string, soon) {
    await code.page.locator('.quick-input-box input').fill(text, soon);
    await code.page.locator('.quick-input-list .label-name', { hasText: label }).first().click(soon);
  }

  const goTo = (place: string) =>
    retried(async (soon) => {
      const [name, line] = place.split(':');
      await code.page.keyboard.press('Escape');
      await code.page.keyboard.press('Control+P');
      await pick(place, name, soon);
      await expect.poll(code.activeTab, soon).toBe(name);
      await code.editor().locator('.monaco-editor.focused').first().waitFor(soon);
      await expect.poll(code.cursorLine, soon).toBe(Number(line));
    });

  const suggests = (pattern: RegExp) =>
    retried(async (soon) => {
      await code.page.keyboard.press('Escape');
      await code.page.keyboard.press('Control+Space');
      await expect.poll(text('.suggest-widget.visible .label-name'), soon).toMatch(pattern);
    });

  const choose = (name: string) =>
    retried(async () => {
      await code.page.locator(MACHINE).click();
      await pick(name, name, { timeout: 10_000 });
    });

  it('a machine file is completed, described and corrected, with the plugins of the workspace', async () => {
    await code.open('small.misspec.json');
    await code.command('View: Focus Problems');
    await eventually(problems).toEqual([
      expect.stringContaining('unknown mechanism "store-set"; did you mean "store-sets"?'),
    ]);
    await code.hover(code.line('"bold.rows"'), 'language', /Rows of the table\s+It is a power of two/);
    await code.screenshot('machine file hover');

    await retried(async (soon) => {
      await goTo('small.misspec.json:3:22');
      await code.command('Auto Fix');
      await code.line('"store-sets"').waitFor(soon);
    });
    await eventually(problems).toEqual([]);

    await goTo('small.misspec.json:3:13');
    await suggests(/"bold"/);
    await code.page.keyboard.press('Escape');
    await code.page.keyboard.press('Control+S');
    await eventually(async () => readFileSync(join(code.folder, 'small.misspec.json'), 'utf8')).toContain(
      'store-sets',
    );

    write('lab/bold.ts', pluginText('bold').replace('Rows of the table', 'Rows, as edited'));
    await code.hover(code.line('"bold.rows"'), 'language', /Rows, as edited/);
  });

  it('a study file is completed and described', async () => {
    await code.open('sizes.study.json');
    await code.hover(code.line('"machines"'), 'language', /The machines to compare/);
    await goTo('sizes.study.json:4:17');
    await suggests(/"blind"/);
    await code.page.keyboard.press('Escape');
    await goTo('sizes.study.json:5:18');
    await suggests(/bold\.ways/);
    await code.screenshot('study completion');
    await code.page.keyboard.press('Escape');
  });

  it("launch.json is checked too, and a configuration's own plugin is known", async () => {
    write('.vscode/launch.json', LAUNCH);
    try {
      await code.command("Open 'launch.json'");
      await code.hover(code.line('"set"'), 'language', /Settings of the/);
      await goTo('launch.json:8:20');
      await suggests(/own\.rows|own\.ways/);
      await code.screenshot('launch completion');
      await code.command('View: Focus Problems');
      await eventually(problems).toEqual([
        expect.stringContaining('did you mean "tournament"?'),
        expect.stringContaining('lq must be a whole number from 1 to 16384, not 0'),
      ]);
    } finally {
      rmSync(join(code.folder, '.vscode/launch.json'));
    }
  });

  it('the status bar shows the machine and switches it, for F5 and for a restart', async () => {
    await code.open('packed.mtrace.gz');
    await eventually(machine).toBe('no-speculation');
    await code.openText('race.mtrace');
    await eventually(machine).toBe('blind');
    await code.page.locator(MACHINE).click();
    await eventually(text('.quick-input-list')).toMatch(
      /gem5-o3[^]*small\.misspec\.json[^]*the trace asks for it/,
    );
    await code.screenshot('machine picker');
    await code.page.keyboard.press('Escape');

    await choose('perfect');
    await eventually(machine).toBe('perfect (overrides blind)');
    await code.tooltip(code.page.locator(MACHINE), /perfect\s+the status bar, in place of the trace's blind/);
    await code.screenshot('machine tooltip');
    await code.line('div').click();
    await code.start(/expect/i);

    await choose('bold');
    await eventually(machine).toMatch(/^perfect \(overrides blind\)\s+restart to switch$/);
    await code.screenshot('machine before restart');
    await code.press('restart');
    await eventually(code.state).toMatch(/^Memory-order violation/);
    await eventually(machine).toBe('bold (overrides blind)');
  });

  it('Run Without Debugging runs what the editor shows, and prints the summary', async () => {
    await code.openText('plain.mtrace');
    await choose('tiny.misspec.json');
    await eventually(machine).toBe('tiny.misspec.json');
    await code.line('nop').click();
    await code.page.keyboard.press('Control+End');
    await code.page.keyboard.insertText('repeat 777 { load r1 <- [0x8000]:8 }');
    await code.command('Misspec: Run Trace or Program');
    await eventually(text('.repl .monaco-list-row')).toMatch(/checker passed 777 loads/);
    await code.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  });

  it('the code lenses run a trace, and debug it right after so short a run', async () => {
    const lens = (name: string) => code.editor().locator('.codelens-decoration a', { hasText: name });
    await code.openText('race.mtrace');
    // An editor that loses the focus stops waiting for its lenses.
    await lens('Run').waitFor();
    await choose('As the trace says');
    await eventually(machine).toBe('blind');
    await lens('Run').click();
    await eventually(text('.repl .monaco-list-row')).toMatch(/checker passed 1 load/);
    await code.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await lens('Debug').click();
    await eventually(code.explanation).toMatch(/Memory-order violation/);
  });

  it('traces with expect lines are tests, which run on their own machine and fail at their line', async () => {
    await goTo('wrong.mtrace:1');
    await code.command('Testing: Focus on Test Explorer View');
    await eventually(tests).toMatch(/litmus[^]*race\.mtrace/);
    expect(await tests()).not.toMatch(/plain/);
    await eventually(() => code.editor().locator('.testing-run-glyph').count()).toBe(2);

    await choose('no-speculation');
    await testRow('litmus').locator('.monaco-tl-twistie').click();
    await code.command('Test: Run All Tests');
    await eventually(tests).toMatch(/race\.mtrace \(Passed\)/);
    await eventually(tests).toMatch(/typo\.mtrace \(Errored\)/);
    await eventually(tests).toMatch(/wrong\.mtrace \(Failed\)/);
    await goTo('wrong.mtrace:4');
    await eventually(() => code.editor().innerText()).toMatch(
      /(?<!:\s)expected\sstores\s==\s2,\sbut\sstores\sis\s0/,
    );
  });

  it('the tests follow edits, new files, and folders that move or go', async () => {
    write('new/fresh.mtrace', RACE);
    await eventually(tests).toMatch(/^new/m);
    renameSync(join(code.folder, 'new'), join(code.folder, 'moved'));
    await eventually(tests).toMatch(/^moved/m);
    rmSync(join(code.folder, 'moved'), { recursive: true });
    await eventually(tests).not.toMatch(/^(new|moved)/m);

    await goTo('plain.mtrace:1');
    await code.page.keyboard.insertText('expect cycles > 0\n');
    await eventually(tests).toMatch(/plain\.mtrace/);
    await code.page.keyboard.press('Control+Home');
    await code.page.keyboard.insertText('# ');
    await eventually(tests).not.toMatch(/plain\.mtrace/);
  });

  it('a test that never ends can be cancelled', async () => {
    write('endless.mtrace', 'repeat 1000000000000 { 0x1000 nop }\nexpect true\n');
    await eventually(tests).toMatch(/endless/);
    await retried(async (soon) => {
      await testRow('endless').hover(soon);
      await testRow('endless').locator('.codicon-testing-run-icon').click(soon);
    });
    const spinner = testRow('endless').locator('.codicon-loading');
    await spinner.waitFor();
    await code.page.locator('.sidebar').getByRole('button', { name: 'Cancel Test Run' }).first().click();
    await spinner.waitFor({ state: 'hidden' });
  });

  it('a test is debugged on its own machine, and gets its verdict at the end', async () => {
    await code.command('Test: Clear All Results');
    await goTo('race.mtrace:5');
    await code.command('Test: Debug Test at Cursor');
    await code.page.locator('.debug-toolbar').waitFor();
    await code.showDebugView();
    await eventually(code.state).toMatch(/^Memory-order violation/);
    await eventually(machine).toBe('blind');
    await code.press('continue');
    await eventually(code.state).toMatch(/end/i);
    await code.press('continue');
    await code.command('Testing: Focus on Test Explorer View');
    await eventually(tests).toMatch(/race\.mtrace \(Passed\)/);
  });
});

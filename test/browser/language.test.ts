import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { canRunBrowser, eventually, retried, textsOf, useWorkbench } from './workbench';

const FILES = {
  'typed.mtrace': '',
  'untidy.mtrace':
    'use store-sets\nrepeat 9 as i{\nst: store [0x8000+8*i]<-r4 # first\nld: load r5<-[0x8000+8*i] # second\nbranch r5->st taken if i<8\n}\nexpect ld.source == "st"\n',
  'slip.mtrace': 'laod r1 <- [0x8000]\n',
  'offered.mtrace': 'use mine\nnop\n',
  'mine.js': `exports.it = require('misspec').addOn({ id: 'mien', summary: 'Idle.', create: () => ({}) });\n`,
  '.vscode/settings.json': '{ "misspec.plugins": ["mine.js"], "files.autoSave": "off" }',
};

describe.skipIf(!canRunBrowser)('editing a trace in VS Code', () => {
  const workbench = useWorkbench((folder) => {
    mkdirSync(join(folder, '.vscode'));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  });
  const press = (key) => workbench.page.keyboard.press(key);
  /** Only the last letter is a key: VS Code keeps a list that comes late for the next word too. */
  async function type(text) {
    await workbench.page.keyboard.insertText(text.slice(0, -1));
    await press(text.at(-1));
  }
  const errors = () => workbench.editor().locator('.squiggly-error').count();
  const suggestions = () => textsOf(workbench.page.locator('.suggest-widget.visible .label-name'));
  const hasLine = (text) =>
    eventually(() => textsOf(workbench.editor().locator('.view-line'))).toContain(text);

  /** The lenses show that the server has the text. */
  async function open(name) {
    await workbench.openText(name);
    await eventually(async () =>
      (await textsOf(workbench.editor().locator('.codelens-decoration'))).join(),
    ).toMatch(/Run.*Debug/s);
  }

  async function save() {
    await press('Control+s');
    await workbench.page.locator('.tab.dirty').waitFor({ state: 'hidden' });
  }

  test('completion offers mechanisms, and then the clauses that fit a load', async () => {
    await open('typed.mtrace');
    await type('use s');
    await eventually(suggestions).toContain('store-sets');
    await press('Control+Space');
    await workbench.page.locator('.suggest-details', { hasText: 'Chrysos' }).waitFor();
    await workbench.screenshot('completion of a mechanism');
    await press('Tab');
    await hasLine('use store-sets');
    await press('Enter');
    await type('load [8] m');
    await eventually(suggestions).toContain('miss');
    expect(await suggestions()).not.toContain('mispredict');
    await workbench.screenshot('completion of a clause');
    await press('Tab');
    await hasLine('load [8] miss');
    await save();
  });

  test('a trace is formatted, a label is renamed, and a hover explains an operation', async () => {
    await open('untidy.mtrace');
    await workbench.command('Format Document');
    await hasLine('  ld:  load    r5 <- [0x8000+8*i]  # second');
    await workbench.line('st:').getByText('st', { exact: true }).click();
    await press('F2');
    await workbench.page.locator('.rename-box input').fill('producer');
    await press('Enter');
    await hasLine('expect ld.source == "producer"');
    await save();
    await workbench.hover(workbench.line('branch'), 'language', /A conditional branch/);
    expect(await errors()).toBe(0);
  });

  test('a quick fix mends a misspelt operation', async () => {
    await open('slip.mtrace');
    await eventually(errors).toBe(1);
    await retried(async () => {
      await press('Control+.');
      await workbench.page
        .locator('.action-widget', { hasText: 'Change to "load"' })
        .waitFor({ timeout: 5000 });
    });
    await workbench.screenshot('a quick fix on offer');
    await press('Enter');
    await hasLine('load r1 <- [0x8000]');
    await eventually(errors).toBe(0);
    await save();
  });

  test('saving a plugin makes its new id known', async () => {
    await open('offered.mtrace');
    await eventually(errors).toBe(1);
    await workbench.open('mine.js');
    await workbench.line('mien').click();
    await press('Control+a');
    await workbench.page.keyboard.insertText(FILES['mine.js'].replace('mien', 'mine'));
    await save();
    await open('offered.mtrace');
    await press('Control+Home');
    await press('End');
    await retried(async () => {
      await press('Control+k');
      await press('Control+i');
      await workbench.page.locator('.monaco-hover', { hasText: 'Idle.' }).waitFor({ timeout: 5000 });
    });
    expect(await errors()).toBe(0);
  });
});

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { canRunBrowser, eventually, retried, textOf, textsOf, useWorkbench } from './workbench';

/** The client waits two seconds for a server to stop, and then starts the next. */
const SLOW_TO_STOP = `process.stdin.prependListener('data', (message) => {
  if (message.includes('"shutdown"')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
});`;

const plugin = (id) =>
  `exports.it = require('misspec').addOn({ id: '${id}', summary: 'Idle.', create: () => ({}) });\n`;

const FILES = {
  'typed.mtrace': '',
  'untidy.mtrace':
    'use store-sets\nrepeat 9 as i{\nst: store [0x8000+8*i]<-r4 # first\nld: load r5<-[0x8000+8*i] # second\nbranch r5->st taken if i<8\n}\nexpect ld.source == "st"\n',
  'slip.mtrace': 'laod r1 <- [0x8000]\n',
  'offered.mtrace': 'use mine\nnop\n',
  'mine.js': plugin('mien') + SLOW_TO_STOP,
  '.vscode/settings.json': JSON.stringify({
    'misspec.plugins': ['mine.js'],
    'files.autoSave': 'off',
    // TypeScript's server takes seconds to start.
    'files.associations': { '*.js': 'plaintext' },
  }),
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
    await retried(async (soon) => {
      await press('Escape');
      await press('Control+.');
      await workbench.page.locator('.action-widget', { hasText: 'Change to "load"' }).waitFor(soon);
    });
    await workbench.screenshot('a quick fix on offer');
    await press('Enter');
    await hasLine('load r1 <- [0x8000]');
    await eventually(errors).toBe(0);
    await save();
  });

  test('saving a plugin makes its new id known, even if the old server is slow to stop', async () => {
    await open('offered.mtrace');
    await eventually(errors).toBe(1);
    await workbench.open('mine.js');
    await workbench.line('mien').click();
    await press('Control+a');
    await workbench.page.keyboard.insertText(plugin('mine'));
    await workbench.page.locator('.tab.dirty').waitFor();
    await save();
    await open('offered.mtrace');
    await retried(async (soon) => {
      // While the old server's error is in a hover, the keys would only focus that hover.
      for (const key of ['Escape', 'Control+Home', 'End', 'Control+k', 'Control+i']) await press(key);
      await workbench.page.locator('.monaco-hover', { hasText: 'Idle.' }).waitFor(soon);
    });
    await eventually(errors).toBe(0);
    // Escape has hidden any toast.
    await workbench.command('Notifications: Show Notifications');
    const centre = workbench.page.locator('.notifications-center.visible');
    await centre.waitFor();
    expect(await textOf(centre)).toMatch(/no new notifications/i);
  });
});

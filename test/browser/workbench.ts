// A real VS Code (code-server in Chromium) with the packaged extension, driven as a person would drive it.
import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Locator, type Page, chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, inject, vi } from 'vitest';
import { hasCodeServer } from '../../scripts/setup/install-code-server.mjs';
import { root } from '../../scripts/setup/processes.mjs';
import { serveWorkbench } from '../../scripts/setup/serve-workbench.mjs';
import { programOf } from '../../scripts/setup/system-programs.mjs';

export const canRunBrowser = hasCodeServer() && programOf('chromium') !== undefined;
/** Each test leaves a picture of its last state here. */
export const SCREENSHOTS = join(root, '.cache/screenshots');
const PATIENCE = 45_000;
/** For one try at something that should not be done twice without need. */
const ONE_TRY = { timeout: 5000 };

const SETTINGS = {
  'security.workspace.trust.startupPrompt': 'never',
  'workbench.tips.enabled': false,
  // Without a GPU, whatever moves takes a good part of a core.
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'workbench.reduceMotion': 'on',
  // The default, `process`, keeps listing the sockets of every process.
  'remote.autoForwardPortsSource': 'output',
};

/** Playwright will not move the mouse to what a tooltip covers, and the tooltip stays until the mouse moves. */
const TOOLTIPS_LET_THROUGH = `.context-view:has(.workbench-hover), .context-view:has(.workbench-hover) :not(a) {
  pointer-events: none !important;
}`;

/** The editors come last, so that their going shows that the rest is done. */
const CLEARING = [
  'workbench.debug.viewlet.action.removeAllBreakpoints',
  'notifications.clearAll',
  'workbench.action.closeQuickOpen',
  'workbench.action.closeAllEditors',
];

/** The editor writes its spaces as no-break spaces. */
const plain = (text: string) => text.replaceAll('\u00a0', ' ');
const withAnySpace = ({ source, flags }: RegExp) => new RegExp(source.replaceAll(' ', '\\s'), flags);
export const textOf = async (locator: Locator) => plain(await locator.innerText());
export const textsOf = async (locator: Locator) => (await locator.allInnerTexts()).map(plain);
export const eventually = <T>(read: () => Promise<T>) =>
  expect.poll(read, { timeout: PATIENCE, interval: 200 });

/**
 * Each attempt must begin by undoing what a failed one leaves, such as an open hover or menu.
 * It is given a time limit for its waits: short at first, since a dropped key never arrives, and longer for a busy machine.
 */
export function retried<T>(attempt: (soon: { timeout: number }) => Promise<T>, timeout = PATIENCE) {
  let tries = 0;
  return vi.waitFor(() => attempt({ timeout: Math.min(1500 * ++tries, 9000) }), { timeout, interval: 200 });
}

/** Gives the match from the very reading that matched, since the next may find the element drawn anew. */
export const matchOf = (read: () => Promise<string>, pattern: RegExp, timeout = PATIENCE) =>
  retried(async () => {
    const text = await read();
    expect(text).toMatch(pattern);
    return pattern.exec(text)!;
  }, timeout);

/** The palette lists the commands that there are when it opens, and closes if anything takes the focus. */
const findCommand = (page: Page, title: string, act: 'click' | 'waitFor', timeout = PATIENCE) =>
  retried(async (soon) => {
    const row = page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first();
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(`>${title}`, soon);
    // The click gets longer, since one that runs out of time may yet have run the command.
    await row
      .waitFor(soon)
      .then(() => row[act](ONE_TRY))
      .catch(async (error) => {
        await page.keyboard.press('Escape');
        throw error;
      });
  }, timeout);

export class Workbench {
  page!: Page;
  folder!: string;
  private hovers = 0;

  file = (name: string) =>
    this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  editor = () => this.page.locator('.editor-group-container.active .editor-instance');
  line = (text: string | RegExp) =>
    this.editor()
      .locator('.view-line', { hasText: typeof text === 'string' ? text : withAnySpace(text) })
      .first();
  webview = () => this.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  pane = (title: string) =>
    this.page.locator('.pane', { has: this.page.locator(`.pane-header h3:text-is("${title}")`) });
  row = (title: string, name: string | RegExp) => this.pane(title).getByRole('treeitem', { name }).first();

  activeTab = () => this.page.locator('.editor-group-container.active .tab.active .label-name').innerText();
  tabs = () => textsOf(this.page.locator('.editor-group-container.active .tab .label-name'));
  /** Why the machine is stopped, as the Call Stack view gives it. */
  state = async () => (await textsOf(this.page.locator('.call-stack-state-message:visible'))).join();
  explanation = async () => (await textsOf(this.page.locator('.exception-widget'))).join();
  notifications = async () => (await textsOf(this.page.locator('.notification-toast'))).join('\n');
  cursorLine = async () =>
    Number(/Ln (\d+)/.exec(await this.page.locator('[id="status.editor.selection"]').innerText())?.[1]);

  /** What a screen reader would say of each row in sight. */
  rows = (title: string) =>
    this.pane(title)
      .getByRole('treeitem')
      .evaluateAll((rows) => rows.map((row) => row.getAttribute('aria-label')!.trim()));

  /** The value beside a row's name. */
  value = (title: string, name: RegExp) => this.row(title, name).locator('.label-description').innerText();
  cycle = async () => Number((await this.value('Statistics', /^cycles/)).replaceAll(',', ''));

  /** The text that decorations put after a line. */
  annotation = (line: Locator) =>
    line.locator('span').evaluateAll((spans) =>
      spans
        .map((span) => getComputedStyle(span, '::after').content)
        .filter((content) => content !== 'none')
        .join(),
    );

  /** The line that VS Code highlights as the top frame's. */
  stoppedLine = () => this.lineMarked('debug-top-stack-frame-line');

  /** The line that has the cursor. */
  currentLine = () => this.lineMarked('active-line-number');

  /** Only its `top` ties a mark to a line. That is compared at each use, since a late code lens moves the lines. */
  private async lineMarked(mark: string) {
    const topOf = (style: string) => `number(substring-before(substring-after(${style}, 'top:'), 'px'))`;
    const overlay = `ancestor::*[@class='overflow-guard'][1]//*[contains(@class, '${mark}')]/..`;
    const line = this.editor()
      .locator('.view-line')
      .locator(`xpath=self::*[${topOf('@style')} = ${topOf(`${overlay}/@style`)}]`);
    await line.waitFor();
    return line;
  }

  screenshot = (name: string) =>
    this.page.screenshot({ path: join(SCREENSHOTS, `${name.replace(/\W+/g, '-')}.png`) });

  pressInWebview = (name: string) => this.webview().getByRole('button', { name }).click();

  async showExplorer() {
    if (!(await this.page.locator('.explorer-folders-view').isVisible()))
      await this.page.locator('.activitybar .codicon-explorer-view-icon').click();
  }

  async explorerMenu(name: string, item: string) {
    await this.showExplorer();
    await retried(async () => {
      if (await this.page.getByRole('menu').first().isVisible()) await this.page.keyboard.press('Escape');
      await this.file(name).click({ button: 'right', ...ONE_TRY });
      // A menu ignores clicks for a moment after it opens, but not keys.
      await this.page.getByRole('menuitem', { name: item }).hover(ONE_TRY);
    });
    await this.page.keyboard.press('Enter');
  }

  async open(name: string) {
    await this.showExplorer();
    const tab = this.page.locator('.editor-group-container.active .tab.active .label-name');
    // A file that comes or goes moves the rows, even between the two clicks.
    await retried(async () => {
      await this.file(name).dblclick(ONE_TRY);
      await tab.and(this.page.getByText(name, { exact: true })).waitFor(ONE_TRY);
    });
  }

  /** Keys go to the text from then on. */
  async openText(name: string) {
    // The first click of the two opens the tab, but leaves the focus in the Explorer.
    await retried(async () => {
      await this.open(name);
      await this.editor().locator('.monaco-editor.focused').first().waitFor(ONE_TRY);
    });
    await this.page.locator('[id="status.editor.mode"]', { hasText: 'Misspec Trace' }).waitFor();
  }

  async command(title: string) {
    await findCommand(this.page, title, 'click');
  }

  async setTheme(name: string) {
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder('Select Color Theme').fill(name);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: name }).first().click();
  }

  /** The Run and Debug side bar, which has the Call Stack and the breakpoints. */
  async showDebugView() {
    // A key that goes to a webview is lost if a stop is just replacing that with an editor.
    await retried(async (soon) => {
      await this.page.keyboard.press('Control+Shift+D');
      await this.page.locator('.debug-viewlet').waitFor(soon);
    });
  }

  async setFilter(label: string, isOn: boolean) {
    await this.showDebugView();
    const filter = this.page.locator('.debug-breakpoints .monaco-list-row', { hasText: label });
    // The list may be drawn anew under the click.
    await retried(() => filter.locator('input').setChecked(isOn, ONE_TRY));
  }

  /** Clicks in the margin of a line. */
  async toggleBreakpoint(line: Locator) {
    const hint = this.editor().locator('.codicon-debug-hint');
    // The margin ignores a click until VS Code has registered the debugger, and then shows a hint under the mouse.
    await retried(async (soon) => {
      const margin = (await this.editor().locator('.glyph-margin').boundingBox())!;
      const { y, height } = (await line.boundingBox())!;
      for (const nudge of [1, 0])
        await this.page.mouse.move(margin.x + margin.width / 2 + nudge, y + height / 2);
      expect((await hint.boundingBox(soon))!.y).toBe((await line.boundingBox())!.y);
    });
    // The hint stays with its line if a code lens moves that.
    await hint.click();
    await this.editor().locator('.codicon-debug-breakpoint').first().waitFor();
  }

  /** Clicks a button of the debug toolbar. */
  press = (
    button:
      | 'continue'
      | 'pause'
      | 'step-into'
      | 'step-over'
      | 'step-out'
      | 'step-back'
      | 'reverse-continue'
      | 'restart',
  ) => this.page.locator(`.debug-toolbar .codicon-debug-${button}`).click();

  async answer(prompt: string, text?: string) {
    const title = this.page.locator('.quick-input-title', { hasText: prompt });
    const input = this.page.locator('.quick-input-box input');
    await title.waitFor();
    // A stop may take the focus between the keys. The box stays until the extension has validated the text.
    await retried(async () => {
      if (!(await title.isVisible())) return;
      if (text !== undefined) await input.fill(text, ONE_TRY);
      await input.press('Enter', ONE_TRY);
      await title.waitFor({ state: 'hidden', ...ONE_TRY });
    });
  }

  /** Presses F5, and waits for a session. */
  async launch() {
    const toolbar = this.page.locator('.debug-toolbar');
    // A webview that is still loading drops the key, and VS Code ignores it while a session starts.
    // Just after start-up, before any debugger is registered, it only opens the Run and Debug view.
    await retried(async () => {
      if (!(await toolbar.isVisible())) await this.page.keyboard.press('F5');
      await toolbar.waitFor(ONE_TRY);
    });
  }

  /** Launches, waits for the machine to stop for `reason`, and gives the `state`. */
  async start(reason: RegExp) {
    await this.launch();
    await this.showDebugView();
    return (await matchOf(this.state, reason)).input;
  }

  /** Rests the mouse on something outside the editor, until its tooltip matches. */
  tooltip(target: Locator, expected: RegExp) {
    const read = async () => (await textsOf(this.page.locator('.workbench-hover'))).join('\n');
    return retried(async (soon) => {
      await this.page.mouse.move(200, 10);
      await target.hover(soon);
      return (await matchOf(read, expected, soon.timeout)).input;
    });
  }

  /** Rests the mouse on a line, and gives the text of the `debug` or the `language` hover that appears. */
  hover(line: Locator, kind: 'debug' | 'language', expected: RegExp) {
    const widget = this.editor().locator(kind === 'debug' ? '.debug-hover-widget' : '.monaco-hover');
    const read = async () => (await textsOf(widget.filter({ visible: true }))).join('\n');
    return retried(async (soon) => {
      // VS Code never shows the debug hover twice running at one character: it shows the language hover instead.
      const column = plain(await line.innerText()).search(/\S/) + (this.hovers++ % 2 ? 1 : 3);
      await this.page.mouse.move(200, 10);
      const { x, y, height } = (await line.boundingBox())!;
      await this.page.mouse.move(x + column * 8.5, y + height / 2);
      // The heading comes before the rows, and a scroll cancels the hover.
      return (await matchOf(read, expected, soon.timeout)).input;
    });
  }

  /** Ends the session, and clears the breakpoints and editors. */
  async reset() {
    await this.page.mouse.move(200, 10);
    await this.page.keyboard.press('Escape');
    const cancel = this.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Cancel' });
    const stop = this.page.locator('.debug-toolbar .codicon-debug-stop');
    // If a session ends while a stop is still being shown, VS Code keeps its frame in focus, and focuses no later session.
    if (await stop.isVisible()) {
      await this.page
        .locator('.debug-toolbar .codicon-debug-continue')
        .waitFor(ONE_TRY)
        .catch(() => {});
      await this.page.waitForTimeout(500);
    }
    // Either may go by itself meanwhile.
    await retried(async (soon) => {
      for (const button of [cancel, stop]) {
        if (await button.isVisible()) await button.click(soon);
        await button.waitFor({ state: 'hidden', ...soon });
      }
    });
    await retried(async (soon) => {
      await this.page.locator('.activitybar .codicon-explorer-view-icon').focus();
      await this.page.keyboard.press('Control+Alt+F12');
      await this.page
        .locator('.editor-group-container .tab')
        .first()
        .waitFor({ state: 'detached', ...soon });
    });
  }
}

/** Gives the tests of a suite one workbench, on a folder that `fill` has put files into. */
export function useWorkbench(fill: (folder: string) => void, { askForTrust = false } = {}) {
  const workbench = new Workbench();
  const cleanUps: (() => unknown)[] = [];

  beforeAll(async () => {
    const state = realpathSync(mkdtempSync(join(tmpdir(), 'misspec-browser-')));
    cleanUps.push(() => rmSync(state, { recursive: true, force: true, maxRetries: 5 }));
    const folder = (workbench.folder = join(state, 'traces'));
    mkdirSync(folder);
    fill(folder);

    const password = randomBytes(12).toString('hex');
    const server = await serveWorkbench({
      state,
      folder,
      password,
      askForTrust,
      extensions: inject('extensions'),
      settings: SETTINGS,
      keybindings: [{ key: 'ctrl+alt+f12', command: 'runCommands', args: { commands: CLEARING } }],
    });
    cleanUps.push(server.stop);

    const browser = await chromium.launch({
      executablePath: programOf('chromium'),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    cleanUps.push(() => browser.close());
    const page = (workbench.page = await browser.newPage({
      viewport: { width: 1600, height: 1000 },
      // Or else the server compresses 11 MB of script for each workbench.
      extraHTTPHeaders: { 'Accept-Encoding': 'identity' },
    }));
    page.setDefaultTimeout(PATIENCE);
    await page.request.post(`${server.address}login`, { form: { password }, maxRedirects: 0 });
    await page.goto(server.address);
    await page.locator('.explorer-folders-view').getByRole('treeitem').first().waitFor({ timeout: 120_000 });
    await page.addStyleTag({ content: TOOLTIPS_LET_THROUGH });
    // The Explorer can be ready before the extension, and a binary trace that is opened then gets no preview.
    await findCommand(page, 'Misspec:', 'waitFor', 120_000);
    await page.keyboard.press('Escape');
  }, 300_000);

  afterEach(async ({ task }) => {
    await workbench.screenshot(task.name);
    await workbench.reset();
  });

  afterAll(async () => {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  });

  return workbench;
}

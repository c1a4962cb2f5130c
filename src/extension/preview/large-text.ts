/** A custom editor is chosen by a file's name alone, so a text trace that is too large is moved there once it opens. */
import { stat } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { type Disposable, type Tab, TabInputText, type Uri, type ViewColumn, commands, window } from 'vscode';
import { LARGEST_TEXT_BYTES } from '../../trace/trace';
import { TRACE_EDITOR } from '../names';

const REFUSAL_MILLISECONDS = 3000;

const textOf = (tab: Tab | undefined): Uri | undefined =>
  tab?.input instanceof TabInputText && !tab.isDirty ? tab.input.uri : undefined;

/** Looked up at each use, because VS Code replaces its tab objects as editors come and go. */
const tabsShowing = (uri: Uri, column: ViewColumn): Tab[] =>
  window.tabGroups.all
    .filter(({ viewColumn }) => viewColumn === column)
    .flatMap(({ tabs }) => tabs.filter((tab) => textOf(tab)?.toString() === uri.toString()));

export class LargeTexts implements Disposable {
  private readonly wantedAsText = new Set<string>();
  /** A double click opens a file twice, so one sweep waits for the other. */
  private sweeping = this.sweep();
  private readonly subscription = window.tabGroups.onDidChangeTabs(() => {
    this.sweeping = this.sweeping.catch(console.error).then(() => this.sweep());
  });

  async openAsText(uri: Uri): Promise<void> {
    this.wantedAsText.add(uri.toString());
    await commands.executeCommand('vscode.openWith', uri, 'default');
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async sweep(): Promise<void> {
    for (const { activeTab, viewColumn } of window.tabGroups.all) {
      const uri = textOf(activeTab);
      if (!uri || !(await this.belongsInPreview(uri))) continue;
      // A refusal that came later would be painted over the preview. It comes quickly, where a load may not.
      const text = commands.executeCommand('vscode.openWith', uri, 'default', viewColumn);
      await Promise.race([text, setTimeout(REFUSAL_MILLISECONDS)]);
      await commands.executeCommand('vscode.openWith', uri, TRACE_EDITOR, viewColumn);
      await window.tabGroups.close(tabsShowing(uri, viewColumn), true);
    }
  }

  private async belongsInPreview(uri: Uri): Promise<boolean> {
    if (uri.scheme !== 'file' || !/\.mtrace$/i.test(uri.path) || this.wantedAsText.has(uri.toString()))
      return false;
    // The text editor reports a file that cannot be read.
    const file = await stat(uri.fsPath).catch(() => undefined);
    return file !== undefined && file.size > LARGEST_TEXT_BYTES;
  }
}

/** A custom editor is chosen by a file's name alone, so a text trace that is too large is moved there once it opens. */
import { stat } from 'node:fs/promises';
import { type Disposable, type Tab, TabInputText, type Uri, commands, window } from 'vscode';
import { TRACE_EDITOR } from '../names';

/** Above this a remote VS Code asks before it opens a file. From 50 MB on, it hides the text from extensions. */
const LARGEST_TEXT_BYTES = 10 * 1024 * 1024;

export class LargeTexts implements Disposable {
  private readonly wantedAsText = new Set<string>();
  private readonly subscription = window.tabGroups.onDidChangeTabs(({ opened }) => this.moveAll(opened));

  constructor() {
    this.moveAll(window.tabGroups.all.flatMap(({ activeTab }) => activeTab ?? []));
  }

  async openAsText(uri: Uri): Promise<void> {
    this.wantedAsText.add(uri.toString());
    await commands.executeCommand('vscode.openWith', uri, 'default');
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private moveAll(tabs: readonly Tab[]): void {
    for (const tab of tabs) void this.move(tab);
  }

  private async move({ input, group }: Tab): Promise<void> {
    if (!(input instanceof TabInputText)) return;
    const { uri } = input;
    if (uri.scheme !== 'file' || !/\.mtrace$/i.test(uri.path) || this.wantedAsText.has(uri.toString()))
      return;
    // The text editor reports a file that cannot be read.
    const file = await stat(uri.fsPath).catch(() => undefined);
    if (!file || file.size <= LARGEST_TEXT_BYTES) return;
    const textTabs = (): Tab[] =>
      group.tabs.filter(
        (tab) => tab.input instanceof TabInputText && tab.input.uri.toString() === uri.toString(),
      );
    if (textTabs().some(({ isDirty }) => isDirty)) return;
    await commands.executeCommand('vscode.openWith', uri, TRACE_EDITOR, group.viewColumn);
    await window.tabGroups.close(textTabs(), true);
  }
}

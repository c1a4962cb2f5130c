/** Questions to the user. They stay open without the focus, since a stop may take that at any moment. */
import { type InputBoxOptions, type QuickPickItem, type QuickPickOptions, window } from 'vscode';

export const askForText = (options: InputBoxOptions): Thenable<string | undefined> =>
  window.showInputBox({ ...options, ignoreFocusOut: true });

export const askToPick = <Item extends QuickPickItem>(
  items: readonly Item[] | Thenable<readonly Item[]>,
  options: QuickPickOptions,
): Thenable<Item | undefined> => window.showQuickPick(items, { ...options, ignoreFocusOut: true });

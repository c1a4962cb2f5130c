import { getNodeValue, parseTree } from 'jsonc-parser';
import {
  CodeAction,
  CodeActionKind,
  Diagnostic,
  type Disposable,
  Range,
  type TextDocument,
  WorkspaceEdit,
  languages,
  workspace,
} from 'vscode';

import { workspacePlugins } from '../plugins/workspace-plugins';
import { MACHINE_FILES } from './choice';
import { debounced } from './debounced';
import { pluginsOfLaunches } from './folder-launches';
import { type LaunchFields, pluginsOfLaunch } from './launch-paths';
import { type Mistake, mistakesInLaunch, mistakesInMachineFile, ownConfigurations } from './mistakes';
import type { PluginListings } from './plugin-listings';

const SELECTOR = [MACHINE_FILES, '**/.vscode/launch.json', '**/*.code-workspace'].map((pattern) => ({
  scheme: 'file',
  pattern,
}));

async function mistakesIn(document: TextDocument, listings: PluginListings): Promise<Mistake[]> {
  const { uri } = document;
  const root = parseTree(document.getText(), [], { allowTrailingComma: true });
  if (!root) return [];
  const offered = workspacePlugins(uri);
  if (languages.match({ pattern: MACHINE_FILES }, document))
    return mistakesInMachineFile(root, await listings.of([...offered, ...pluginsOfLaunches(uri.fsPath)]));
  const isOwnWorkspace = uri.toString() === workspace.workspaceFile?.toString();
  const folder = isOwnWorkspace ? workspace.workspaceFolders?.[0] : workspace.getWorkspaceFolder(uri);
  // The launch.json of a project within the workspace, or outside it, must not make its plugins run.
  const isInEffect = isOwnWorkspace || workspace.asRelativePath(uri, false) === '.vscode/launch.json';
  if (!folder || !isInEffect) return [];
  const found = ownConfigurations(root).map(async (configuration) => {
    const own = pluginsOfLaunch(getNodeValue(configuration) as LaunchFields, folder.uri.fsPath);
    return mistakesInLaunch(configuration, await listings.of([...offered, ...own]));
  });
  return (await Promise.all(found)).flat();
}

/** Marks wrong ids, keys and values in machine files and launch configurations, and offers the nearest right one. */
export function registerMachineDiagnostics(listings: PluginListings): Disposable[] {
  const collection = languages.createDiagnosticCollection('misspec-machine');
  const fixes = new WeakMap<TextDocument, { version: number; actions: CodeAction[] }>();

  async function check(document: TextDocument): Promise<void> {
    if (!languages.match(SELECTOR, document)) return;
    const { uri, version } = document;
    const mistakes = await mistakesIn(document, listings);
    if (document.isClosed || document.version !== version) return;
    const actions: CodeAction[] = [];
    const diagnostics = mistakes.map(({ offset, length, message, replacements }) => {
      const range = new Range(document.positionAt(offset), document.positionAt(offset + length));
      const diagnostic = Object.assign(new Diagnostic(range, message), { source: 'misspec' });
      for (const replacement of replacements) {
        const edit = new WorkspaceEdit();
        edit.replace(uri, range, replacement);
        const action = new CodeAction(`Change to ${replacement}`, CodeActionKind.QuickFix);
        actions.push(
          Object.assign(action, { edit, diagnostics: [diagnostic], isPreferred: replacements.length === 1 }),
        );
      }
      return diagnostic;
    });
    fixes.set(document, { version, actions });
    collection.set(uri, diagnostics);
  }

  function provideCodeActions(document: TextDocument, range: Range): CodeAction[] {
    const { version, actions = [] } = fixes.get(document) ?? {};
    if (version !== document.version) return [];
    return actions.filter(({ diagnostics }) => diagnostics![0].range.intersection(range));
  }

  const checkAll = debounced(() => Promise.all(workspace.textDocuments.map(check)));
  checkAll();
  return [
    collection,
    workspace.onDidOpenTextDocument(check),
    workspace.onDidChangeTextDocument(({ document }) => languages.match(SELECTOR, document) && checkAll()),
    workspace.onDidCloseTextDocument(({ uri }) => collection.delete(uri)),
    listings.onDidChange(checkAll),
    languages.registerCodeActionsProvider(
      SELECTOR,
      { provideCodeActions },
      { providedCodeActionKinds: [CodeActionKind.QuickFix] },
    ),
  ];
}

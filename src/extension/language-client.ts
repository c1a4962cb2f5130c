import { type Disposable, type TextDocument, Uri, languages, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { LANGUAGE } from './names';
import { withOwnNode } from './own-node';
import { PLUGINS_SETTING, workspacePlugins } from './plugins/workspace-plugins';

/** Pages are left out: they are generated, and each is only a part of a trace. */
const documentSelector = ['file', 'untitled'].map((scheme) => ({ language: LANGUAGE, scheme }));

const isPlugin = ({ uri }: TextDocument): boolean =>
  workspacePlugins().some((file) => Uri.file(file).fsPath === uri.fsPath);

/** The server starts with the first text trace, and ends with the extension host at the latest. */
export function registerLanguageClient(): Disposable[] {
  const client = new LanguageClient('misspec', 'Misspec Language Server', withOwnNode('misspec.js', 'lsp'), {
    documentSelector,
    initializationOptions: () => ({ plugins: workspacePlugins() }),
  });
  /** Never rejects: the client shows its own failures. */
  let started: Promise<void> | undefined;
  let isRestartDue = false;

  function startFor(document: TextDocument): void {
    if (languages.match(documentSelector, document)) started ??= client.start().catch(() => {});
  }

  /** The server loads its plugins once. A client that is still starting cannot be stopped, so restarts take turns. */
  function restart(): void {
    if (!started || isRestartDue) return;
    isRestartDue = true;
    started = started.then(async () => {
      await client.stop().catch(() => {});
      isRestartDue = false;
      await client.start().catch(() => {});
    });
  }

  workspace.textDocuments.forEach(startFor);
  return [
    workspace.onDidOpenTextDocument(startFor),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(PLUGINS_SETTING) && restart()),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidSaveTextDocument((document) => isPlugin(document) && restart()),
    client,
  ];
}

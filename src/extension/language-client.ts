import {
  type Disposable,
  type LogOutputChannel,
  type TextDocument,
  Uri,
  languages,
  window,
  workspace,
} from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { LANGUAGE } from './names';
import { withOwnNode } from './own-node';
import { PLUGINS_SETTING, workspacePlugins } from './plugins/workspace-plugins';

const NAME = 'Misspec Language Server';

/** Pages are left out: they are generated, and each is only a part of a trace. */
const documentSelector = ['file', 'untitled'].map((scheme) => ({ language: LANGUAGE, scheme }));

const isPlugin = ({ uri }: TextDocument): boolean =>
  workspacePlugins().some((file) => Uri.file(file).fsPath === uri.fsPath);

/** The server starts with the first text trace, and ends with the extension host at the latest. */
export function registerLanguageClient(): Disposable[] {
  let outputChannel: LogOutputChannel | undefined;
  let client: LanguageClient | undefined;
  /** Never rejects: the client shows its own failures. */
  let started: Promise<void> | undefined;
  let isRestartDue = false;

  /** Each server has a client of its own, which would otherwise take a late end of the last server for a crash of this one. */
  function start(): Promise<void> {
    outputChannel ??= window.createOutputChannel(NAME, { log: true });
    client = new LanguageClient('misspec', NAME, withOwnNode('misspec.js', 'lsp'), {
      documentSelector,
      initializationOptions: () => ({ plugins: workspacePlugins() }),
      outputChannel,
    });
    return client.start().catch(() => {});
  }

  async function stop(): Promise<void> {
    await client?.dispose().catch(() => {});
  }

  function startFor(document: TextDocument): void {
    if (languages.match(documentSelector, document)) started ??= start();
  }

  /** The server loads its plugins once. A client that is still starting cannot be stopped, so restarts take turns. */
  function restart(): void {
    if (!started || isRestartDue) return;
    isRestartDue = true;
    started = started.then(async () => {
      await stop();
      isRestartDue = false;
      await start();
    });
  }

  workspace.textDocuments.forEach(startFor);
  return [
    workspace.onDidOpenTextDocument(startFor),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(PLUGINS_SETTING) && restart()),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidSaveTextDocument((document) => isPlugin(document) && restart()),
    { dispose: () => stop().then(() => outputChannel?.dispose()) },
  ];
}

import { type Disposable, type TextDocument, languages, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { LANGUAGE } from './names';
import { withOwnNode } from './own-node';

/** Pages are left out: they are generated, and each is only a part of a trace. */
const documentSelector = ['file', 'untitled'].map((scheme) => ({ language: LANGUAGE, scheme }));

/** The server starts with the first text trace, and ends with the extension host at the latest. */
export function registerLanguageClient(): Disposable[] {
  const client = new LanguageClient('misspec', 'Misspec Language Server', withOwnNode('misspec.js', 'lsp'), {
    documentSelector,
  });
  let isStarted = false;
  const startFor = (document: TextDocument): void => {
    if (isStarted || !languages.match(documentSelector, document)) return;
    isStarted = true;
    // The client shows its own failures.
    client.start().catch(() => {});
  };
  workspace.textDocuments.forEach(startFor);
  return [workspace.onDidOpenTextDocument(startFor), client];
}

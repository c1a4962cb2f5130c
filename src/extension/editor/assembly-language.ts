import { type Disposable, type TextDocument, languages, workspace } from 'vscode';
import { ASSEMBLY } from '../names';

/** Plain text takes no breakpoints. To declare `.s` in package.json would take it from other assemblers' extensions. */
export function adoptUnclaimedAssembly(): Disposable {
  function adopt(document: TextDocument): void {
    if (document.languageId !== 'plaintext' || !/\.s$/i.test(document.uri.path)) return;
    void languages.setTextDocumentLanguage(document, ASSEMBLY);
  }
  workspace.textDocuments.forEach(adopt);
  return workspace.onDidOpenTextDocument(adopt);
}

/** The commands and links that turn a trace's pages. */
import { CodeLens, type Disposable, type TextDocument, type Uri, commands, languages } from 'vscode';
import { PAGE_SCHEME } from '../../adapter/protocol';
import { activeResource, traceOf } from '../launch/active-trace';
import { askForText } from '../prompts';
import type { PageDocuments } from './page-documents';
import { pageAt } from './page-uri';

function provideCodeLenses(document: TextDocument): CodeLens[] {
  const links = [
    ...(pageAt(document.uri)?.page ? [{ title: 'Previous page', command: 'misspec.previousPage' }] : []),
    { title: 'Next page', command: 'misspec.nextPage' },
    { title: 'Go to page…', command: 'misspec.goToPage' },
  ];
  return [0, document.lineCount - 1].flatMap((line) =>
    links.map((link) => new CodeLens(document.lineAt(line).range, { ...link, arguments: [document.uri] })),
  );
}

export function registerPageNavigation(pages: PageDocuments): Disposable[] {
  async function turn(by: number, resource = activeResource()): Promise<void> {
    const from = resource && pageAt(resource);
    if (from) await pages.show({ trace: from.trace, page: Math.max(0, from.page + by) });
  }

  async function goToPage(resource = activeResource()): Promise<void> {
    const trace = traceOf(resource);
    if (!trace) return;
    const answer = await askForText({
      title: 'Go to Page',
      validateInput: (text) =>
        /^\s*[1-9]\d{0,8}\s*$/.test(text) ? undefined : 'Type a page number, from 1.',
    });
    if (answer) await pages.show({ trace, page: Number(answer) - 1 });
  }

  return [
    commands.registerCommand('misspec.nextPage', (resource?: Uri) => turn(1, resource)),
    commands.registerCommand('misspec.previousPage', (resource?: Uri) => turn(-1, resource)),
    commands.registerCommand('misspec.goToPage', goToPage),
    languages.registerCodeLensProvider({ scheme: PAGE_SCHEME }, { provideCodeLenses }),
  ];
}

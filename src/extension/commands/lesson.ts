import { type Disposable, type ExtensionContext, Uri, ViewColumn, commands, window, workspace } from 'vscode';
import { exists } from '../files';

const HALF_A_WINDOW = /\S.{0,54}(?=\s|$)/g;

/** The page's trace under its numbered steps, since a walkthrough hides its page once it shares the window. */
function lessonOf(page: string): string {
  const [, trace, steps] = /```mtrace\n(.*?)```\s*(.*)/s.exec(page.replaceAll('\r', ''))!;
  const plain = steps.replace(/\*\*|`/g, '').replace(/\n +/g, ' ');
  const lines = plain.match(HALF_A_WINDOW)!.map((line) => `# ${/^\d\. /.test(line) ? '' : '   '}${line}`);
  return `${lines.join('\n')}\n${trace}`;
}

/** Opens the trace that a page of the walkthrough shows, as a copy of the user's own. An earlier copy keeps its edits. */
async function openLesson({ extensionUri, globalStorageUri }: ExtensionContext, name: string): Promise<void> {
  if (!/^[a-z-]+$/.test(name)) return;
  const page = await workspace.fs.readFile(Uri.joinPath(extensionUri, `media/walkthrough/${name}.md`));
  const text = lessonOf(Buffer.from(page).toString());
  const copy = Uri.file(Uri.joinPath(globalStorageUri, `lessons/${name}.mtrace`).fsPath);
  if (!(await exists(copy))) await workspace.fs.writeFile(copy, Buffer.from(text));
  await window.showTextDocument(copy, { viewColumn: ViewColumn.Two });
}

export const registerLessons = (context: ExtensionContext): Disposable =>
  commands.registerCommand('misspec.openLesson', (name: string) => openLesson(context, name));

import { dirname } from 'node:path';
import { type Disposable, ProgressLocation, Uri, window, workspace } from 'vscode';
import { exists } from '../files';
import { LANGUAGE } from '../names';
import type { Stop } from '../session/stop';
import type { Stops } from '../session/stops';
import { commandAtStop } from './at-stop';

async function unusedName(folder: Uri, name: string): Promise<Uri> {
  for (let copy = 1; ; copy++) {
    const uri = Uri.joinPath(folder, copy === 1 ? name : name.replace(/(?=\.\w+$)/, `-${copy}`));
    if (!(await exists(uri))) return uri;
  }
}

/** The trace goes into the workspace folder, or else beside the input. If it cannot be saved there, it opens unsaved. */
async function extract({ session, threadId }: Stop): Promise<void> {
  // It is asked of the session, since the answer holds even if the machine has moved on meanwhile.
  const { name, text } = await window.withProgress(
    { location: ProgressLocation.Window, title: 'Extracting a trace' },
    () => session.customRequest('misspec/extract', { threadId }) as Thenable<{ name: string; text: string }>,
  );
  const folder = session.workspaceFolder?.uri ?? Uri.file(dirname(String(session.configuration.program)));
  const uri = await unusedName(folder, name);
  const document = await workspace.fs.writeFile(uri, Buffer.from(text)).then(
    () => workspace.openTextDocument(uri),
    () => workspace.openTextDocument({ language: LANGUAGE, content: text }),
  );
  await window.showTextDocument(document, { preview: false });
}

export const registerExtract = (stops: Stops): Disposable => commandAtStop(stops, 'misspec.extract', extract);

import {
  ConfigurationTarget,
  type Disposable,
  Uri,
  ViewColumn,
  type WorkspaceFolder,
  commands,
  window,
  workspace,
} from 'vscode';
import { BUILT_IN } from '../../machine/catalogue';
import { ID_PATTERN } from '../../plugins/definition';
import { exists } from '../files';
import { notifyOfError } from '../notifications';
import { askForText } from '../prompts';
import { TYPES_FILE, predictorFiles } from './template';
import { PLUGINS_SETTING } from './workspace-plugins';

const FOLDER = 'predictors';

/** The command that would let it go on is offered with the refusal. */
async function refuse(reason: string, button: string, command: string): Promise<undefined> {
  if (await window.showErrorMessage(reason, button)) await commands.executeCommand(command);
  return undefined;
}

async function chooseFolder(): Promise<WorkspaceFolder | undefined> {
  const { workspaceFolders: folders = [], isTrusted } = workspace;
  if (folders.length === 0)
    return refuse(
      'Open a folder for the predictor first.',
      'Open Folder',
      'workbench.action.files.openFolder',
    );
  if (!isTrusted)
    return refuse(
      'A predictor is code, and runs only in a trusted workspace.',
      'Manage Trust',
      'workbench.trust.manage',
    );
  return folders.length === 1 ? folders[0] : window.showWorkspaceFolderPick();
}

async function faultOfId(id: string, home: Uri): Promise<string | undefined> {
  if (!ID_PATTERN.test(id)) return 'Use small letters, digits and hyphens.';
  if (BUILT_IN.isTaken(id) || id === 'misspec') return `Misspec uses "${id}" itself.`;
  for (const name of [`${id}.ts`, `${id}.mtrace`])
    if (await exists(Uri.joinPath(home, name))) return `${FOLDER}/${name} exists already.`;
  return undefined;
}

async function offer(folder: WorkspaceFolder, file: string): Promise<void> {
  const settings = workspace.getConfiguration(undefined, folder);
  const files = new Set([settings.get<string[]>(PLUGINS_SETTING, []), file].flat());
  await settings.update(PLUGINS_SETTING, [...files], ConfigurationTarget.WorkspaceFolder);
}

async function newPredictor(extension: Uri): Promise<void> {
  const folder = await chooseFolder();
  if (!folder) return;
  const home = Uri.joinPath(folder.uri, FOLDER);
  const id = await askForText({
    title: 'New Predictor',
    prompt: `Its id. The predictor, its test and ${TYPES_FILE} go into ${FOLDER}/.`,
    value: 'my-predictor',
    validateInput: (text) => faultOfId(text, home),
  });
  if (!id) return;
  for (const [name, text] of predictorFiles(extension.fsPath, id))
    await workspace.fs.writeFile(Uri.joinPath(home, name), Buffer.from(text));
  await offer(folder, `${FOLDER}/${id}.ts`);
  // The test comes last, so that F5 runs it.
  await window.showTextDocument(Uri.joinPath(home, `${id}.ts`), {
    viewColumn: ViewColumn.One,
    preview: false,
  });
  await window.showTextDocument(Uri.joinPath(home, `${id}.mtrace`), {
    viewColumn: ViewColumn.Two,
    preview: false,
  });
}

export const registerNewPredictor = (extension: Uri): Disposable =>
  commands.registerCommand('misspec.newPredictor', () =>
    newPredictor(extension).catch(({ message }: Error) => notifyOfError(message)),
  );

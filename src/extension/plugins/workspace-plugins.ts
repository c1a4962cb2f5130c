import { isAbsolute, resolve } from 'node:path';
import { type Uri, workspace } from 'vscode';

export const PLUGINS_SETTING = 'misspec.plugins';

/** The full paths of the plugins that the settings offer in a resource's folder, or else in the first. */
export function workspacePlugins(resource?: Uri): string[] {
  if (!workspace.isTrusted) return [];
  const folder = (resource && workspace.getWorkspaceFolder(resource)) ?? workspace.workspaceFolders?.[0];
  const given = [workspace.getConfiguration(undefined, folder).get<unknown>(PLUGINS_SETTING)].flat();
  return given.flatMap((file) =>
    typeof file === 'string' && (folder || isAbsolute(file)) ? resolve(folder?.uri.fsPath ?? '', file) : [],
  );
}

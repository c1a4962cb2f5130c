import { workspace } from 'vscode';
import { DEBUG_TYPE } from '../names';
import { type LaunchFields, machineFileOfLaunch, pluginsOfLaunch } from './launch-paths';

/** The plugins of the saved launch configurations: of all, or of those that name a machine file. */
export const pluginsOfLaunches = (machineFile?: string): string[] =>
  (workspace.workspaceFolders ?? []).flatMap(({ uri }) =>
    [workspace.getConfiguration('launch', uri).get<(LaunchFields | null)[]>('configurations')]
      .flat()
      .filter((launch): launch is LaunchFields => launch?.type === DEBUG_TYPE)
      .filter((launch) => !machineFile || machineFileOfLaunch(launch, uri.fsPath) === machineFile)
      .flatMap((launch) => pluginsOfLaunch(launch, uri.fsPath)),
  );

/** The files that a launch configuration names, as far as that is known before it is launched. */
import { resolve } from 'node:path';

export type LaunchFields = Partial<Record<'type' | 'cwd' | 'config' | 'plugins' | 'offer', unknown>>;

export const textsIn = (value: unknown): string[] =>
  [value].flat().filter((item): item is string => typeof item === 'string');

/** Any other variable stays, so that the path names no file. */
function fullPaths(value: unknown, { cwd }: LaunchFields, folder: string): string[] {
  const filledIn = (path: string): string => path.replace(/\$\{workspace(?:Folder|Root)\}/g, () => folder);
  return textsIn(value).map((path) => resolve(folder, ...textsIn(cwd).map(filledIn), filledIn(path)));
}

export const pluginsOfLaunch = (launch: LaunchFields, folder: string): string[] =>
  [launch.offer, launch.plugins].flatMap((files) => fullPaths(files, launch, folder));

export const machineFileOfLaunch = (launch: LaunchFields, folder: string): string | undefined =>
  fullPaths(launch.config, launch, folder)[0];

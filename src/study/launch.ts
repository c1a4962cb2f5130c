/** A run in the terms of launch.json, so that a report can start it again. */
import { relative, sep } from 'node:path';
import type { Region } from '../machine/feeds';
import type { Machine } from '../machine/machine';
import { type MachineRequest, readAssignment, readUse } from '../machine/request';
import type { SettingValue } from '../pipeline/setting';
import type { JobInput } from './job';
import type { Launch } from './results';

export type Choice = Pick<Launch, 'use' | 'set'>;

export const portablePath = (from: string, to: string): string =>
  relative(from, to).replaceAll(sep, '/') || '.';

/** One `use` and one `set` that give the same machine. A later preset may have overridden a setting. */
export function flattened(requests: readonly MachineRequest[], { catalogue, description }: Machine): Choice {
  const inUse = Object.values(description).flat();
  const ofPlugins = requests
    .flatMap(({ plugins = [] }) => plugins.flatMap(({ mechanisms }) => mechanisms))
    .filter(({ id }) => inUse.includes(id));
  const used = requests.flatMap(({ use }) => use.map((one) => readUse(one, catalogue)));
  const assigned = requests.flatMap(({ set }) => set.map((one) => readAssignment(one, catalogue)));
  return {
    use: [...ofPlugins, ...used].map(({ id }) => id),
    set: Object.fromEntries(
      assigned.map(({ key, value }) => [key, (description[key] as SettingValue) ?? value]),
    ),
  };
}

/** Its paths start from `folder`. */
export function launchOf(input: JobInput, region: Region, { use, set }: Choice, folder: string): Launch {
  const at = (path: string): string => portablePath(folder, path);
  const { path, cpu, args, stdin, readable, cwd } = input;
  return {
    program: at(path),
    cpu,
    args,
    stdin: stdin && at(stdin),
    readable: readable?.map(at),
    cwd: readable && cwd && at(cwd),
    ...region,
    use,
    set,
  };
}

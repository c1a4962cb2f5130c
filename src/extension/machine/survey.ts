import { basename, resolve } from 'node:path';
import { Uri } from 'vscode';
import type { Catalogue } from '../../machine/catalogue';
import { readMachineFile } from '../../machine/machine-file';
import { InputError } from '../../trace/input-error';
import { directivesAsEdited } from '../launch/edited-directives';
import { PACKED_TEXT, directivesOfPacked } from '../launch/packed-directives';
import type { Directives } from '../launch/trace-directives';
import { type Layer, type Part, TRACE, partsOf } from './account';
import type { Launch } from './choice';
import { machineFileOfLaunch, pluginsOfLaunch, textsIn } from './launch-paths';
import { type ListedPlugin, catalogueWith } from './listed-plugin';
import type { PluginListings } from './plugin-listings';

export interface Survey {
  catalogue: Catalogue;
  /** None if there is an `error`. */
  parts: Part[];
  /** Why the launch would fail. */
  error?: string;
}

const STATUS_BAR = 'the status bar';
const CONFIGURATION = 'the launch configuration';

const asking = (source: string, ids: readonly string[], set: object = {}): Layer => {
  const place = { file: source };
  return {
    source,
    use: ids.map((id) => ({ id, place })),
    set: Object.entries(set).map(([key, value]: [string, unknown]) => ({ key, value, place })),
  };
};

/** In the order in which the adapter takes them. */
function layersOf(launch: Launch, own: Directives | undefined, plugins: readonly ListedPlugin[]): Layer[] {
  const cwd = textsIn(launch.cwd)[0] ?? '';
  const inUse = textsIn(launch.plugins).flatMap(
    (path) => plugins.find(({ file }) => file === resolve(cwd, path))?.mechanisms ?? [],
  );
  const file = machineFileOfLaunch(launch, cwd);
  const all = textsIn(launch.use);
  const chosen = all.length - textsIn(launch.asGiven?.use).length;
  return [
    asking(
      'a plugin of the launch',
      inUse.map(({ id }) => id),
    ),
    ...(own ? [{ ...own, source: TRACE }] : []),
    ...(file ? [{ ...readMachineFile(file), source: file, name: basename(file) }] : []),
    asking(STATUS_BAR, all.slice(0, chosen)),
    asking(CONFIGURATION, all.slice(chosen), launch.set ?? {}),
  ];
}

const directivesOf = (program: string): Promise<Directives> =>
  PACKED_TEXT.test(program) ? directivesOfPacked(program) : directivesAsEdited(Uri.file(program));

/** Finds out which machine a launch runs on, without running it. */
export async function survey(launch: Launch, listings: PluginListings): Promise<Survey> {
  const [program] = textsIn(launch.program);
  const own = program ? await directivesOf(program) : undefined;
  const plugins = await listings.of(pluginsOfLaunch(launch, textsIn(launch.cwd)[0] ?? ''));
  const catalogue = catalogueWith(plugins);
  const failure = plugins.find(({ failure }) => failure)?.failure;
  if (failure) return { catalogue, parts: [], error: failure };
  try {
    return { catalogue, parts: partsOf(layersOf(launch, own, plugins), catalogue) };
  } catch (error) {
    if (error instanceof InputError) return { catalogue, parts: [], error: error.message };
    throw error;
  }
}

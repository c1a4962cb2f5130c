/** What is wrong with the `use` and `set` of a JSON object, in the words of the command line. */
import { type Node, findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import type { Catalogue } from '../../machine/catalogue';
import { readAssignment, readUse } from '../../machine/request';
import { InputError, suggestion } from '../../trace/input-error';
import { DEBUG_TYPE } from '../names';
import { type ListedPlugin, catalogueWith } from './listed-plugin';

export interface Mistake {
  offset: number;
  length: number;
  message: string;
  /** JSON texts, any of which could stand there instead. */
  replacements: string[];
}

const place = { file: '' };

function mistakeAt({ offset, length }: Node, message: string, replacements?: string[]): Mistake {
  const suggested = message
    .split('; did you mean ')
    .slice(1)
    .at(-1)
    ?.match(/"[^"]+"/g);
  return { offset, length, message, replacements: replacements ?? suggested ?? [] };
}

function objectionTo(read: () => unknown): string | undefined {
  try {
    return void read();
  } catch (error) {
    if (error instanceof InputError) return error.reason;
    throw error;
  }
}

/** While one is typed, a key may have no value yet. */
const propertiesOf = (node: Node | undefined): [key: Node, value?: Node][] =>
  node?.type === 'object' ? node.children!.map(({ children }) => [children![0], children![1]]) : [];

function inSetting(key: Node, value: Node, catalogue: Catalogue, knowsAll: boolean): Mistake[] {
  const name = key.value as string;
  const message = objectionTo(() =>
    readAssignment({ key: name, value: getNodeValue(value), place }, catalogue),
  );
  if (!message) return [];
  const [, known] =
    [...catalogue.settings].find(([other]) => other.toLowerCase() === name.toLowerCase()) ?? [];
  if (!known) return knowsAll ? [mistakeAt(key, message)] : [];
  const choices = known.setting.type === 'choice' ? known.setting.choices : [];
  return [
    mistakeAt(
      value,
      message,
      choices.map((choice) => JSON.stringify(choice)),
    ),
  ];
}

/** If a plugin did not load, an unknown name may be its own, and passes. */
function inRequest(
  request: Node,
  plugins: readonly ListedPlugin[],
  isFinal: (node: Node) => boolean,
): Mistake[] {
  const catalogue = catalogueWith(plugins);
  const knowsAll = plugins.every(({ failure }) => !failure);
  const use = findNodeAtLocation(request, ['use']);
  const ids = (use?.type === 'array' ? use.children! : [use]).filter(
    (id): id is Node => id?.type === 'string',
  );
  return [
    ...(knowsAll ? ids : []).filter(isFinal).flatMap((id) => {
      const message = objectionTo(() => readUse({ id: id.value as string, place }, catalogue));
      return message ? mistakeAt(id, message) : [];
    }),
    ...propertiesOf(findNodeAtLocation(request, ['set'])).flatMap(([key, value]) =>
      value && isFinal(key) && isFinal(value) ? inSetting(key, value, catalogue, knowsAll) : [],
    ),
  ];
}

export function mistakesInMachineFile(root: Node, plugins: readonly ListedPlugin[]): Mistake[] {
  const strays = propertiesOf(root).flatMap(([key]) => {
    const name = key.value as string;
    if (['use', 'set', '$schema'].includes(name)) return [];
    const advice = suggestion(name, ['use', 'set']) || '; settings go under "set"';
    return mistakeAt(key, `unknown key "${name}"${advice}`);
  });
  return [...strays, ...inRequest(root, plugins, () => true)];
}

/** Text with a variable, such as `${input:rob}`, is known only at the launch. */
export const mistakesInLaunch = (configuration: Node, plugins: readonly ListedPlugin[]): Mistake[] =>
  [configuration, findNodeAtLocation(configuration, ['compare'])].flatMap((request) =>
    request ? inRequest(request, plugins, ({ value }) => !String(value).includes('${')) : [],
  );

/** Of launch.json, or of a workspace file. */
export const ownConfigurations = (root: Node): Node[] =>
  [['configurations'], ['launch', 'configurations']]
    .flatMap((path) => findNodeAtLocation(root, path)?.children ?? [])
    .filter((configuration) => findNodeAtLocation(configuration, ['type'])?.value === DEBUG_TYPE);

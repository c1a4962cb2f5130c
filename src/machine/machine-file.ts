import { type Node, getNodeValue } from 'jsonc-parser';
import { InputError, suggestion } from '../trace/input-error';
import { readJsonFile } from './json-file';
import type { Assignment, MachineRequest, Use } from './request';

const SHAPE = '{ "use": ["blind"], "set": { "rob": 128 } }';

/** A machine file is JSON, with comments and trailing commas allowed. */
export function readMachineFile(path: string): MachineRequest {
  const { root, placeOf } = readJsonFile(path, 'the machine file', SHAPE);
  const expectNode = (node: Node, type: Node['type'], what: string): Node => {
    if (node.type !== type) throw new InputError(`expected ${what}, as in ${SHAPE}`, placeOf(node));
    return node;
  };
  const properties = (node: Node, what: string): { name: string; key: Node; value: Node }[] =>
    expectNode(node, 'object', what).children!.map(({ children }) => {
      const [key, value] = children!;
      return { name: key.value as string, key, value };
    });

  const use: Use[] = [];
  const set: Assignment[] = [];
  for (const { name, key, value } of properties(root, 'an object')) {
    if (name === 'use') {
      for (const id of expectNode(value, 'array', 'a list of mechanisms').children!) {
        use.push({ id: expectNode(id, 'string', "a mechanism's id").value as string, place: placeOf(id) });
      }
    } else if (name === 'set') {
      for (const setting of properties(value, 'an object of settings')) {
        set.push({ key: setting.name, value: getNodeValue(setting.value), place: placeOf(setting.key) });
      }
    } else if (name !== '$schema') {
      const advice = suggestion(name, ['use', 'set']) || `; settings go under "set", as in ${SHAPE}`;
      throw new InputError(`unknown key "${name}"${advice}`, placeOf(key));
    }
  }
  return { use, set };
}

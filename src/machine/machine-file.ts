import { type Node, type ParseError, getNodeValue, parseTree, printParseErrorCode } from 'jsonc-parser';
import { readText } from '../formats/read-file';
import { InputError, type Place, suggestion } from '../trace/input-error';
import type { Assignment, MachineRequest, Use } from './request';

const SHAPE = '{ "use": ["blind"], "set": { "rob": 128 } }';

const QUOTED_LENGTH = 24;

function inWords({ error, offset, length }: ParseError, text: string): string {
  const code = printParseErrorCode(error);
  if (code !== 'InvalidSymbol') return code.replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase();
  const found = text.slice(offset, offset + Math.min(length, QUOTED_LENGTH));
  const advice = found.startsWith('#')
    ? 'a comment starts with "//"'
    : `text goes in straight double quotes, as in ${SHAPE}`;
  return `unexpected ${JSON.stringify(found)}; ${advice}`;
}

/** A machine file is JSON, with comments and trailing commas allowed. */
export function readMachineFile(path: string): MachineRequest {
  const text = readText(path, 'the machine file');
  const placeOf = ({ offset }: { offset: number }): Place => {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    return { file: path, line: lines.length, column: lines[lines.length - 1].length + 1 };
  };
  const expectNode = (node: Node, type: Node['type'], what: string): Node => {
    if (node.type !== type) throw new InputError(`expected ${what}, as in ${SHAPE}`, placeOf(node));
    return node;
  };
  const properties = (node: Node, what: string): { name: string; key: Node; value: Node }[] =>
    expectNode(node, 'object', what).children!.map(({ children }) => {
      const [key, value] = children!;
      return { name: key.value as string, key, value };
    });

  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0)
    throw new InputError(`not valid JSON: ${inWords(errors[0], text)}`, placeOf(errors[0]));
  if (!root)
    throw new InputError(`the machine file is empty; expected something like ${SHAPE}`, { file: path });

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

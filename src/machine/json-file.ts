import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { readText } from '../formats/read-file';
import { InputError, type Place } from '../trace/input-error';

const QUOTED_LENGTH = 24;

export interface JsonFile {
  readonly root: Node;
  readonly placeOf: (node: { offset: number }) => Place;
}

function inWords({ error, offset, length }: ParseError, text: string, shape: string): string {
  const code = printParseErrorCode(error);
  if (code !== 'InvalidSymbol') return code.replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase();
  const found = text.slice(offset, offset + Math.min(length, QUOTED_LENGTH));
  const advice = found.startsWith('#')
    ? 'a comment starts with "//"'
    : `text goes in straight double quotes, as in ${shape}`;
  return `unexpected ${JSON.stringify(found)}; ${advice}`;
}

/** JSON, with comments and trailing commas allowed. Errors call the file `what`, and show `shape` as an example. */
export function readJsonFile(path: string, what: string, shape: string): JsonFile {
  const text = readText(path, what);
  const placeOf = ({ offset }: { offset: number }): Place => {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    return { file: path, line: lines.length, column: lines[lines.length - 1].length + 1 };
  };
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0)
    throw new InputError(`not valid JSON: ${inWords(errors[0], text, shape)}`, placeOf(errors[0]));
  if (!root) throw new InputError(`${what} is empty; expected something like ${shape}`, { file: path });
  return { root, placeOf };
}

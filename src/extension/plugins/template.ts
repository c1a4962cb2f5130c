/** The files of a new predictor. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const TEMPLATE_ID = 'store-distance';
export const TYPES_FILE = 'misspec.d.ts';

/** As a module of that name wherever the file is seen, and not only in node_modules. */
function ambient(declarations: string): string {
  const body = declarations.replace(/^(export )?declare /gm, '$1');
  return `// The types of Misspec's plugin API. "Misspec: New Predictor" writes this file anew.\ndeclare module 'misspec' {\n${body}}\n`;
}

/** By name. `root` is the extension's folder. */
export function predictorFiles(root: string, id: string): Map<string, string> {
  const read = (path: string): string => readFileSync(join(root, path), 'utf8');
  const template = (ending: string): string =>
    read(`media/template/${TEMPLATE_ID}${ending}`).replaceAll(TEMPLATE_ID, id);
  return new Map([
    [`${id}.ts`, `/// <reference path="./${TYPES_FILE}" />\n${template('.ts')}`],
    [`${id}.mtrace`, template('.mtrace')],
    [TYPES_FILE, ambient(read('dist/library.d.ts'))],
  ]);
}

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFile } from '../adapter/client';

export const TEMPLATE = join(import.meta.dirname, '../../media/template/store-distance.ts');
export const LITMUS = TEMPLATE.replace(/ts$/, 'mtrace');
export const templateText = readFileSync(TEMPLATE, 'utf8');

/** Writes files into a folder that goes away with the test, and gives the path of the first. */
export function scratchFiles(files) {
  const folder = dirname(scratchFile('none', undefined));
  for (const [name, content] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

/** A dependence predictor named `mine`. Its set-up is on line 4, and its hooks are on line 5. */
export const predictor = (hooks, setUp = '', more = '') =>
  `import { NO_OP, bits, dependencePredictor, integer } from 'misspec';
export default dependencePredictor({ id: 'mine', summary: 'A test.', ${more}
  create(settings: object, core) {
    ${setUp}
    return { waitsFor: () => NO_OP, explain: () => 'so it is', ${hooks} };
  },
});
`;

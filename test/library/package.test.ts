import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/setup/processes.mjs';
import { predictorFiles } from '../../src/extension/plugins/template';
import { simulate } from '../../src/library';
import { LOOP } from '../adapter/traces';
import { misspec, resultOf } from '../cli/process';
import { scratchFiles } from '../plugins/files';
import { typeErrors } from './type-errors';

function withPackage(files) {
  const main = scratchFiles(files);
  mkdirSync(join(dirname(main), 'node_modules'));
  symlinkSync(root, join(dirname(main), 'node_modules/misspec'));
  return main;
}

test('a module imports the package, and gets what the command prints', () => {
  const program = join(root, 'examples/programs/histogram.elf');
  const main = withPackage({
    'main.mjs': `import { simulate } from 'misspec';
      console.log(JSON.stringify(simulate(${JSON.stringify(program)}, { use: ['blind'], set: { rob: 64 }, skip: 'main', max: 5000 })));`,
  });
  expect(JSON.parse(execFileSync(process.execPath, [main], { encoding: 'utf8' }))).toEqual(
    resultOf(program, '--use', 'blind', '--set', 'rob=64', '--skip', 'main', '--max', '5000'),
  );
});

test('its types hold a caller to the options and the result', { timeout: 60_000 }, () => {
  const main = withPackage({
    'main.mts': `import { simulate } from 'misspec';
      const cycles: number = simulate('a.mtrace', { max: 5 }).cycles;
      simulate('a.mtrace').cylces;`,
  });
  expect(typeErrors(main, '--module', 'nodenext')).toMatch(/^main\.mts\(3,\d+\).*Did you mean 'cycles'\?\n$/);
});

test('a new predictor has its types without node_modules, and passes its test', { timeout: 60_000 }, () => {
  const files = Object.fromEntries(predictorFiles(root, 'mine'));
  const plugin = scratchFiles({
    ...files,
    'wrong.ts': files['mine.ts'].replace('table.valid.set', 'table.vaild.set'),
  });
  expect(typeErrors(join(dirname(plugin), 'wrong.ts'), plugin)).toMatch(
    /^wrong\.ts\(\d+,\d+\).*'vaild'.*\n$/,
  );
  expect(misspec('test', dirname(plugin), '--offer', plugin).stdout).toContain('1 passed, 0 failed');
});

test.each([
  [{ warmUp: 5 }, 'unknown option "warmUp"; did you mean "warmup"?'],
  [{ max: -1 }, 'max must be a count'],
  [{ use: 'blind' }, 'use must be a list of strings'],
  [{ plugins: [{}] }, 'plugins must be a list of paths and mechanisms'],
])('%j is refused', (options, message) => expect(() => simulate({ text: LOOP }, options)).toThrow(message));

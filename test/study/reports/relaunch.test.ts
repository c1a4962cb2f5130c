import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { baselineOf, commandOf } from '../../../src/study/reports/relaunch';
import { AWKWARD_NAMES, cellOf, resultsOf } from '../specimens';

/** What a shell hands to the command. */
function wordsOf(launch, cwd = '.') {
  const script = `misspec() { printf '%s\\0' "$@"; }\n${commandOf({ launch: { use: [], set: {}, ...launch } })}`;
  return execFileSync('sh', ['-c', script], { encoding: 'utf8', cwd }).split('\0').slice(0, -1);
}

test('every name reaches the command as one word', () => {
  const args = [...AWKWARD_NAMES, '', '*', '~', 'a\nb', '\\'];
  expect(
    wordsOf({ program: args[2], use: ['blind'], set: { rob: 64 }, skip: 'ns::f(int)', max: 0, args }),
  ).toEqual([
    ...['run', args[2], '--use', 'blind', '--set', 'rob=64', '--skip', 'ns::f(int)', '--max', '0', '--'],
    ...args,
  ]);
});

test('a file whose name starts with a dash is no flag', () => {
  expect(wordsOf({ program: '--plugin=a.ts' })).toEqual(['run', './--plugin=a.ts']);
});

test("paths still start from the report's folder when the program has a folder of its own", () => {
  const words = wordsOf(
    { program: 'a b.elf', cwd: 'programs', readable: ['programs'], stdin: 'snoop.mtrace' },
    'examples',
  );
  expect(words).toEqual([
    'run',
    `${process.cwd()}/examples/a b.elf`,
    '--readable',
    `${process.cwd()}/examples/programs`,
  ]);
});

test("a row's baseline is the run that its speedup is over, and the baseline has none", () => {
  const results = resultsOf([
    cellOf('a', 'base', 2000, { rob: 64 }),
    cellOf('a', 'base', 1000, { rob: 128 }),
    cellOf('a', 'new', 500, { rob: 128, ssit: 1 }),
    cellOf('a', 'fixed', 500),
  ]);
  expect(results.rows.map((row) => results.rows.indexOf(baselineOf(results, row)))).toEqual([-1, -1, 1, 0]);
});

import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { pluginText } from '../machine/plugin-text';
import { complaintOf, misspec, resultOf } from './process';

const TRACE = 'examples/violation.mtrace';
const PROGRAM = 'examples/programs/histogram.elf';
const folder = mkdtempSync(join(tmpdir(), 'misspec-'));
afterAll(() => rmSync(folder, { recursive: true }));

function comparisonOf(...args: string[]) {
  const { status, stdout, stderr } = misspec('compare', '--json', ...args);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('it prints the table with its means, the PCs behind the difference, and the accesses', () => {
  const { status, stdout } = misspec(
    'compare',
    TRACE,
    PROGRAM,
    '--use',
    'blind',
    '--vs',
    'store-sets',
    '--max',
    '500',
    '--top',
    '2',
    '--accesses',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/^examples\/violation.mtrace +blind +0\.\d{3} +1\.000 +200\.00 /m);
  expect(stdout).toMatch(/^mean +blind .*\n +store-sets +\d\.\d{3} +1\.\d{3} .* 33,920$/m);
  expect(stdout).toMatch(/violation.mtrace: store-sets takes [\d,]+ cycles fewer than blind:/);
  expect(stdout).toMatch(
    /^0x1008 +load .* -[\d,]+ +\d+\.\d% +violations 100 → 1\n.*\nrest +3 PCs .*\ntotal .* 100\.0%/m,
  );
  expect(stdout).toMatch(/^ssit +store-sets +32,768 +\d+ +2 +0$/m);
});

test('a rival lies on top of the first machine, and its PCs add up to the difference between two runs', () => {
  const flags = ['--use', 'blind', '--set', 'rob=64', '--skip', 'main', '--warmup', '1k', '--max', '3k'];
  const { machines, rows, differences } = comparisonOf(
    PROGRAM,
    ...flags,
    '--vs',
    'store-sets width = 4',
    '--top',
    '1',
  );
  const cycles = [[], ['--use', 'store-sets', '--set', 'width=4']].map(
    (more) => resultOf(PROGRAM, ...flags, ...more).cycles,
  );
  expect(machines).toEqual(['blind rob=64', 'store-sets width = 4']);
  expect(rows.map(({ figures }) => figures.cycles)).toEqual(cycles);
  const [{ pcs, rest }] = differences;
  expect(pcs).toHaveLength(1);
  expect(pcs.reduce((sum, { difference }) => sum + difference, rest.difference)).toBe(cycles[1] - cycles[0]);
});

test("a report's launches name a plugin's mechanism, and have paths from the report's folder", () => {
  const [plugin, report] = [join(folder, 'bold.ts'), join(folder, 'a.results')];
  writeFileSync(plugin, pluginText('bold'));
  const flags = ['--plugin', plugin, '--vs', 'store-sets', '--readable', folder, '--report', report];
  const printed = comparisonOf(TRACE, ...flags, '--', '-n', 'a b');
  const { machines, rows } = JSON.parse(readFileSync(join(report, 'results.json'), 'utf8'));
  expect(rows).toEqual(printed.rows);
  expect(machines).toEqual(['bold', 'store-sets']);
  const { program, cwd, ...rest } = rows[1].launch;
  expect([resolve(report, program), resolve(report, cwd)]).toEqual([resolve(TRACE), resolve('.')]);
  expect(rest).toEqual({ args: ['-n', 'a b'], readable: ['..'], use: ['store-sets'], set: {} });
  expect(rows[0].launch.use).toEqual(['bold']);
});

test('a failed run is reported beside the others and sets the status, and no name controls the terminal', () => {
  const odd = join(folder, 'a\x1b[2J.mtrace');
  copyFileSync(TRACE, odd);
  const { status, stdout, stderr } = misspec(
    'compare',
    odd,
    'b\x1b[2J',
    '--vs',
    'lq-search.enabled=false',
    '--max',
    '1k',
  );
  expect(status).toBe(3);
  expect(stdout).toMatch(/a\\x1b\[2J.mtrace +default +0\.\d{3}/);
  expect(stdout).toContain('3 runs failed:');
  expect(stderr).toMatch(/b\\x1b\[2J on default: .*no such file/);
  expect(stdout + stderr).not.toContain('\x1b');
});

test.each([
  [['--vs', 'store-set'], '--vs: unknown mechanism "store-set"; did you mean "store-sets"?'],
  [['--vs', 'blind rob=0'], '--vs: rob must be'],
  [['--vs', ' '], '--vs: expected mechanisms or settings'],
  [['--use', 'blind', '--vs', 'blind'], '"blind" is in the comparison already'],
  [['--vs', 'blind', '--jobs', '0'], 'Expected 1 or more'],
  [['--vs', 'blind', '/dev/stdin'], 'must be a file, not a pipe'],
  [['--vs', 'blind', '--report', TRACE], 'cannot make this folder'],
  [[], "'--vs <words>' not specified"],
])('%j is refused before anything runs', (flags, reason) => {
  expect(complaintOf('compare', TRACE, ...flags)).toContain(reason);
});

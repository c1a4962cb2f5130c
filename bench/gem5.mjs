// node bench/gem5.mjs [FLAG]...   Prints the tables of docs/validation.md. The flags go to `misspec run`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure } from './measure.mjs';

const MISSPEC = join(import.meta.dirname, '../dist/misspec.js');
const PROGRAMS = join(import.meta.dirname, '../../shared/programs');
const reference = JSON.parse(readFileSync(join(PROGRAMS, 'reference.json'), 'utf8'));

const row = (...cells) => console.log(`| ${cells.map((cell) => cell.toLocaleString('en')).join(' | ')} |`);
const percent = (share) => `${(100 * share).toFixed(1)}%`;

for (const predictor of ['store-sets', 'blind']) {
  console.log(`\nWith \`${predictor}\`:\n`);
  row('Program', 'Cycles', 'gem5', 'Error', 'Violations', 'gem5', 'Mispredictions', 'gem5');
  row('---', ...Array(7).fill('---:'));
  const errors = [];
  for (const [name, { [predictor]: theirs }] of Object.entries(reference)) {
    const flags = ['--json', '--use', 'gem5-o3', '--use', predictor, ...process.argv.slice(2)];
    const run = await measure(process.execPath, [MISSPEC, 'run', join(PROGRAMS, `${name}.elf`), ...flags]);
    const ours = JSON.parse(run.stdout);
    const error = ours.cycles / theirs.cycles - 1;
    const beside = (key) => [ours[key], theirs[key]];
    errors.push(Math.abs(error));
    const signed = `${error > 0 ? '+' : ''}${percent(error)}`;
    row(name, ...beside('cycles'), signed, ...beside('violations'), ...beside('branchMispredictions'));
  }
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  console.log(`\nMean absolute error ${percent(mean)}, worst ${percent(Math.max(...errors))}.`);
}

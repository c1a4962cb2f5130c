// How much faster a sweep is with two workers than with one.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runQuietly } from '../scripts/setup/processes.mjs';
import { programOf, requirePrograms } from '../scripts/setup/system-programs.mjs';
import { measure } from './measure.mjs';

const TARGET = 1.7;
const COMPILER = 'gcc-riscv64-linux-gnu';
const WORKLOADS = ['histogram', 'matrix-product', 'libc-sort'];
const MACHINES = ['store-sets', 'blind'];

/**
 * V8 compiles on a second core early in each run, so one worker on short runs keeps two cores busy. And the fewer the
 * runs, the more it weighs that one worker idles beside the last.
 */
const SIZES = [
  { max: '500K', rob: [352] },
  { max: '10M', rob: [352] },
  { max: '10M', rob: [128, 352] },
];

function build(name, folder) {
  const output = join(folder, `${name}.elf`);
  const sources = [`workloads/${name}.c`, 'bench/rounds.c'];
  runQuietly(programOf(COMPILER), ['-O2', '-static', '-Wl,--wrap=main', '-o', output, ...sources, '-lm']);
}

async function sweep(misspec, study, jobs) {
  const out = `${study}.${jobs}`;
  const run = await measure(process.execPath, [
    misspec,
    'sweep',
    study,
    '--jobs',
    `${jobs}`,
    '--out',
    out,
    '--json',
  ]);
  const cores = (run.cpuSeconds / run.seconds).toFixed(2);
  console.log(`    --jobs ${jobs} ${run.seconds.toFixed(1).padStart(7)} s, ${cores} cores busy`);
  return run;
}

export async function twoWorkers(misspec) {
  requirePrograms(COMPILER);
  const folder = mkdtempSync(join(tmpdir(), 'misspec-bench-'));
  try {
    for (const name of WORKLOADS) build(name, folder);
    console.log(`\nA sweep of ${WORKLOADS.join(', ')} on ${MACHINES.join(' and ')}`);
    for (const { max, rob } of SIZES) {
      const runs = WORKLOADS.length * MACHINES.length * rob.length;
      const study = join(folder, `${runs}-of-${max}.study.json`);
      writeFileSync(study, JSON.stringify({ inputs: ['*.elf'], machines: MACHINES, max, vary: { rob } }));
      console.log(`  ${runs} runs of ${max} instructions`);
      const [one, two] = [await sweep(misspec, study, 1), await sweep(misspec, study, 2)];
      if (one.stdout !== two.stdout) throw new Error('one worker and two gave different results');
      console.log(
        `    Two workers are ${(one.seconds / two.seconds).toFixed(2)} times as fast as one (target ${TARGET}).`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

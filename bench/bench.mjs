// npm run bench -- [--champsim PATH] [--trace FILE] [--max N] [--only debugger]
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { debuggerDeepInARun, lockstep } from './debugger.mjs';
import { measure } from './measure.mjs';
import { twoWorkers } from './sweep.mjs';

const MISSPEC = join(import.meta.dirname, '../dist/misspec.js');
const TEMPLATE = join(import.meta.dirname, '../media/template/store-distance.ts');
const SHARED = join(import.meta.dirname, '../../shared');
const PROGRAM_RUNS = 5;
const DEFAULT_RUNS = 3;
const PLUGIN_PAIRS = 5;
const MECHANISM_INSTRUCTIONS = 4_000_000;

async function misspec(input, ...flags) {
  const run = await measure(process.execPath, [MISSPEC, 'run', input, '--json', ...flags]);
  return { ...run, ...JSON.parse(run.stdout) };
}

async function medianOf(count, ...command) {
  const runs = [];
  while (runs.length < count) runs.push(await misspec(...command));
  return runs.sort((one, other) => one.seconds - other.seconds)[count >> 1];
}

async function champsim(binary, trace, count) {
  const flags = ['--warmup-instructions', '0', '--simulation-instructions', String(count)];
  const run = await measure(binary, [...flags, trace]);
  const instructions = Number(/cumulative IPC: \S+ instructions: (\d+)/.exec(run.stdout)?.[1]);
  if (!instructions) throw new Error(`${binary} printed no instruction count; is it ChampSim?`);
  return { ...run, instructions };
}

const rateOf = ({ instructions, seconds }) => instructions / seconds / 1e6;

function report(name, run, note = '') {
  const figures = [
    `${run.instructions.toLocaleString('en')} instr`.padStart(17),
    `${run.seconds.toFixed(2)} s`.padStart(9),
    `${run.cpuSeconds.toFixed(1)} s CPU`.padStart(12),
    `${rateOf(run).toFixed(3)} M/s`.padStart(10),
    `${run.megabytes.toFixed(0)} MB`.padStart(7),
  ];
  console.log(`  ${name.padEnd(22)}${figures.join(' ')}  ${note}`.trimEnd());
}

async function againstChampSim({ trace, max, champsim: binary }) {
  console.log(`${basename(trace)}, whole process, default machine, checker on`);
  const ours = await misspec(trace, ...(max ? ['--max', max] : []));
  report('Misspec', ours);
  if (!binary) return console.log('  Give --champsim PATH to compare with a ChampSim binary.');
  const theirs = await champsim(binary, trace, ours.instructions);
  report('ChampSim', theirs);
  const byCpu = (ours.instructions / ours.cpuSeconds / theirs.instructions) * theirs.cpuSeconds;
  const byClock = rateOf(ours) / rateOf(theirs);
  console.log(
    `  Misspec runs at ${byClock.toFixed(1)} times ChampSim's rate (${byCpu.toFixed(1)} by CPU time).`,
  );
}

async function programs() {
  const folder = join(SHARED, 'programs');
  if (!existsSync(folder)) return;
  console.log(`\nShort programs, start-up included: the median of ${PROGRAM_RUNS} runs`);
  for (const name of ['histogram', 'priority-queue', 'union-find']) {
    const run = await medianOf(PROGRAM_RUNS, join(folder, `${name}.elf`));
    report(name, run, `${run.squashed.toLocaleString('en')} more squashed`);
  }
}

async function mechanisms({ trace }) {
  console.log('\nEach mechanism that is not a default, as a share of the default rate');
  const limit = ['--max', String(MECHANISM_INSTRUCTIONS)];
  const standard = await medianOf(DEFAULT_RUNS, trace, ...limit);
  report('default', standard);
  const catalogue = JSON.parse((await measure(process.execPath, [MISSPEC, 'list', '--json'])).stdout);
  for (const { id, slot } of catalogue) {
    if (standard.machine[slot] === id) continue;
    const run = await misspec(trace, ...limit, '--use', id);
    report(id, run, (rateOf(run) / rateOf(standard)).toFixed(2));
  }
}

async function plugin({ trace }) {
  console.log(`\nThe template of New Predictor against store-sets: ${PLUGIN_PAIRS} pairs of runs`);
  const limit = ['--max', String(2 * MECHANISM_INSTRUCTIONS)];
  const ratios = [];
  while (ratios.length < PLUGIN_PAIRS) {
    const standard = await misspec(trace, ...limit);
    ratios.push(rateOf(await misspec(trace, ...limit, '--plugin', TEMPLATE)) / rateOf(standard));
  }
  const shown = ratios.sort((one, other) => one - other).map((ratio) => ratio.toFixed(2));
  console.log(
    `  The plugin runs at ${shown[PLUGIN_PAIRS >> 1]} of the built-in's rate (${shown.join(', ')}).`,
  );
}

try {
  const { values: options } = parseArgs({
    options: {
      champsim: { type: 'string' },
      trace: { type: 'string', default: join(SHARED, 'traces/champsim/llm-pythia-70m.champsimtrace.xz') },
      max: { type: 'string' },
      only: { type: 'string' },
    },
  });
  if (!existsSync(options.trace))
    throw new Error(`there is no ${options.trace}; name a trace with --trace FILE`);
  const parts = {
    champsim: againstChampSim,
    programs,
    mechanisms,
    plugin,
    debugger: (given) => debuggerDeepInARun(MISSPEC, given),
    lockstep: (given) => lockstep(MISSPEC, given),
    sweep: () => twoWorkers(MISSPEC),
  };
  if (options.only && !Object.hasOwn(parts, options.only))
    throw new Error(`--only takes ${Object.keys(parts).join(', ')}`);
  for (const [name, part] of Object.entries(parts)) if (name === (options.only ?? name)) await part(options);
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
}

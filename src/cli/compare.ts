import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { version } from '../../package.json';
import { requestInWords } from '../machine/choice';
import { type Contender, type Contest, compare, jobsOf } from '../study/compare';
import { contenderOf } from '../study/contenders';
import type { Job, Outcome } from '../study/job';
import { inPool, runApart } from '../study/pool';
import { makeReportFolder, writeReports } from '../study/reports';
import { describeComparison } from '../study/reports/comparison-text';
import { printable } from '../study/reports/terminal';
import { describeRun } from '../study/reports/wording';
import { InputError } from '../trace/input-error';
import { splitArguments } from './guest';
import {
  type MachineOptions,
  addFile,
  count,
  positiveCount,
  requestsOf,
  withMachineOptions,
} from './options';
import { printWarnings, statusOf, worstOf } from './outcomes';
import { Progress } from './progress';

interface CompareOptions extends MachineOptions {
  vs: string[];
  cpu?: string;
  readable?: string[];
  stdin?: string;
  accesses?: boolean;
  jobs?: number;
  top: number;
  json?: boolean;
  report?: string;
}

function machinesOf(options: CompareOptions, inputs: readonly string[]): Contender[] {
  const { config = [], use = [], set = [] } = options;
  const requests = requestsOf(options);
  const words = [
    ...requests.flatMap(({ plugins = [] }) =>
      plugins.flatMap(({ mechanisms }) => mechanisms.map(({ id }) => id)),
    ),
    ...config,
    ...use,
    ...set.map(({ key, value }) => `${key}=${String(value).trim()}`),
  ];
  const machines = [contenderOf([...new Set(words)].join(' ') || 'default', requests, inputs)];
  const place = { file: '--vs' };
  for (const text of options.vs) {
    const name = text.trim().replace(/\s+/g, ' ');
    const request = requestInWords(name, place);
    if (request.use.length + request.set.length === 0)
      throw new InputError('expected mechanisms or settings, such as "store-sets rob=64"', place);
    if (machines.some((other) => other.name === name))
      throw new InputError(`"${name}" is in the comparison already`, place);
    machines.push(contenderOf(name, [...requests, request], inputs));
  }
  return machines;
}

/** Any other trouble with the file is for its runs to report. */
function refusePipe(file: string): void {
  let isPipe: boolean;
  try {
    const status = statSync(file);
    isPipe = !status.isFile() && !status.isDirectory();
  } catch {
    return;
  }
  if (isPipe) throw new InputError('each machine reads it anew, so it must be a file, not a pipe', { file });
}

function contestOf(paths: string[], options: CompareOptions): Contest {
  const { cpu, stdin, readable, skip, warmup, max, plugin, offer } = options;
  const inputs = [...new Set(paths)];
  [...inputs, stdin ?? []].flat().forEach(refusePipe);
  const args = splitArguments(process.argv).ofProgram;
  const full = (files?: string[]): string[] | undefined => files?.map((file) => resolve(file));
  return {
    inputs,
    machines: machinesOf(options, inputs),
    world: {
      cpu,
      args: args.length > 0 ? args : undefined,
      stdin: stdin && resolve(stdin),
      readable: full(readable),
      cwd: readable && process.cwd(),
    },
    region: { skip, warmup, max },
    plugins: { plugin: full(plugin), offer: full(offer) },
    countsAccesses: options.accesses,
  };
}

async function runAll(jobs: readonly Job[], workers: number): Promise<Outcome[]> {
  const progress = new Progress();
  const [retired, shares] = [jobs.map(() => 0), jobs.map(() => 0)];
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  function show(index: number, instructions: number, share = 0): void {
    [retired[index], shares[index]] = [Math.max(retired[index], instructions), share];
    progress.update(sum(retired), sum(shares) / jobs.length);
  }
  return inPool(jobs, workers, async (job, index) => {
    const outcome = await runApart(job, (instructions, share) => show(index, instructions, share));
    show(index, outcome.measurement?.counts.instructions ?? 0, 1);
    return outcome;
  }).finally(() => progress.clear());
}

async function compareInputs(paths: string[], options: CompareOptions): Promise<void> {
  const { report, top, jobs = availableParallelism() } = options;
  const contest = contestOf(paths, options);
  if (report !== undefined) makeReportFolder(report);
  const outcomes = await runAll(jobsOf(contest), jobs);
  const comparison = compare(contest, outcomes, { version, folder: report ?? '.', top });
  printWarnings(comparison);
  console.log(options.json ? JSON.stringify(comparison) : describeComparison(comparison));
  const failed = comparison.rows.filter(({ failure }) => failure);
  // The table lists the failures itself, but may be on its way to a file.
  if (options.json || !process.stdout.isTTY)
    for (const row of failed)
      console.error(`misspec: ${printable(`${describeRun(row)}: ${row.failure!.message}`)}`);
  process.exitCode = worstOf(failed.map(({ failure }) => statusOf(failure)));
  if (report !== undefined) console.error(`Wrote ${printable(writeReports(comparison, report).join(', '))}`);
}

export function addCompareCommand(program: Command): void {
  withMachineOptions(program.command('compare'))
    .description('Run inputs on several machines, and print their figures and the PCs where they differ')
    .usage('[options] <input...> --vs <words> [-- program arguments]')
    .argument('<input...>', 'a static RISC-V program, or a trace of any format that Misspec reads')
    .requiredOption(
      '--vs <words>',
      'a rival: the first machine with these changes, such as "store-sets rob=64"; may be repeated',
      addFile,
    )
    .option('--cpu <name>', 'one CPU of a log that holds several')
    .option('--readable <folder>', 'a folder whose files a program may read; may be repeated', addFile)
    .option('--stdin <file>', "a program's standard input, which is otherwise empty")
    .option('--accesses', 'count the reads, writes and searches of each table')
    .option('--jobs <count>', 'runs at a time (default: one for each core)', positiveCount)
    .option('--top <count>', 'PCs to list for each input and rival', count, 10)
    .option('--json', 'print everything as one JSON object')
    .option('--report <folder>', 'also write report.html, results.csv and results.json there')
    .action(compareInputs);
}

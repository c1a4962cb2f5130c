import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Shard } from '../study/sweep/sweep';
import { type PluginOptions, addFile, count, positiveCount, withPluginOptions } from './options';

export interface SweepOptions extends PluginOptions {
  jobs?: number;
  out?: string;
  json?: boolean;
  shard?: Shard;
  status?: boolean;
  collect?: boolean;
  schema?: boolean;
  slurm?: boolean;
  partition?: string;
  time?: string;
  mem?: string;
  sbatch?: string[];
  perTask?: number;
  wait?: boolean;
  task?: number;
}

function shard(text: string): Shard {
  const [, index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
}

const flag = (flags: string, description: string, ...rivals: string[]): Option =>
  new Option(flags, description).conflicts(rivals);

export function addSweepCommand(program: Command): void {
  withPluginOptions(program.command('sweep'))
    .description("Run a study's inputs on its machines, and write its reports. It goes on where it left off")
    .argument('[study]', 'a NAME.study.json file')
    .option('--jobs <count>', 'runs at a time (default: one for each core)', positiveCount)
    .option('--out <folder>', 'the folder of the results (default: NAME.results, beside the study)')
    .option('--json', 'print the results, or the status, as one JSON object')
    .option('--shard <I/N>', 'take only the Ith of N equal parts of the runs', shard)
    .addOption(
      flag('--status', 'tell which runs are done, failed, queued, running or missing', 'slurm', 'wait'),
    )
    .addOption(
      flag('--collect', 'write the reports from the results that are there', 'status', 'slurm', 'shard'),
    )
    .option('--schema', "print the study file's JSON Schema")
    .addOption(
      flag('--slurm', 'submit the runs that are neither done nor in the queue as job arrays', 'jobs'),
    )
    .option('--partition <name>', "Slurm's partition")
    .option('--time <limit>', "each task's time limit, as sbatch takes it: 90, 2:00:00 or 1-12")
    .option('--mem <size>', "each task's memory, such as 2G")
    .option(
      '--sbatch <option>',
      'a further option for sbatch, as in --sbatch=--account=lab; may be repeated',
      addFile,
    )
    .option('--per-task <count>', 'runs that each task makes, one after another (default: 1)', positiveCount)
    .option('--wait', "wait until the study's tasks have left the queue, and then collect")
    .addOption(
      new Option('--task <index>', "make one task's runs of a job array").argParser(count).hideHelp(),
    )
    // A bundle of its own, so that the other commands start no slower for it.
    .action(async (study: string | undefined, options: SweepOptions) =>
      (await import('./sweep/action')).sweep(study, options),
    );
}

import { type Command, InvalidArgumentError } from 'commander';
import { readMachineFile } from '../machine/machine-file';
import { parseQuantity } from '../machine/quantity';
import type { Assignment, MachineRequest } from '../machine/request';
import type { Region } from '../machine/feeds';
import { type Plugins, loadPlugins } from '../plugins/load';

export interface PluginOptions {
  plugin?: string[];
  offer?: string[];
}

export interface MachineOptions extends Region, PluginOptions {
  use?: string[];
  set?: Assignment[];
  config?: string[];
}

export function count(text: string): number {
  const value = parseQuantity(text);
  if (value === undefined || value < 0)
    throw new InvalidArgumentError('Expected a count, such as 5000 or 2M.');
  return value;
}

export function positiveCount(text: string): number {
  if (count(text) === 0) throw new InvalidArgumentError('Expected 1 or more.');
  return count(text);
}

const countOrSymbol = (text: string): number | string => (/^[\d\s.+-]|^$/.test(text) ? count(text) : text);

function parseAssignment(text: string): Assignment {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Expected KEY=VALUE, such as rob=128.');
  return { key: match[1].trim(), value: match[2], place: { file: '--set' } };
}

/** A value may hold a comma or a space itself, as in `1,000` or `32 KB`, so only a further key ends it. */
const BEFORE_NEXT_KEY = /(?<=[^\s,=])[\s,]+(?=[a-z][\w.-]*\s*=)/i;

// Each flag takes a list, as a trace's own `use` and `set` lines do, and may be repeated.
const addAssignments = (text: string, earlier: Assignment[] = []): Assignment[] => [
  ...earlier,
  ...text.split(BEFORE_NEXT_KEY).map(parseAssignment),
];
const addUses = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.trim().split(/[\s,]+/),
];
export const addFile = (path: string, earlier: string[] = []): string[] => [...earlier, path];

export const withPluginOptions = (command: Command): Command =>
  command
    .option(
      '--plugin <file>',
      "a TypeScript or JavaScript file, whose mechanisms become their slots' defaults; may be repeated",
      addFile,
    )
    .option(
      '--offer <file>',
      'a plugin that is in use only where a `use` names it; may be repeated',
      addFile,
    );

export const pluginsOf = ({ plugin = [], offer = [] }: PluginOptions): Plugins => loadPlugins(plugin, offer);

/** Those that choose the machine. */
export const withChoiceOptions = (command: Command): Command =>
  withPluginOptions(command)
    .option('--use <id>', 'a mechanism or a preset from `misspec list`; may be repeated', addUses)
    .option('--set <key=value>', 'a setting; may be repeated', addAssignments)
    .option('--config <file>', 'a machine file, which --use and --set override; may be repeated', addFile);

export const withMachineOptions = (command: Command): Command =>
  withChoiceOptions(command)
    .option(
      '--skip <count|symbol>',
      "instructions to pass over first, or a program's symbol to start at",
      countOrSymbol,
    )
    .option('--warmup <count>', 'instructions to simulate before counting starts', count)
    .option('--max <count>', 'instructions to count', count);

export const requestsOf = ({
  use = [],
  set = [],
  config = [],
  ...rest
}: MachineOptions): MachineRequest[] => [
  ...config.map(readMachineFile),
  { use: use.map((id) => ({ id, place: { file: '--use' } })), set, ...pluginsOf(rest) },
];

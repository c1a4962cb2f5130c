import { type Command, InvalidArgumentError } from 'commander';
import { readMachineFile } from '../machine/machine-file';
import { parseQuantity } from '../machine/quantity';
import type { Assignment, MachineRequest } from '../machine/request';
import type { Region } from '../pipeline/pipeline';

export interface MachineOptions extends Region {
  use?: string[];
  set?: Assignment[];
  config?: string;
}

export function count(text: string): number {
  const value = parseQuantity(text);
  if (value === undefined || value < 0)
    throw new InvalidArgumentError('Expected a count, such as 5000 or 2M.');
  return value;
}

function addAssignment(text: string, earlier: Assignment[] = []): Assignment[] {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Expected KEY=VALUE, such as rob=128.');
  return [...earlier, { key: match[1].trim(), value: match[2], place: { file: '--set' } }];
}

const addUse = (id: string, earlier: string[] = []): string[] => [...earlier, id];

export const withMachineOptions = (command: Command): Command =>
  command
    .option('--use <id>', 'a mechanism from `misspec list`; may be repeated', addUse)
    .option('--set <key=value>', 'a setting; may be repeated', addAssignment)
    .option('--config <file>', 'a machine file, which --use and --set override')
    .option('--skip <count>', 'instructions to pass over first', count)
    .option('--warmup <count>', 'instructions to simulate before counting starts', count)
    .option('--max <count>', 'instructions to count', count);

export const requestsOf = ({ use = [], set = [], config }: MachineOptions): MachineRequest[] => [
  ...(config === undefined ? [] : [readMachineFile(config)]),
  { use: use.map((id) => ({ id, place: { file: '--use' } })), set },
];

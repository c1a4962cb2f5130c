import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import type { GuestOptions } from '../machine/input';
import { InputError } from '../trace/input-error';
import { addFile } from './options';

export interface InputOptions {
  cpu?: string;
  readable?: string[];
  writable?: string[];
}

/** Everything after `--` is the program's, so the option parser never sees it. */
export function splitArguments(argv: readonly string[]): { own: string[]; ofProgram: string[] } {
  const at = argv.indexOf('--');
  return at < 0
    ? { own: [...argv], ofProgram: [] }
    : { own: argv.slice(0, at), ofProgram: argv.slice(at + 1) };
}

export const withInputOptions = (command: Command): Command =>
  command
    .option('--cpu <name>', 'one CPU of a log that holds several')
    .option('--readable <folder>', 'a folder whose files a program may read; may be repeated', addFile)
    .option('--writable <folder>', 'a folder whose files a program may write; may be repeated', addFile);

function readStandardInput(): Uint8Array {
  try {
    return readFileSync(0);
  } catch (error) {
    throw new InputError(`the program reads standard input, which failed: ${(error as Error).message}`);
  }
}

/** The program shares this process's standard input. `print` gets its output. */
export const guestOf = (
  { readable, writable }: InputOptions,
  print: GuestOptions['onOutput'],
): GuestOptions => ({
  args: splitArguments(process.argv).ofProgram,
  stdin: readStandardInput,
  readable,
  writable,
  onOutput: print,
  onRefusal: (message) => console.error(`warning: ${message}`),
});

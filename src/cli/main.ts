#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { ExitStatus } from '../machine/exit-status';
import { CheckFailure } from '../pipeline/check-failure';
import { InputError } from '../trace/input-error';
import { addCompareCommand } from './compare';
import { addConvertCommand } from './convert';
import { addExplainCommand } from './explain';
import { splitArguments, withInputOptions } from './guest';
import { addListCommand } from './list';
import { withMachineOptions } from './options';
import { run } from './run';
import { addSweepCommand } from './sweep';
import { addTestCommand } from './test';

const program = new Command('misspec')
  .description('A debugger for processor misspeculation, on a cycle-level out-of-order simulator.')
  .version(version)
  .showSuggestionAfterError()
  .exitOverride();

withInputOptions(withMachineOptions(program.command('run')))
  .description('Simulate traces or programs, and print a summary of each')
  .usage('[options] <input...> [-- program arguments]')
  .argument('<input...>', 'a static RISC-V program, or a trace of any format that Misspec reads')
  .option('--json', 'print one JSON object for each input')
  .option('--accesses', 'count the reads, writes and searches of each table')
  .action(run);

addListCommand(program);
addExplainCommand(program);
addCompareCommand(program);
addSweepCommand(program);
addTestCommand(program);
addConvertCommand(program);

program
  .command('dap')
  .description('Serve the Debug Adapter Protocol on standard input and output')
  .action(async () => (await import('../adapter/session')).serveDebugAdapter());

program
  .command('lsp')
  .description('Serve the .mtrace language server on standard input and output')
  // Editors add flags of their own, such as --stdio.
  .allowUnknownOption()
  .allowExcessArguments()
  .action(async () => (await import('../language-server/server')).startLanguageServer());

function statusFor(error: unknown): ExitStatus {
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitStatus.Success : ExitStatus.BadInput;
  if (!(error instanceof InputError || error instanceof CheckFailure)) {
    console.error('misspec: this is a fault in Misspec itself; please report it.', error);
    return ExitStatus.InternalError;
  }
  console.error(`misspec: ${error.message}`);
  return error instanceof InputError ? ExitStatus.BadInput : ExitStatus.CheckFailure;
}

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});
program
  .parseAsync(splitArguments(process.argv).own)
  .catch((error: unknown) => (process.exitCode = statusFor(error)));

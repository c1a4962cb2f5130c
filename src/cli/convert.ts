import type { Command } from 'commander';
import { writeMtrace } from '../formats/mtrace-writer';
import { programTrace } from '../formats/program-trace';
import { isProgram, openInput } from '../machine/input';
import { grouped } from '../machine/simulation';
import { InputError } from '../trace/input-error';
import { type InputOptions, guestOf, withInputOptions } from './guest';
import { count } from './options';
import { Progress } from './progress';

/** Such a name asks for something other than text, or is a precious input given in the wrong place. */
const OTHER_FORMAT = /\.(gz|xz|zstd?|bz2|zip|champsim|champsimtrace|kanata|o3pipeview|json|csv)$/i;

function convert(input: string, output: string, options: InputOptions & { max?: number }): void {
  const { max, cpu } = options;
  const extension = OTHER_FORMAT.exec(output)?.[0];
  if (extension)
    throw new InputError(
      `the output is .mtrace text, not ${extension}; give it a name that ends in .mtrace`,
      { file: output },
    );
  // The output may itself be standard output, so all that a program prints goes to standard error.
  const opened = openInput(input, {
    cpu,
    guest: guestOf(options, (_, bytes) => process.stderr.write(bytes)),
  });
  const trace = isProgram(opened) ? programTrace(opened.elf, opened.guest) : opened;
  const progress = new Progress();
  try {
    const { instructions, isWhole } = writeMtrace(trace, output, {
      max,
      onProgress: (written) => progress.update(written, max ? written / max : trace.progress()),
    });
    progress.clear();
    for (const warning of trace.warnings) console.error(`warning: ${warning}`);
    if (max !== undefined && instructions < max)
      console.error(
        `warning: The input has only ${grouped(instructions)} of the ${grouped(max)} instructions asked for.`,
      );
    if (!isWhole && trace.expectations.length > 0)
      console.error('warning: Only a part of the input was written, so its expect lines were left out.');
    console.error(`Wrote ${grouped(instructions)} instruction${instructions === 1 ? '' : 's'} to ${output}`);
  } finally {
    progress.clear();
    trace.close();
  }
}

export function addConvertCommand(program: Command): void {
  withInputOptions(program.command('convert'))
    .description("Write a trace of any format, or a program's run, as .mtrace text")
    .argument('<input>')
    .argument('<output>')
    .option('--max <count>', 'write only so many instructions', count)
    .action(convert);
}

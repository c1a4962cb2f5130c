import type { Command } from 'commander';
import { codeOf } from '../debugger/code/code-of';
import { Inspector, counted } from '../debugger/inspector';
import { rowsOfRun } from '../debugger/timeline/run-rows';
import { writeMtrace } from '../formats/mtrace-writer';
import { isSameFile } from '../formats/output-file';
import { programTrace } from '../formats/program-trace';
import type { LogFormat } from '../formats/timeline/log-format';
import type { TimelineRow } from '../formats/timeline/model';
import { logFormatNamedBy, writeTimelineLog } from '../formats/timeline/write-log';
import { type Input, isProgram, openInput } from '../machine/input';
import { type Simulation, createSimulation, grouped } from '../machine/simulation';
import { InputError } from '../trace/input-error';
import { type InputOptions, guestOf, withInputOptions } from './guest';
import { type MachineOptions, requestsOf, withMachineOptions } from './options';
import { Progress } from './progress';

type ConvertOptions = InputOptions & MachineOptions;

/** Such a name asks for something other than text, or is a precious input given in the wrong place. */
const OTHER_FORMAT = /\.(gz|xz|zstd?|bz2|zip|champsim|champsimtrace|json|csv)$/i;
const OPTIONS_OF_A_RUN = ['use', 'set', 'config', 'skip', 'warmup'] as const;

/** The output may itself be standard output, so all that a program prints goes to standard error. */
const open = (path: string, options: InputOptions): Input =>
  openInput(path, { cpu: options.cpu, guest: guestOf(options, (_, bytes) => process.stderr.write(bytes)) });

function convertToText(input: string, output: string, options: ConvertOptions): void {
  const { max } = options;
  const extension = OTHER_FORMAT.exec(output)?.[0];
  if (extension)
    throw new InputError(
      `the output is .mtrace text, not ${extension}; give it a name that ends in .mtrace, or in .kanata or .o3pipeview for a pipeline log`,
      { file: output },
    );
  const unused = OPTIONS_OF_A_RUN.find((name) => options[name] !== undefined);
  if (unused)
    throw new InputError(`--${unused} needs a run, so an output that ends in .kanata or .o3pipeview`, {
      file: output,
    });
  const opened = open(input, options);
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
    console.error(`Wrote ${counted(instructions, 'instruction')} to ${output}`);
  } finally {
    progress.clear();
    trace.close();
  }
}

function writeRun(
  simulation: Simulation,
  output: string,
  format: LogFormat,
  { warmup = 0, max = Infinity }: MachineOptions,
): void {
  const { run } = simulation.pipeline.statistics;
  const progress = new Progress();
  const showProgress = (): void =>
    progress.update(
      run.retired,
      Math.max(simulation.input.progress() ?? 0, run.retired / (warmup + max)) || undefined,
    );

  function* rows(): Generator<TimelineRow> {
    yield* rowsOfRun(new Inspector(simulation, codeOf(simulation)), warmup, showProgress);
    // It refuses a region that is empty, which must happen before the file takes its name.
    simulation.result();
  }

  try {
    writeTimelineLog(output, format, rows());
  } finally {
    progress.clear();
  }
  const { instructions, cycles, warnings } = simulation.result();
  for (const warning of warnings) console.error(`warning: ${warning}`);
  console.error(`Wrote ${counted(instructions, 'instruction')} in ${counted(cycles, 'cycle')} to ${output}`);
}

function convertToLog(path: string, output: string, format: LogFormat, options: ConvertOptions): void {
  if (isSameFile(path, output))
    throw new InputError('this is the input; choose another name for the output', { file: output });
  if (options.max === 0) throw new InputError('a log needs at least one instruction', { file: output });
  const requests = requestsOf(options);
  const input = open(path, options);
  let simulation: Simulation | undefined;
  try {
    simulation = createSimulation(input, requests, options);
    writeRun(simulation, output, format, options);
  } finally {
    simulation?.emulator?.close();
    input.close();
  }
}

export function addConvertCommand(program: Command): void {
  withInputOptions(withMachineOptions(program.command('convert')))
    .description('Write a trace or a program as .mtrace text, or its simulation as a pipeline log')
    .usage('[options] <input> <output> [-- program arguments]')
    .argument('<input>', 'a static RISC-V program, or a trace of any format that Misspec reads')
    .argument('<output>', 'a name that ends in .mtrace, .kanata or .o3pipeview')
    .action((input: string, output: string, options: ConvertOptions) => {
      const format = logFormatNamedBy(output);
      if (format) convertToLog(input, output, format, options);
      else convertToText(input, output, options);
    });
}

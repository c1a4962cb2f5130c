import { type Pipeline, createPipeline } from '../pipeline/pipeline';
import type { Counts } from '../pipeline/statistics';
import type { Emulator } from '../riscv/emulator';
import { InputError } from '../trace/input-error';
import type { Trace } from '../trace/trace';
import { hintCompiler } from './compiler-hints';
import { type Subject, expectScopes, study } from './expect-scope';
import { type Verdict, verdictOn } from './expectations';
import { type Region, connect } from './feeds';
import { presetTables } from './initial-tables';
import { type Input, isProgram } from './input';
import { type Machine, resolveMachine } from './machine';
import type { MachineRequest } from './request';

export interface Result extends Counts {
  input: string;
  format: string;
  machine: Machine['description'];
  warnings: string[];
  expectations: Verdict[];
  /** Of a program. It has no exit code if the run ended before it did. */
  stdout?: string;
  exitCode?: number | null;
}

/** One input on one machine. */
export interface Simulation {
  readonly input: Input;
  readonly emulator?: Emulator;
  readonly machine: Machine;
  readonly pipeline: Pipeline;
  /** Simulates at most so many cycles in which something happens. Returns whether the run is over. */
  run(steps?: number): boolean;
  /** Of the machine and the input, as far as it has been read. */
  warnings(): string[];
  /** Of a run that is over. */
  result(): Result;
}

/** As `toLocaleString`, which takes 25 ms to load its data. */
export const grouped = (count: number): string =>
  String(count).replace(/(?<=^-?\d+)(?=(?:\d{3})+(?:\.|$))/g, ',');

/** The trace's own `use` and `set` lines come before the requests. */
export function createSimulation(
  input: Input,
  requests: readonly MachineRequest[],
  region: Region = {},
): Simulation {
  const { warmup = 0, max } = region;
  const skip = region.skip ?? 0;
  hintCompiler();
  const machine = resolveMachine([input.preamble, ...requests]);
  let emulator: Emulator | undefined;
  const pipeline = createPipeline(machine.settings, machine.choices, {
    name: input.path,
    initialMemory: input.preamble.memory,
    warmup,
    createFeed(core, snoops) {
      const connection = connect(core, snoops, input, region);
      emulator = connection.emulator;
      return connection.feed;
    },
  });
  const tableWarnings = presetTables(pipeline.core.state, input.preamble.tables);
  const { feed, statistics } = pipeline;
  const warnings = (): string[] => [
    ...input.warnings,
    ...machine.warnings,
    ...tableWarnings,
    ...pipeline.core.warnings,
  ];

  function rerun(change: MachineRequest): Subject {
    const trace = (input as Trace).again();
    try {
      const other = createSimulation(trace, [...requests, change], region);
      return study(other.pipeline, input.expectations[0].labels);
    } finally {
      trace.close();
    }
  }

  function shortfall(measured: number): string[] {
    const length = `has only ${grouped(feed.skipped + statistics.run.retired)} instructions`;
    const uncounted = (typeof skip === 'number' ? skip : feed.skipped) + warmup;
    if (measured === 0 && uncounted > 0 && max !== 0) {
      const reason = `the input ${length}, so none is left after ${grouped(uncounted)} to skip and warm up`;
      throw new InputError(reason, { file: input.path });
    }
    if (max === undefined || measured === max) return [];
    return [
      `The input ${length}: the run ended there, after ${grouped(measured)} of the ${grouped(max)} asked for.`,
    ];
  }

  return {
    input,
    emulator,
    machine,
    pipeline,
    warnings,
    run(steps = Infinity) {
      for (let step = 0; step < steps && !pipeline.isFinished(); step++) pipeline.step(Infinity);
      return pipeline.isFinished();
    },
    result() {
      const counts = statistics.counts();
      const notes = shortfall(counts.instructions);
      const ranWhole = skip === 0 && feed.isAtEndOfInput();
      if (!ranWhole && input.expectations.length > 0) {
        notes.push('Only a part of the input ran, so its expect lines were not checked.');
      }
      // In a program they are the work of system calls.
      if (counts.outsideWrites > 0 && !isProgram(input)) {
        notes.push(
          `${grouped(counts.outsideWrites)} loads read values that no traced store wrote; each counts as an outside write.`,
        );
      }
      const scopeFor = expectScopes(pipeline, rerun);
      return {
        input: input.path,
        format: input.format,
        ...counts,
        ...(emulator && {
          stdout: emulator.stdout(),
          exitCode: emulator.hasExited ? emulator.exitCode : null,
        }),
        machine: machine.description,
        warnings: [...warnings(), ...notes],
        expectations: ranWhole ? input.expectations.map((line) => verdictOn(line, scopeFor(line))) : [],
      };
    },
  };
}

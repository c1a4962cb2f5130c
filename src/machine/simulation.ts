import { type Pipeline, createPipeline } from '../pipeline/pipeline';
import type { Counts } from '../pipeline/statistics';
import type { Emulator } from '../riscv/emulator';
import { Meter } from '../state/meter';
import { InputError } from '../trace/input-error';
import { hintCompiler } from './compiler-hints';
import { type Subject, expectScopes, study } from './expect-scope';
import { type Verdict, verdictOn } from './expectations';
import { type Region, connect } from './feeds';
import { presetTables } from './initial-tables';
import { type Input, isProgram } from './input';
import { type Machine, resolveMachine } from './machine';
import type { MachineRequest } from './request';
import { type TableCost, costsOf } from './tables';

export interface Result extends Counts {
  input: string;
  format: string;
  machine: Machine['description'];
  tables: TableCost[];
  warnings: string[];
  expectations: Verdict[];
  /** Of a program. It has no exit code if the run ended before it did. */
  stdout?: string;
  exitCode?: number | null;
}

export interface RunOptions extends Region {
  /** It makes the run slower. */
  readonly countsAccesses?: boolean;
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
  /** How far the run is, from 0 to 1, if that is known. */
  share(): number | undefined;
  /** Of a run that is over. */
  measured(): { counts: Counts; warnings: string[] };
  /** Likewise, with the verdicts on the `expect` lines, which may take further runs. */
  result(): Result;
}

/** As `toLocaleString`, which takes 25 ms to load its data. */
export const grouped = (count: number): string =>
  String(count).replace(/(?<=^-?\d+)(?=(?:\d{3})+(?:\.|$))/g, ',');

/** The trace's own `use` and `set` lines come before the requests. */
export function createSimulation(
  input: Input,
  requests: readonly MachineRequest[],
  region: RunOptions = {},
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
    meter: region.countsAccesses ? new Meter() : undefined,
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
    const trace = input.again();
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

  function measured(): ReturnType<Simulation['measured']> {
    const counts = statistics.counts();
    const notes = shortfall(counts.instructions);
    // In a program they are the work of system calls.
    if (counts.outsideWrites > 0 && !isProgram(input)) {
      notes.push(
        `${grouped(counts.outsideWrites)} loads read values that no traced store wrote; each counts as an outside write.`,
      );
    }
    return { counts, warnings: [...warnings(), ...notes] };
  }

  return {
    input,
    emulator,
    machine,
    pipeline,
    warnings,
    measured,
    share: () =>
      Math.max(input.progress() ?? 0, statistics.run.retired / (warmup + (max ?? Infinity))) || undefined,
    run(steps = Infinity) {
      for (let step = 0; step < steps && !pipeline.isFinished(); step++) pipeline.step(Infinity);
      return pipeline.isFinished();
    },
    result() {
      const { counts, warnings } = measured();
      const ranWhole = skip === 0 && feed.isAtEndOfInput();
      if (!ranWhole && input.expectations.length > 0)
        warnings.push('Only a part of the input ran, so its expect lines were not checked.');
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
        tables: costsOf(pipeline.core.state),
        warnings,
        expectations: ranWhole ? input.expectations.map((line) => verdictOn(line, scopeFor(line))) : [],
      };
    },
  };
}

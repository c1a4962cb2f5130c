import { type Pipeline, type Region, createPipeline } from '../pipeline/pipeline';
import type { Counts } from '../pipeline/statistics';
import { InputError } from '../trace/input-error';
import type { Trace } from '../trace/trace';
import { hintCompiler } from './compiler-hints';
import { type Verdict, judge } from './expectations';
import { presetTables } from './initial-tables';
import { type Machine, resolveMachine } from './machine';
import type { MachineRequest } from './request';
import { machineScope } from './scopes';

export interface Result extends Counts {
  input: string;
  format: string;
  machine: Machine['description'];
  warnings: string[];
  expectations: Verdict[];
}

/** One input on one machine. */
export interface Simulation {
  readonly trace: Trace;
  readonly machine: Machine;
  readonly pipeline: Pipeline;
  /** Simulates at most so many cycles in which something happens. Returns whether the run is over. */
  run(steps?: number): boolean;
  /** Of the machine and the input, as far as it has been read. */
  warnings(): string[];
  /** Of a run that is over. */
  result(): Result;
}

export const grouped = (count: number): string => count.toLocaleString('en');

/** The trace's own `use` and `set` lines come before the requests. */
export function createSimulation(
  trace: Trace,
  requests: readonly MachineRequest[],
  region: Region = {},
): Simulation {
  const { skip = 0, warmup = 0, max } = region;
  hintCompiler();
  const machine = resolveMachine([trace.preamble, ...requests]);
  const pipeline = createPipeline(machine.settings, machine.choices, trace, region);
  const tableWarnings = presetTables(pipeline.core.state, trace.preamble.tables);
  const { feed, statistics } = pipeline;
  const warnings = (): string[] => [...trace.warnings, ...machine.warnings, ...tableWarnings];

  function shortfall(measured: number): string[] {
    const length = `has only ${grouped(feed.skipped + statistics.run.retired)} instructions`;
    if (measured === 0 && skip + warmup > 0 && max !== 0) {
      const reason = `the input ${length}, so none is left after ${grouped(skip + warmup)} to skip and warm up`;
      throw new InputError(reason, { file: trace.path });
    }
    if (max === undefined || measured === max) return [];
    return [
      `The input ${length}: the run ended there, after ${grouped(measured)} of the ${grouped(max)} asked for.`,
    ];
  }

  return {
    trace,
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
      const ranWhole = skip === 0 && feed.isAtEndOfTrace();
      if (!ranWhole && trace.expectations.length > 0) {
        notes.push('Only a part of the input ran, so its expect lines were not checked.');
      }
      if (counts.outsideWrites > 0) {
        notes.push(
          `${grouped(counts.outsideWrites)} loads read values that no traced store wrote; each counts as an outside write.`,
        );
      }
      return {
        input: trace.path,
        format: trace.format,
        ...counts,
        machine: machine.description,
        warnings: [...warnings(), ...notes],
        expectations: ranWhole ? trace.expectations.map((line) => judge(line, machineScope(pipeline))) : [],
      };
    },
  };
}

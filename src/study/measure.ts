import { setImmediate } from 'node:timers/promises';
import { readBytes } from '../formats/read-file';
import { openInput } from '../machine/input';
import { type Simulation, createSimulation } from '../machine/simulation';
import { costsOf } from '../machine/tables';
import { CheckFailure } from '../pipeline/check-failure';
import { loadPlugins } from '../plugins/load';
import { InputError } from '../trace/input-error';
import type { Job, Measurement, Outcome } from './job';
import { profilePcs } from './pc-profile';

const STEPS_IN_A_SLICE = 50_000;

/** `share` runs from 0 to 1, where the length of the run is known. */
export type OnProgress = (instructions: number, share: number | undefined) => void;

async function measure(job: Job, onProgress: OnProgress): Promise<Measurement> {
  const { path, cpu, args = [], stdin, readable = [], cwd } = job.input;
  const refusals: string[] = [];
  const plugins = loadPlugins(job.plugins?.plugin ?? [], job.plugins?.offer);
  const input = openInput(path, {
    cpu,
    guest: {
      args: [...args],
      stdin: stdin === undefined ? undefined : readBytes(stdin, `the program's "stdin"`),
      readable: [...readable],
      cwd,
      onRefusal: (message) => refusals.push(message),
    },
  });
  let simulation: Simulation | undefined;
  try {
    const options = { ...job.region, countsAccesses: job.countsAccesses };
    simulation = createSimulation(input, [...job.requests, { use: [], set: [], ...plugins }], options);
    const { pipeline, machine, emulator } = simulation;
    const readPcs = job.profilesPcs ? profilePcs(simulation) : undefined;
    while (!simulation.run(STEPS_IN_A_SLICE)) {
      onProgress(pipeline.statistics.run.retired, simulation.share());
      await setImmediate();
    }
    const { counts, warnings } = simulation.measured();
    if (emulator?.hasExited && emulator.exitCode !== 0)
      warnings.push(`The program exited with status ${emulator.exitCode}.`);
    return {
      counts,
      machine: machine.description,
      tables: costsOf(pipeline.core.state),
      warnings: [...warnings, ...refusals],
      pcs: readPcs?.(),
    };
  } finally {
    simulation?.emulator?.close();
    input.close();
  }
}

/** Runs a job in this process. A trace's `expect` lines are not checked: they speak of its own machine. */
export async function attempt(job: Job, onProgress: OnProgress = () => {}): Promise<Outcome> {
  try {
    return { measurement: await measure(job, onProgress) };
  } catch (error) {
    if (error instanceof InputError) return { failure: { cause: 'input', message: error.message } };
    if (error instanceof CheckFailure) return { failure: { cause: 'checker', message: error.message } };
    throw error;
  }
}

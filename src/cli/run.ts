import { describeFailure, statusOf } from '../machine/expectations';
import { openInput } from '../machine/input';
import type { MachineRequest } from '../machine/request';
import { type Result, type Simulation, createSimulation } from '../machine/simulation';
import { summarize } from '../machine/summary';
import { CheckFailure } from '../pipeline/check-failure';
import { type InputOptions, guestOf } from './guest';
import { type MachineOptions, requestsOf } from './options';
import { Progress } from './progress';

type RunOptions = MachineOptions & InputOptions & { json?: boolean; accesses?: boolean };

const STEPS_BETWEEN_UPDATES = 20_000;

function runToEnd(simulation: Simulation, progress: Progress): Result {
  const { run } = simulation.pipeline.statistics;
  while (!simulation.run(STEPS_BETWEEN_UPDATES)) progress.update(run.retired, simulation.share());
  return simulation.result();
}

function simulate(path: string, requests: MachineRequest[], options: RunOptions): Result {
  const progress = new Progress();
  const print = (descriptor: 1 | 2, bytes: Uint8Array): void => {
    if (descriptor === 1 && options.json) return;
    progress.clear();
    (descriptor === 1 ? process.stdout : process.stderr).write(bytes);
  };
  const input = openInput(path, { cpu: options.cpu, guest: guestOf(options, print) });
  let simulation: Simulation | undefined;
  try {
    simulation = createSimulation(input, requests, { ...options, countsAccesses: options.accesses });
    return runToEnd(simulation, progress);
  } catch (error) {
    throw error instanceof CheckFailure ? new CheckFailure(`${path}: ${error.message}`, error.op) : error;
  } finally {
    progress.clear();
    simulation?.emulator?.close();
    input.close();
  }
}

export function run(inputs: string[], options: RunOptions): void {
  const requests = requestsOf(options);
  let status = 0;
  inputs.forEach((input, index) => {
    const result = simulate(input, requests, options);
    const origin = inputs.length > 1 ? `${input}: ` : '';
    const gap = index > 0 || result.stdout ? '\n' : '';
    for (const warning of result.warnings) console.error(`warning: ${origin}${warning}`);
    console.log(options.json ? JSON.stringify(result) : `${gap}${summarize(result)}`);
    for (const verdict of result.expectations) if (!verdict.passed) console.error(describeFailure(verdict));
    process.exitCode = status = Math.max(status, statusOf(result.expectations));
  });
}

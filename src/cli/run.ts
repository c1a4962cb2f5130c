import { describeFailure } from '../machine/expectations';
import { openInput } from '../machine/input';
import type { MachineRequest } from '../machine/request';
import { type Result, createSimulation } from '../machine/simulation';
import { summarize } from '../machine/summary';
import { CheckFailure } from '../pipeline/check-failure';
import type { Region } from '../machine/feeds';
import { ExitStatus } from '../machine/exit-status';
import { type MachineOptions, requestsOf } from './options';
import { Progress } from './progress';

const STEPS_BETWEEN_UPDATES = 20_000;

function simulate(input: string, requests: MachineRequest[], region: Region): Result {
  const trace = openInput(input);
  const progress = new Progress();
  try {
    const simulation = createSimulation(trace, requests, region);
    const { run } = simulation.pipeline.statistics;
    const asked = (region.warmup ?? 0) + (region.max ?? Infinity);
    while (!simulation.run(STEPS_BETWEEN_UPDATES)) {
      const share = Math.max(trace.progress() ?? 0, run.retired / asked);
      progress.update(run.retired, share === 0 ? undefined : share);
    }
    return simulation.result();
  } catch (error) {
    throw error instanceof CheckFailure ? new CheckFailure(`${input}: ${error.message}`, error.op) : error;
  } finally {
    progress.clear();
    trace.close();
  }
}

export function run(inputs: string[], options: MachineOptions & { json?: boolean }): void {
  const requests = requestsOf(options);
  inputs.forEach((input, index) => {
    const result = simulate(input, requests, options);
    const origin = inputs.length > 1 ? `${input}: ` : '';
    for (const warning of result.warnings) console.error(`warning: ${origin}${warning}`);
    console.log(options.json ? JSON.stringify(result) : `${index > 0 ? '\n' : ''}${summarize(result)}`);
    for (const verdict of result.expectations.filter(({ passed }) => !passed)) {
      console.error(describeFailure(verdict));
      process.exitCode = ExitStatus.FailedExpectation;
    }
  });
}

import { traceFromText } from '../formats/open-trace';
import type { Pipeline } from '../pipeline/pipeline';
import type { MachineRequest } from './request';
import { createSimulation } from './simulation';

/** A machine with nothing to run, which shows what tables and counters it has. */
export function idlePipeline(...requests: MachineRequest[]): Pipeline {
  const trace = traceFromText('nop');
  try {
    return createSimulation(trace, requests).pipeline;
  } finally {
    trace.close();
  }
}

/** Reads a log given as lines, and holds a trace against its own conversion. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeMtrace } from '../../src/formats/mtrace-writer';
import { createSimulation } from '../../src/machine/simulation';
import { digestOf, fileOf, linesOf, open, temporaryFolder } from './trace-files';

export const logOf = (lines: string[]) => fileOf(lines.map((line) => `${line}\n`).join(''));

/** As `.mtrace` lines. */
export const read = (lines: string[], options?) => linesOf(open(logOf(lines), options));

/** Likewise, without PCs and lengths. */
export const operationsOf = (lines: string[]) =>
  read(lines).map((line) => line.replace(/^0x\w+ | length \d+/g, ''));

function run(trace) {
  const simulation = createSimulation(trace, []);
  simulation.run();
  const { instructions, loads, stores, branches, cycles, violations, checkedLoads } = simulation.result();
  return { instructions, loads, stores, branches, cycles, violations, checkedLoads };
}

/** `openInput` is called for each reading. Returns the counts that both runs gave. */
export function expectSameAfterConversion(openInput) {
  const converted = join(temporaryFolder(), 'converted.mtrace');
  writeMtrace(openInput(), converted);
  expect(digestOf(open(converted))).toBe(digestOf(openInput()));
  const counts = run(openInput());
  expect(run(open(converted))).toEqual(counts);
  expect(counts.checkedLoads).toBeGreaterThanOrEqual(counts.loads);
  return counts;
}

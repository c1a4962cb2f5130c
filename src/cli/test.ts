import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { openTrace } from '../formats/open-trace';
import { isFolder } from '../formats/read-file';
import { ExitStatus } from '../machine/exit-status';
import { type Verdict, describeFailure, statusOf } from '../machine/expectations';
import type { MachineRequest } from '../machine/request';
import { createSimulation } from '../machine/simulation';
import { CheckFailure } from '../pipeline/check-failure';
import { InputError, type Place, describePlace } from '../trace/input-error';
import { describeSystemError } from '../trace/system-error';
import type { Trace } from '../trace/trace';
import { type MachineOptions, requestsOf, withChoiceOptions } from './options';

interface Report {
  readonly file: string;
  readonly status: ExitStatus;
  readonly expectations: readonly Verdict[];
  readonly warnings: readonly string[];
  /** Why the file did not run to its end. */
  readonly error?: { message: string } & Partial<Place>;
}

/** A link to a folder is not followed, since it may lead in a circle. */
function tracesUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        return entry.isDirectory() ? tracesUnder(path) : /\.mtrace$/i.test(path) ? path : [];
      });
  } catch (error) {
    throw new InputError(`cannot list the folder: ${describeSystemError(error)}`, { file: folder });
  }
}

/** Reads up to the first `expect` line without simulating. Only a long trace must then be opened anew. */
function openIfTest(file: string): Trace | undefined {
  const trace = openTrace(file);
  let isKept = false;
  try {
    let index = 1;
    for (; trace.expectations.length === 0 && trace.chunk(index); index++) trace.release(index);
    if (trace.expectations.length === 0) return undefined;
    isKept = index === 1;
    return isKept ? trace : trace.again();
  } finally {
    if (!isKept) trace.close();
  }
}

/** None for a file that was only found in a folder, and is no test. */
function runTest(file: string, isNamed: boolean, requests: readonly MachineRequest[]): Report | undefined {
  try {
    const trace = isNamed ? openTrace(file) : openIfTest(file);
    if (!trace) return undefined;
    try {
      const simulation = createSimulation(trace, requests);
      simulation.run();
      const { expectations, warnings } = simulation.result();
      if (expectations.length === 0) throw new InputError('there is no "expect" line to test', { file });
      return { file, status: statusOf(expectations), expectations, warnings };
    } finally {
      trace.close();
    }
  } catch (error) {
    const failed = { file, expectations: [], warnings: [] };
    if (error instanceof CheckFailure)
      return { ...failed, status: ExitStatus.CheckFailure, error: { message: error.message } };
    if (!(error instanceof InputError)) throw error;
    return { ...failed, status: ExitStatus.BadInput, error: { message: error.reason, ...error.place } };
  }
}

function asJson({ status, expectations, ...rest }: Report): string {
  const told = expectations.map((one) => (one.passed ? one : { ...one, message: describeFailure(one) }));
  return JSON.stringify({ ...rest, passed: status === ExitStatus.Success, expectations: told });
}

function asText({ file, status, expectations, warnings, error }: Report): string {
  const lines = [
    ...(error ? [`${describePlace({ file, ...error })}: ${error.message}`] : []),
    ...expectations.filter(({ passed }) => !passed).map(describeFailure),
    ...warnings.map((warning) => `warning: ${warning}`),
  ];
  return [`${status === ExitStatus.Success ? 'ok    ' : 'FAILED'}  ${file}`, ...lines].join('\n        ');
}

function test(paths: string[], options: MachineOptions & { json?: boolean }): void {
  const requests = requestsOf(options);
  const statuses: ExitStatus[] = [];
  for (const file of new Set(paths.flatMap((path) => (isFolder(path) ? tracesUnder(path) : path)))) {
    const report = runTest(file, paths.includes(file), requests);
    if (!report) continue;
    console.log(options.json ? asJson(report) : asText(report));
    statuses.push(report.status);
  }
  if (statuses.length === 0)
    throw new InputError(`no .mtrace file in ${paths.join(' or ')} has an "expect" line`);
  const failed = statuses.filter((status) => status !== ExitStatus.Success).length;
  if (!options.json) console.log(`\n${statuses.length - failed} passed, ${failed} failed`);
  process.exitCode = Math.max(...statuses);
}

export const addTestCommand = (program: Command): Command =>
  withChoiceOptions(program.command('test'))
    .description('Run .mtrace files, and check their expect lines')
    .argument('[paths...]', 'files, or folders to search', ['.'])
    .option('--json', 'print one JSON object for each file')
    .action(test);

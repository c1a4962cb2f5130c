import { traceFromText } from '../formats/open-trace';
import { InputError } from '../trace/input-error';
import type { Expectation, Preamble } from '../trace/trace';
import { BUILT_IN } from './catalogue';
import { judge } from './expectations';
import { presetEntry } from './initial-tables';
import { readAssignment, readUse } from './request';
import { machineScope } from './scopes';
import { createSimulation } from './simulation';

/** The error that a check throws or returns. */
function errorsOf(check: () => unknown): InputError[] {
  try {
    const outcome = check();
    return outcome instanceof InputError ? [outcome] : [];
  } catch (error) {
    if (error instanceof InputError) return [error];
    throw error;
  }
}

/** What is wrong with a file's `use`, `set`, `table` and `expect` lines, found without running it. */
export function checkDirectives(
  preamble: Preamble,
  expectations: readonly Expectation[],
  catalogue = BUILT_IN,
): InputError[] {
  const errors = [
    ...preamble.use.flatMap((use) => errorsOf(() => readUse(use, catalogue))),
    ...preamble.set.flatMap((assignment) => errorsOf(() => readAssignment(assignment, catalogue))),
  ];
  if (errors.length > 0) return errors;
  const trace = traceFromText('nop');
  const machineErrors = errorsOf(() => {
    const { pipeline } = createSimulation({ ...trace, preamble: { ...preamble, tables: [] } }, [
      { use: [], set: [], offered: catalogue.plugins },
    ]);
    for (const entry of preamble.tables)
      errors.push(...errorsOf(() => presetEntry(pipeline.core.state, entry)));
    const scope = machineScope(pipeline);
    // Before a run every counter is 0, so only a wrong name is an error for certain.
    const found = expectations.flatMap((line) => errorsOf(() => judge(line, scope)));
    errors.push(...found.filter(({ reason }) => reason.startsWith('unknown name')));
  });
  trace.close();
  return [...machineErrors, ...errors];
}

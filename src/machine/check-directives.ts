import { ValueError, evaluate, parseExpression, pathsUnder } from '../language/expression';
import type { Pipeline } from '../pipeline/pipeline';
import { InputError } from '../trace/input-error';
import type { Expectation, Preamble } from '../trace/trace';
import { BUILT_IN } from './catalogue';
import { expectScopes } from './expect-scope';
import { idlePipeline } from './idle-pipeline';
import { presetEntry } from './initial-tables';
import { specimenOfLabels } from './labelled';
import { type MachineRequest, readAssignment, readUse } from './request';
import { machineScope } from './scopes';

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
  const build = (...changes: MachineRequest[]): Pipeline =>
    idlePipeline({ ...preamble, offered: catalogue.plugins }, ...changes);
  const machineErrors = errorsOf(() => {
    const pipeline = build();
    for (const entry of preamble.tables)
      errors.push(...errorsOf(() => presetEntry(pipeline.core.state, entry)));
    const scopeFor = expectScopes(pipeline, (change) => ({
      machine: machineScope(build(change)),
      labelled: specimenOfLabels(expectations[0].labels),
    }));
    for (const line of expectations) {
      const expression = parseExpression(line.text, line.place);
      const found = pathsUnder(expression.root).flatMap((root) =>
        errorsOf(() => evaluate({ ...expression, root }, scopeFor(line))),
      );
      // Before a run every counter is 0, so an index that is worked out from one may be wrong only now.
      errors.push(...found.filter((error) => !(error instanceof ValueError)).slice(0, 1));
    }
  });
  return [...machineErrors, ...errors];
}

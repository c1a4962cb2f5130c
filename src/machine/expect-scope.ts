/** The names of an `expect` line. Labels and other machines take further runs, which are made when a line asks. */
import type { Scope, Value } from '../language/expression';
import { CheckFailure } from '../pipeline/check-failure';
import type { Pipeline } from '../pipeline/pipeline';
import { InputError } from '../trace/input-error';
import type { Expectation, Labels } from '../trace/trace';
import { requestInWords } from './choice';
import { followLabels } from './labelled';
import type { MachineRequest } from './request';
import { joinScopes, machineScope, scopeOf } from './scopes';

/** The names of a machine after its run. */
export interface Subject {
  readonly machine: Scope;
  readonly labelled: Scope;
}

/** Runs the input again, with a further request. */
export type Rerun = (change: MachineRequest) => Subject;

/** Runs to the end, and on until the last store has written the cache, which the counters do not see. */
export function study(pipeline: Pipeline, labels: Labels): Subject {
  const labelled = followLabels(pipeline, labels);
  while (!pipeline.isFinished()) pipeline.step(Infinity);
  const stats = new Map(Object.entries(pipeline.statistics.counts()));
  const atEnd = new Map<string, Value>([...stats, ['stats', stats], ['cycle', pipeline.core.clock.time.now]]);
  while (!pipeline.core.lsq.stores.isEmpty()) pipeline.step(Infinity);
  return { machine: joinScopes(atEnd, machineScope(pipeline)), labelled };
}

/** Gives the scope for each line. A counter or a table hides a label of its name. */
export function expectScopes(pipeline: Pipeline, rerun: Rerun): (line: Expectation) => Scope {
  const subjects = new Map<string, Subject>();
  return ({ place, labels }) => {
    function subjectFor(text: string): Subject {
      try {
        if (!subjects.has(text)) subjects.set(text, rerun(requestInWords(text, place)));
        return subjects.get(text)!;
      } catch (error) {
        if (!(error instanceof CheckFailure)) throw error;
        throw new InputError(`on "${text}", the checker failed: ${error.message}`, place);
      }
    }
    const on: Scope = {
      get: (text) => joinScopes(subjectFor(text).machine, subjectFor(text).labelled),
      keys: () => [],
    };
    const own: Scope = {
      get: (name) => (labels.has(name) ? subjectFor('').labelled.get(name) : undefined),
      keys: () => labels.keys(),
    };
    return joinScopes(machineScope(pipeline), own, scopeOf({ on: () => on }));
  };
}

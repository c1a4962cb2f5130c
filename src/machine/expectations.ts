import { type Scope, evaluate, isTrue, namesIn, parseExpression } from '../language/expression';
import { InputError, describePlace } from '../trace/input-error';
import type { Expectation } from '../trace/trace';
import { ExitStatus } from './exit-status';

export interface Verdict {
  expectation: string;
  place: string;
  passed: boolean;
  /** The counters that it names. */
  values: Record<string, number>;
  /** Why it could not be evaluated, with the place. */
  error?: string;
}

const headingOf = ({ text, place }: Expectation): Pick<Verdict, 'expectation' | 'place'> => ({
  expectation: text.trim(),
  place: describePlace({ file: place.file, line: place.line }),
});

export function judge({ text, place }: Expectation, scope: Scope): Verdict {
  const expression = parseExpression(text, place);
  const passed = isTrue(evaluate(expression, scope));
  const named = namesIn(expression).map((name) => [name, scope.get(name)] as const);
  return {
    ...headingOf({ text, place }),
    passed,
    values: Object.fromEntries(
      named.filter((entry): entry is [string, number] => typeof entry[1] === 'number'),
    ),
  };
}

/** A faulty line does not cost the user the results of the run. */
export function verdictOn(line: Expectation, scope: Scope): Verdict {
  try {
    return judge(line, scope);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...headingOf(line), passed: false, values: {}, error: error.message };
  }
}

export const statusOf = (verdicts: readonly Verdict[]): ExitStatus => {
  if (verdicts.some(({ error }) => error)) return ExitStatus.BadInput;
  return verdicts.every(({ passed }) => passed) ? ExitStatus.Success : ExitStatus.FailedExpectation;
};

export function describeFailure({ expectation, place, values, error }: Verdict): string {
  if (error) return error;
  const found = Object.entries(values).map(([name, value]) => `${name} is ${Number(value.toFixed(4))}`);
  return `${place}: expected ${expectation}${found.length > 0 ? `, but ${found.join(' and ')}` : ''}`;
}

import { type Scope, evaluate, isTrue, parseExpression, valuesIn } from '../language/expression';
import { InputError, describePlace } from '../trace/input-error';
import type { Expectation } from '../trace/trace';
import { ExitStatus } from './exit-status';

export interface Verdict {
  expectation: string;
  place: string;
  line?: number;
  passed: boolean;
  /** Of what it names. */
  values: Record<string, number | string>;
  /** Why it could not be evaluated, with the place. */
  error?: string;
}

const headingOf = ({ text, place }: Expectation): Pick<Verdict, 'expectation' | 'place' | 'line'> => ({
  expectation: text.trim(),
  place: describePlace({ file: place.file, line: place.line }),
  line: place.line,
});

function judge(line: Expectation, scope: Scope): Verdict {
  const expression = parseExpression(line.text, line.place);
  const passed = isTrue(evaluate(expression, scope));
  const named = valuesIn(expression, scope).map(([name, value]): [string, number | string] => [
    name,
    typeof value === 'string' ? value : Number(value),
  ]);
  return { ...headingOf(line), passed, values: Object.fromEntries(named) };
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
  const found = Object.entries(values).map(
    ([name, value]) => `${name} is ${typeof value === 'string' ? `"${value}"` : Number(value.toFixed(4))}`,
  );
  return `${place}: expected ${expectation}${found.length > 0 ? `, but ${found.join(' and ')}` : ''}`;
}

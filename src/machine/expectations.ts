import { type Scope, evaluate, isTrue, namesIn, parseExpression } from '../language/expression';
import { describePlace } from '../trace/input-error';
import type { Expectation } from '../trace/trace';

export interface Verdict {
  expectation: string;
  place: string;
  passed: boolean;
  /** The counters that it names. */
  values: Record<string, number>;
}

export function judge({ text, place }: Expectation, scope: Scope): Verdict {
  const expression = parseExpression(text, place);
  const passed = isTrue(evaluate(expression, scope));
  const named = namesIn(expression).map((name) => [name, scope.get(name)] as const);
  return {
    expectation: text.trim(),
    place: describePlace({ file: place.file, line: place.line }),
    passed,
    values: Object.fromEntries(
      named.filter((entry): entry is [string, number] => typeof entry[1] === 'number'),
    ),
  };
}

export function describeFailure({ expectation, place, values }: Verdict): string {
  const found = Object.entries(values).map(([name, value]) => `${name} is ${Number(value.toFixed(4))}`);
  return `${place}: expected ${expectation}${found.length > 0 ? `, but ${found.join(' and ')}` : ''}`;
}

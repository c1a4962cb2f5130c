/** Reads what a user writes beside a breakpoint. Each function throws an InputError that says what is wrong. */
import { bindNames } from '../../language/bind-names';
import { type Expression, type Scope, parseExpression } from '../../language/expression';
import { parseQuantity } from '../../machine/quantity';
import { InputError } from '../../trace/input-error';
import type { Breakpoint } from './breakpoint';

/** Without a specimen of the names, as before a launch, only the syntax is checked. */
export function parseCondition(text: string, specimen: Scope | undefined): Expression {
  const expression = parseExpression(text);
  return specimen ? bindNames(expression, specimen) : expression;
}

const COMPARISONS: Record<string, (hit: number, count: number) => boolean> = {
  '==': (hit, count) => hit === count,
  '!=': (hit, count) => hit !== count,
  '>=': (hit, count) => hit >= count,
  '<=': (hit, count) => hit <= count,
  '>': (hit, count) => hit > count,
  '<': (hit, count) => hit < count,
  '%': (hit, count) => hit % count === 0,
};

export function parseHitCondition(text: string): Breakpoint['hitCondition'] {
  const [, given, rest] = /^\s*(={1,3}|[!<>]=|[<>%]|)(.*)$/s.exec(text)!;
  const operator = /^=*$/.test(given) ? '==' : given;
  const count = parseQuantity(operator === '%' ? rest.replace(/==\s*0\s*$/, '') : rest);
  if (count === undefined || count < (operator === '>' ? 0 : 1))
    throw new InputError(
      'hits count from 1: write 5 for the fifth, >= 5 for that and all later ones, or % 5 for every fifth',
    );
  return (hit) => COMPARISONS[operator](hit, count);
}

/** Text with expressions in braces. A doubled brace stands for itself. */
export function parseLogMessage(text: string, specimen: Scope | undefined): Breakpoint['log'] {
  return text.split(/(\{\{|\}\}|\{[^{}]*\}?)/).map((part) => {
    if (part === '{{' || part === '}}') return part[0];
    if (!part.startsWith('{')) return part;
    if (!part.endsWith('}'))
      throw new InputError(`"${part}" lacks its closing brace; write {{ for a brace itself`);
    return parseCondition(part.slice(1, -1), specimen);
  });
}

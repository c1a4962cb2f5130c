/** Spells a claim's checks out: every figure gets the metric, inputs and point that it inherits. */
import type { Point } from '../results';
import { COMPARISONS, type Check, type Claim, type Comparison, type WrittenFigure } from './schema';

interface Scope {
  readonly metric: string;
  /** Without any, those of the study. */
  readonly inputs?: readonly string[];
  readonly at: Point;
}

/** One metric of one machine. */
export interface Term extends Scope {
  readonly machine: string;
}

export interface Figure extends Term {
  readonly minus?: Term;
  readonly dividedBy?: Term;
}

export type Relation =
  | { readonly kind: Comparison; readonly other: Figure | number }
  | { readonly kind: 'risesWith' | 'fallsWith'; readonly setting: string };

export interface Test extends Scope, Pick<Check, 'by' | 'within' | 'times' | 'tolerance'> {
  readonly of: Figure;
  readonly relation: Relation;
  readonly on: NonNullable<Check['on']>;
}

const narrowed = (outer: Scope, { metric, inputs, at }: Partial<Scope>): Scope => ({
  metric: metric ?? outer.metric,
  inputs: inputs ?? outer.inputs,
  at: { ...outer.at, ...at },
});

function figureOf(written: WrittenFigure, outer: Scope): Figure {
  if (typeof written === 'string') return { ...outer, machine: written };
  const scope = narrowed(outer, written);
  return {
    ...scope,
    machine: written.machine,
    minus: written.minus === undefined ? undefined : figureOf(written.minus, scope),
    dividedBy: written.dividedBy === undefined ? undefined : figureOf(written.dividedBy, scope),
  };
}

function relationOf(check: Check, scope: Scope): Relation {
  for (const kind of COMPARISONS) {
    const other = check[kind];
    if (other !== undefined)
      return { kind, other: typeof other === 'number' ? other : figureOf(other, scope) };
  }
  return check.risesWith === undefined
    ? { kind: 'fallsWith', setting: check.fallsWith! }
    : { kind: 'risesWith', setting: check.risesWith };
}

export const testsOf = (claim: Claim): Test[] =>
  claim.checks.map((check) => {
    const scope = narrowed(narrowed({ metric: 'ipc', at: {} }, claim), check);
    return {
      ...check,
      ...scope,
      of: figureOf(check.of, scope),
      relation: relationOf(check, scope),
      on: check.on ?? claim.on ?? 'mean',
    };
  });

/** Every figure that a test reads. */
export function termsOf({ of, relation }: Test): Term[] {
  const figures = 'other' in relation && typeof relation.other !== 'number' ? [of, relation.other] : [of];
  return figures.flatMap((figure) => [figure, figure.minus, figure.dividedBy].flatMap((term) => term ?? []));
}

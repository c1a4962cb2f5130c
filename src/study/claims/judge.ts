/** Decides each claim from a study's results, and says what was measured. */
import type { ClaimVerdict, Point } from '../results';
import { type Measured, MissingFigure, type Setup, ascending, openPoints, read } from './readings';
import { compares, rises } from './relations';
import { type Test, testsOf } from './resolve';
import type { Claim } from './schema';
import { describeFigure, describePoint, describeRatio, rounded } from './wording';

interface Finding {
  readonly holds: boolean;
  readonly text: string;
}

function tryOnce(test: Test, setup: Setup, results: Measured): Finding {
  const { of, relation } = test;
  const subject = describeFigure(of, test);
  if ('setting' in relation) {
    const steps = ascending(results.varied[relation.setting]);
    const values = steps.map((step) =>
      read(of, { ...setup, point: { ...setup.point, [relation.setting]: step } }, results),
    );
    return {
      holds: rises(relation.kind === 'risesWith' ? values : values.map((value) => -value), test),
      text: `${subject} ${values.map(rounded).join(' → ')} as ${relation.setting} goes from ${steps[0]} to ${steps.at(-1)}`,
    };
  }
  const value = read(of, setup, results);
  const other = typeof relation.other === 'number' ? relation.other : read(relation.other, setup, results);
  const against =
    typeof relation.other === 'number'
      ? `a bound of ${rounded(other)}`
      : `${describeFigure(relation.other, test)} ${rounded(other)}${describeRatio(value, other)}`;
  return {
    holds: compares(relation.kind, value, other, test),
    text: `${subject} ${rounded(value)} against ${against}`,
  };
}

function tryOnInputs(test: Test, point: Point, results: Measured): Finding {
  const mean = tryOnce(test, { point }, results);
  const inputs = [...new Set(test.inputs ?? results.inputs)];
  if (test.on === 'mean' || inputs.length === 1) return mean;
  const failing = inputs.filter((input) => !tryOnce(test, { point, input }, results).holds);
  const holding = inputs.length - failing.length;
  const needed = { every: inputs.length, most: Math.floor(inputs.length / 2) + 1, some: 1 }[test.on];
  const exceptions = failing.length > 0 && failing.length <= 3 ? `, not on ${failing.join(', ')}` : '';
  return {
    holds: holding >= needed,
    text: `${mean.text}, met on ${holding} of ${inputs.length} inputs${exceptions}`,
  };
}

/** Of several points, it tells of the first that fails, or else of the last. */
function tryAtPoints(test: Test, results: Measured): Finding {
  const findings = openPoints(test, results).map((point) => ({
    point,
    ...tryOnInputs(test, point, results),
  }));
  const { point, holds, text } = findings.find(({ holds }) => !holds) ?? findings.at(-1)!;
  const where = describePoint({ ...test.at, ...point });
  const holding = findings.filter(({ holds }) => holds).length;
  const tally = findings.length > 1 ? `, met at ${holding} of ${findings.length} points` : '';
  return { holds, text: `${text}${where && ` at ${where}`}${tally}` };
}

function decide(claim: Claim, results: Measured): Pick<ClaimVerdict, 'holds' | 'ours'> {
  const tests = testsOf(claim);
  try {
    const findings = tests.map((test) => tryAtPoints(test, results));
    const parts = findings.map(({ holds, text }, index) => {
      const { metric } = tests[index];
      const heading = metric === tests[index - 1]?.metric ? '' : `${metric === 'ipc' ? 'IPC' : metric}: `;
      return `${heading}${text}${holds || tests.length === 1 ? '' : ', which fails'}`;
    });
    return { holds: findings.every(({ holds }) => holds), ours: `${parts.join('; ')}.` };
  } catch (error) {
    if (!(error instanceof MissingFigure)) throw error;
    return { holds: null, ours: `Undecided: ${error.message}${error.message.endsWith('?') ? '' : '.'}` };
  }
}

/** The claims have passed `checkClaim`. */
export const judge = (claims: readonly Claim[], results: Measured): ClaimVerdict[] =>
  claims.map((claim) => ({
    claim: claim.claim,
    ...(claim.paper && { paper: claim.paper }),
    ...decide(claim, results),
    ...(claim.note && { note: claim.note }),
  }));

/** Holds the names in a claim against its study, before anything runs. */
import { COUNTERS } from '../../pipeline/statistics';
import { InputError, suggestion } from '../../trace/input-error';
import { METRICS, metricOf } from '../figures';
import type { Results } from '../results';
import { type Term, type Test, termsOf, testsOf } from './resolve';
import type { Claim } from './schema';

export type StudyNames = Pick<Results, 'inputs' | 'machines' | 'varied'>;

function requireKnown(what: string, name: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  const hint = suggestion(name, known) || `; the study has ${known.join(', ') || 'none'}`;
  throw new InputError(`unknown ${what} "${name}" in a claim${hint}`);
}

function checkMetric(metric: string): void {
  if (metricOf(metric)) return;
  const table = metric.includes('.') ? metric.slice(metric.indexOf('.') + 1) : undefined;
  const known = table
    ? ['reads', 'writes', 'searches'].map((access) => `${access}Pki.${table}`)
    : [...Object.keys(METRICS), 'cycles', ...Object.keys(COUNTERS)];
  const hint = suggestion(metric, [`${metric}Pki`, ...known].filter(metricOf));
  throw new InputError(`unknown metric "${metric}" in a claim${hint}`);
}

function checkTerm({ machine, metric, inputs = [], at }: Term, study: StudyNames): void {
  requireKnown('machine', machine, study.machines);
  checkMetric(metric);
  for (const input of inputs) requireKnown('input', input, study.inputs);
  for (const [setting, value] of Object.entries(at)) {
    requireKnown('varied setting', setting, Object.keys(study.varied));
    const values = study.varied[setting];
    if (!values.includes(value))
      throw new InputError(
        `a claim looks at ${setting}=${JSON.stringify(value)}, but the study runs ${values.join(', ')}`,
      );
  }
}

function checkTrend({ of }: Test, setting: string, { varied }: StudyNames): void {
  requireKnown('varied setting', setting, Object.keys(varied));
  if (varied[setting].length < 2) throw new InputError(`a trend needs at least two values of ${setting}`);
  if (Object.hasOwn(of.at, setting))
    throw new InputError(`a claim follows ${setting} as it grows, so "at" cannot fix it`);
}

/** Throws an InputError without a place. */
export function checkClaim(claim: Claim, study: StudyNames): void {
  for (const test of testsOf(claim)) {
    const terms = termsOf(test);
    for (const term of terms) checkTerm(term, study);
    if ('setting' in test.relation) checkTrend(test, test.relation.setting, study);
    else if (JSON.stringify(test.of) === JSON.stringify(test.relation.other))
      throw new InputError(`a claim compares "${test.of.machine}" with itself`);
    if (test.on !== 'mean' && terms.some(({ inputs }) => inputs !== test.inputs))
      throw new InputError(
        `"on": "${test.on}" goes input by input, so a figure cannot name inputs of its own`,
      );
  }
}

export const needsAccesses = (claims: readonly Claim[]): boolean =>
  claims
    .flatMap(testsOf)
    .flatMap(termsOf)
    .some(({ metric }) => /^(reads|writes|searches)Pki\./.test(metric));

/** Names and numbers as a verdict states them. */
import type { Point } from '../results';
import type { Figure, Term, Test } from './resolve';

/** Three significant digits, but every digit of a whole part. */
export function rounded(value: number): string {
  if (Number.isNaN(value)) return '0/0';
  return value.toLocaleString(
    'en',
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

export const describePoint = (point: Point): string =>
  Object.entries(point)
    .map(([setting, value]) => `${setting}=${value}`)
    .join(', ');

type Context = Pick<Test, 'metric' | 'inputs' | 'at'>;

/** The machine, with whatever the term does not share with its context. */
function describeTerm(term: Term, context: Context): string {
  const own = Object.entries(term.at).filter(([setting, value]) => context.at[setting] !== value);
  return [
    term.metric !== context.metric && `${term.metric} of`,
    term.machine,
    own.length > 0 && `at ${describePoint(Object.fromEntries(own))}`,
    term.inputs !== context.inputs && `on ${term.inputs?.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function describeFigure(figure: Figure, context: Context): string {
  const first = describeTerm(figure, context);
  const gap = figure.minus ? `(${first} − ${describeTerm(figure.minus, figure)})` : first;
  return figure.dividedBy ? `${gap} / ${describeTerm(figure.dividedBy, figure)}` : gap;
}

/** How `value` stands to `other`: ` (+3.1%)`, or as a factor where they are far apart. */
export function describeRatio(value: number, other: number): string {
  const ratio = value / other;
  if (!Number.isFinite(ratio) || ratio <= 0 || other < 0) return '';
  if (ratio < 0.5 || ratio >= 2) return ` (${ratio.toLocaleString('en', { maximumSignificantDigits: 2 })}×)`;
  return ` (${(ratio - 1).toLocaleString('en', { style: 'percent', maximumFractionDigits: 1, signDisplay: 'exceptZero' })})`;
}

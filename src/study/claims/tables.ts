/** The figures behind a study's claims, as tables of Markdown. */
import { metricOf } from '../figures';
import type { Figures, Mean, Results, Row } from '../results';
import { termsOf, testsOf } from './resolve';
import type { Claim } from './schema';
import { describePoint, rounded } from './wording';

/** It makes no cell, link, image, tag, emphasis, formula or line of its own. */
export const escaped = (text: string): string =>
  text.replace(/[\\`*_[\]<>|~&$#@]|(?<=\])\(|:(?=\/\/)|(?<=www)\./gi, '\\$&').replace(/\s+/g, ' ');

/** The cells are Markdown already. */
export const table = (headings: readonly string[], rows: readonly (readonly string[])[]): string =>
  [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const nameOf = ({ machine, point }: Row | Mean): string =>
  [machine, describePoint(point)].filter(Boolean).join(', ');

const cell = (figures: Figures | undefined, metric: string): string =>
  figures?.[metric] === undefined ? '–' : rounded(figures[metric]);

/** The longer of the inputs and the machines runs down the page. */
function metricTable(metric: string, { inputs, rows, means }: Results): string {
  const { label, mean } = metricOf(metric)!;
  const hasMean = inputs.length > 1;
  const headings = [label, ...inputs, ...(hasMean ? [`${mean} mean`] : [])].map(escaped);
  const lines = means.map((column) => {
    const own = rows.filter((row) => nameOf(row) === nameOf(column));
    const figures = inputs.map((name) => own.find(({ input }) => input === name)?.figures);
    const cells = [...figures, ...(hasMean ? [column.figures] : [])].map((some) => cell(some, metric));
    return [escaped(nameOf(column)), ...cells];
  });
  if (means.length > inputs.length) return table(headings, lines);
  const [first, ...rest] = headings.map((heading, index) => [heading, ...lines.map((line) => line[index])]);
  return table(first, rest);
}

/** Of the tables that some machine both has and uses, in the mean of the inputs. */
function activityTable({ means }: Results): string[] {
  const names = [...new Set(means.flatMap(({ figures }) => Object.keys(figures)))];
  const tables = names.flatMap((name) => /^readsPki\.(.+)$/.exec(name)?.[1] ?? []).sort();
  const rows = tables.flatMap((name) =>
    ['reads', 'writes', 'searches']
      .filter((access) => means.some(({ figures }) => figures[`${access}Pki.${name}`] > 0))
      .map((access) => [
        `${escaped(name)} ${access}`,
        ...means.map(({ figures }) => cell(figures, `${access}Pki.${name}`)),
      ]),
  );
  const headings = ['Mean accesses per 1000 instructions', ...means.map(nameOf).map(escaped)];
  return rows.length > 0 ? [table(headings, rows)] : [];
}

/** One for the IPC and for each metric that a claim reads, then the activity, if it was counted. */
export function figureTables(claims: readonly Claim[], results: Results): string[] {
  const terms = claims.flatMap(testsOf).flatMap(termsOf);
  const metrics = new Set(['ipc', ...terms.map(({ metric }) => metric)]);
  return [...[...metrics].map((metric) => metricTable(metric, results)), ...activityTable(results)];
}

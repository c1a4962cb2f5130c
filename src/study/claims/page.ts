/** A paper's page under docs/claims/, and the index of those pages. */
import type { ClaimVerdict, Results } from '../results';
import type { Claim } from './schema';
import { escaped, figureTables, table } from './tables';

export interface JudgedStudy {
  /** Of the study's file, in studies/. */
  readonly file: string;
  readonly claims: readonly Claim[];
  readonly results: Results;
}

const INDEX_HEADING = '## Papers';

/** `store-sets.study.json` and `store-sets.size.study.json` are both of `store-sets`. */
export const paperOf = (file: string): string => file.split('.')[0];

const verdictRow = ({ claim, paper = '', ours, holds }: ClaimVerdict, index: number): string[] => [
  String(index + 1),
  ...[claim, paper, ours].map(escaped),
  holds === null ? 'undecided' : holds ? 'yes' : '**no**',
];

/** `compiler` is the name and version of what built the workloads. */
export function claimsPage(name: string, studies: readonly JudgedStudy[], compiler: string): string {
  const verdicts = studies.flatMap(({ results }) => results.claims);
  const paper = studies.find(({ results }) => results.paper)?.results.paper ?? name;
  const agreeing = verdicts.filter(({ holds }) => holds).length;
  const blocks = [
    `# Claims: ${escaped(name)}`,
    escaped(paper),
    `Claims that agree: ${agreeing} of ${verdicts.length}.`,
    `\`npm run claims\` writes this page; see [Claims](../claims.md). The workloads were built with ${escaped(compiler)}.`,
    table(['', 'Claim', 'Paper', 'Ours', 'Agrees'], verdicts.map(verdictRow)),
    ...verdicts.flatMap(({ note }, index) => (note ? `**Claim ${index + 1}.** ${escaped(note)}` : [])),
    ...studies.flatMap(({ file, claims, results }) => [
      `## ${escaped(results.title)}`,
      `From studies/${escaped(file)}.`,
      ...figureTables(claims, results),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** The manual with its last section written anew, from the text of each paper's page. */
export function withIndex(manual: string, pages: readonly { name: string; text: string }[]): string {
  const rows = pages.map(({ name, text }) => {
    const [, paper, tally] = text.split(/(?:\r?\n){2}/);
    const link = encodeURIComponent(name).replaceAll('(', '%28').replaceAll(')', '%29');
    return [`[${escaped(name)}](claims/${link}.md)`, paper, /\d+ of \d+/.exec(tally)?.[0] ?? ''];
  });
  const [before] = manual.split(`\n${INDEX_HEADING}`);
  return `${before.trimEnd()}\n\n${INDEX_HEADING}\n\n${table(['Page', 'Paper', 'Claims that agree'], rows)}\n`;
}

import { expect, test } from 'vitest';
import { judge } from '../../../src/study/claims';
import { claimsPage, paperOf, withIndex } from '../../../src/study/claims/page';
import { tabulate } from '../../../src/study/tabulate';
import { FAILED, cellOf, measurementOf, tableOf } from '../specimens';

function studyOf(cells, claims, more = {}) {
  const names = (key) => [...new Set(cells.map((cell) => cell[key]))];
  const heading = { title: 'Two machines', inputs: names('input'), machines: names('machine'), varied: {} };
  const results = { ...heading, paper: 'Someone, 1998', ...more, ...tabulate(cells, cells[0].machine) };
  return { file: 'p.study.json', claims, results: { ...results, claims: judge(claims, results) } };
}

const beats = (of, above, more = {}) => ({ claim: `${of} wins.`, checks: [{ of, above }], ...more });
const pageOf = (...studies) => claimsPage('p', studies, 'gcc 12');
const CELLS = [cellOf('x', 'a', 250), cellOf('x', 'b', 500), cellOf('y', 'a', 1000), cellOf('y', 'b', 2000)];

test("a page has each claim's verdict and note, and the figures of each input", () => {
  const claims = [beats('a', 'b', { paper: 'By a third.' }), beats('b', 'a', { note: 'It is slower.' })];
  expect(pageOf(studyOf(CELLS, claims))).toContain(`
| 1 | a wins. | By a third. | IPC: a 2 against b 1 (2×). | yes |
| 2 | b wins. |  | IPC: b 1 against a 2 (-50%). | **no** |

**Claim 2.** It is slower.

## Two machines

From studies/p.study.json.

| IPC | a | b |
| --- | --- | --- |
| x | 4 | 2 |
| y | 1 | 0.5 |
| geometric mean | 2 | 1 |
`);
});

test("a paper's studies share one list of claims, and a failed run leaves a dash", () => {
  const failed = studyOf([cellOf('x', 'a', 500), cellOf('x', 'b', FAILED)], [beats('a', 'b')]);
  const page = pageOf(studyOf(CELLS, [beats('a', 'b')]), failed);
  expect(page).toContain('Claims that agree: 1 of 2.');
  expect(page).toContain('| 2 | a wins. |  | Undecided: b on x failed. | undecided |');
  expect(page).toContain('| IPC | x |\n| --- | --- |\n| a | 2 |\n| b | – |');
  expect(['p.study.json', 'p.size.study.json'].map(paperOf)).toEqual(['p', 'p']);
});

test('counted accesses make a table, without the kinds that never happen', () => {
  const using = (name) => ({
    measurement: measurementOf({}, [tableOf(name, 8, { reads: 30, writes: 2, searches: 0 })]),
  });
  const page = pageOf(studyOf([cellOf('x', 'a', using('ssit')), cellOf('x', 'b', using('cht'))], []));
  expect(page).toContain('| cht reads | – | 30 |\n| cht writes | – | 2 |\n| ssit reads | 30 | – |');
  expect(page).not.toContain('searches');
});

test('a name stays text', () => {
  const name = 'a|b\n# <script> [x](y) `z` *w* $(v) http://u';
  const page = pageOf(studyOf([cellOf(name, name, 500)], [beats(name, 1, { note: name })], { title: name }));
  const text = 'a\\|b \\# \\<script\\> \\[x\\]\\(y) \\`z\\` \\*w\\* \\$(v) http\\://u';
  expect(page).toContain(`| ${text} | 2 |`);
  expect(page.replaceAll(text, '')).not.toContain('script');
});

test('the index is written anew from the pages, and the manual above it stays', () => {
  const pages = [{ name: 'p', text: pageOf(studyOf(CELLS, [beats('a', 'b'), beats('b', 'a')])) }];
  const manual = withIndex('# Claims\n\nText.\n\n## Papers\n\nstale\n', pages);
  expect(manual).toMatch(/^# Claims\n\nText\.\n\n## Papers\n\n\| Page /);
  expect(manual).toMatch(/\| \[p\]\(claims\/p\.md\) \| Someone, 1998 \| 1 of 2 \|\n$/);
  expect(withIndex(manual, pages)).toBe(manual);
});

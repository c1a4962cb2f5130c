// The project's own studies are planned, with one small program standing in for each workload, but not run.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from '../../../scripts/setup/processes.mjs';
import { paperOf, withIndex } from '../../../src/study/claims/page';
import { escaped } from '../../../src/study/claims/tables';
import { readStudyFile } from '../../../src/study/sweep/study-file';
import { misspec } from '../../cli/process';

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(ending))
    .sort();
const read = (path) => readFileSync(join(root, path), 'utf8');
const STUDIES = filesIn('studies', '.study.json');
const PAPERS = [...new Set(STUDIES.map(paperOf))];

let folder;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'misspec-studies-'));
  mkdirSync(join(folder, 'workloads/build'), { recursive: true });
  for (const name of STUDIES) cpSync(join(root, 'studies', name), join(folder, 'studies', name));
  for (const name of filesIn('workloads', '.c'))
    cpSync(
      join(root, 'examples/programs/histogram.elf'),
      join(folder, 'workloads/build', name.replace(/c$/, 'elf')),
    );
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each(STUDIES)('%s is valid, and each of its inputs is a workload', { timeout: 30_000 }, (name) => {
  const { stdout, stderr } = misspec('sweep', join(folder, 'studies', name), '--status', '--json');
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject({ failed: 0 });
});

test.each(PAPERS)('the page of %s lists exactly its claims, and a cause for each that fails', (paper) => {
  const claims = STUDIES.filter((name) => paperOf(name) === paper).flatMap(
    (name) => readStudyFile(join(root, 'studies', name)).written.claims ?? [],
  );
  const page = read(`docs/claims/${paper}.md`);
  const table = page.split('\n\n').find((block) => block.includes('| Agrees |'));
  const rows = table
    .split('\n')
    .slice(2)
    .map((line) => line.slice(2, -2).split(' | '));
  expect(rows.map(([, claim, paper]) => [claim, paper])).toEqual(
    claims.map(({ claim, paper = '' }) => [escaped(claim), escaped(paper)]),
  );
  expect(page.match(/^\*\*Claim .*/gm) ?? []).toEqual(
    claims.flatMap(({ note }, index) => (note ? `**Claim ${index + 1}.** ${escaped(note)}` : [])),
  );
  expect(rows.filter((row, index) => row[4] !== 'yes' && !claims[index].note)).toEqual([]);
});

test('the index lists a page for each paper, and there is no other', () => {
  expect(filesIn('docs/claims', '.md')).toEqual(PAPERS.map((name) => `${name}.md`).sort());
  const pages = PAPERS.map((name) => ({ name, text: read(`docs/claims/${name}.md`) }));
  expect(read('docs/claims.md')).toBe(withIndex(read('docs/claims.md'), pages));
});

test('the manual tells what each workload is for', () => {
  for (const name of filesIn('workloads', '.c'))
    expect(read('docs/claims.md')).toContain(`\`${name.slice(0, -2)}\``);
});

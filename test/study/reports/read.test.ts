import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeReports } from '../../../src/study/reports';
import { readReport } from '../../../src/study/reports/read';
import { AWKWARD_NAMES, sweepOver } from '../specimens';

const folder = mkdtempSync(join(tmpdir(), 'misspec-'));
afterAll(() => rmSync(folder, { recursive: true }));

const results = sweepOver(AWKWARD_NAMES, { title: '</title><script id="misspec-results">' });
const paths = writeReports(results, join(folder, 'new/a.results'));
const [json, , page] = paths.map((path) => readFileSync(path, 'utf8'));
const read = (text) => readReport(Buffer.from(text), 'report');
const changed = (change) => JSON.stringify({ ...results, ...change });

test('the same results give the same three files', () => {
  const again = writeReports(structuredClone(results), join(folder, 'b.results'));
  expect(again.map((path) => basename(path))).toEqual(['results.json', 'results.csv', 'report.html']);
  expect(again.map((path, index) => readFileSync(path).equals(readFileSync(paths[index])))).toEqual([
    true,
    true,
    true,
  ]);
});

test('a folder that cannot be made is named', () => {
  expect(() => writeReports(results, join(paths[0], 'below'))).toThrow(
    /below: cannot make this folder: a part of the path/,
  );
});

test('the page and the JSON give the results back, also with a BOM, CRLF or in UTF-16', () => {
  for (const text of [json, page]) {
    expect(read(text)).toEqual(results);
    expect(read(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toEqual(results);
    expect(read(Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual(results);
  }
});

test('a launch keeps only its known keys', () => {
  const [row] = results.rows;
  const launch = { ...row.launch, plugins: ['a.ts'], offer: ['a.ts'], writable: ['.'], preLaunchTask: 'a' };
  expect(read(changed({ rows: [{ ...row, launch }] })).rows[0].launch).toEqual(row.launch);
});

test.each([
  ['another page', '<html><script>1</script>', 'this is not a report.html'],
  ['other JSON', '{ "rows": [] }', 'this is not a report.html'],
  ['an empty file', '', 'this is not a report.html'],
  ['a page that is cut short', page.slice(0, 3000), 'damaged (its data is cut short'],
  [
    'a wrong type',
    changed({ rows: [{ ...results.rows[0], figures: { ipc: '1' } }] }),
    'damaged (rows.0.figures.ipc',
  ],
  ['a later format', '{ "misspecResults": 2 }', 'has format 2, and this Misspec reads format 1; update'],
])('%s is refused with the reason', (_name, text, reason) => {
  expect(() => read(text)).toThrow(reason);
});

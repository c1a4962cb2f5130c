import { expect, test } from 'vitest';
import { csvOf } from '../../../src/study/reports/csv';
import { AWKWARD_NAMES, FAILED, cellOf, resultsOf, sweepOver } from '../specimens';

/** By RFC 4180, and nothing more lenient. */
function recordsOf(text) {
  const rows = [[]];
  const cells = [...text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)];
  expect(cells.map(([whole]) => whole).join('')).toBe(text);
  for (const [, quoted, plain, end] of cells) {
    rows.at(-1).push(plain ?? quoted.replaceAll('""', '"'));
    if (end !== ',') rows.push([]);
  }
  const [header, ...rest] = rows.slice(0, -1);
  for (const row of rest) expect(row).toHaveLength(header.length);
  return rest.map((row) => Object.fromEntries(row.map((cell, column) => [header[column], cell])));
}

const inputsIn = (names) =>
  recordsOf(csvOf(resultsOf(names.map((name) => cellOf(name, 'm', 1000))))).map(({ input }) => input);

test('each run has a row, with its settings and its figures in full', () => {
  const records = recordsOf(csvOf(sweepOver(['a'])));
  expect(records).toHaveLength(5);
  expect(records[0]).toMatchObject({ input: 'a', machine: 'blind', ssit: '', status: 'ok', speedup: '1' });
  expect(records[2]).toMatchObject({
    machine: 'sets',
    ssit: '1024',
    ipc: String(1000 / 1400),
    storageBits: '8192',
  });
});

test('a run that failed or is still to come has a status and no figures', () => {
  expect(recordsOf(csvOf(resultsOf([cellOf('a', 'm', FAILED), cellOf('b', 'm', undefined)])))).toMatchObject([
    { status: 'failed', ipc: '', failure: 'no such file' },
    { status: 'not run', ipc: '', failure: '' },
  ]);
});

test('names with quotes, commas, line ends and markup come back as they were', () => {
  const names = [...AWKWARD_NAMES.filter((name) => !name.startsWith('=')), 'a\r\nb', ' padded ', 'a;=b'];
  expect(inputsIn(names)).toEqual(names);
});

test('text that a spreadsheet would take for a formula gets an apostrophe', () => {
  const names = ['=SUM(A1:A9)', '+1', '-1', '@a', '\ta', '\ra', ' =1', '="a","b"'];
  expect(inputsIn(names)).toEqual(names.map((name) => `'${name}`));
});

test('so do headers, values and messages, while a negative number stays a number', () => {
  const failed = { failure: { cause: 'input', message: '=a: no such file' } };
  const [record] = recordsOf(csvOf(resultsOf([cellOf('a', '@m', failed, { '=key': '-word', bias: -3 })])));
  expect(record).toMatchObject({
    machine: "'@m",
    "'=key": "'-word",
    bias: '-3',
    failure: "'=a: no such file",
  });
});

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { complaintOf, misspec, resultOf } from '../cli/process';
import { fileOf, noise, temporaryFolder } from '../formats/trace-files';
import { FP, INT, PYTHIA, SIMPLE, sample } from './samples';

test.each([
  [SIMPLE, 101_062, 24_649, 9500, 20_610],
  [PYTHIA, 21_489_434, 8_604_837, 611_305, 767_411],
  [INT, 997_301, 269_417, 155_244, 181_877],
  [FP, 997_741, 282_224, 101_161, 148_723],
])(
  '%s runs with the counts of SOURCES.md, and the checker passes every load',
  (name, instructions, loads, stores, branches) => {
    expect(resultOf(sample(name))).toMatchObject({
      instructions,
      loads,
      stores,
      branches,
      checkedLoads: loads,
    });
  },
  180_000,
);

test('asking for more than a trace has ends once, and says so', () => {
  const { status, stdout, stderr } = misspec('run', sample(SIMPLE), '--max', '1M', '--json');
  expect([status, JSON.parse(stdout).instructions]).toEqual([0, 101_062]);
  expect(stderr.match(/has only 101,062 instructions/g)).toHaveLength(1);
});

describe('no statistics come from', () => {
  const firstTenth = (name) => {
    const bytes = readFileSync(sample(name));
    return fileOf(bytes.subarray(0, Math.floor(bytes.length / 10)));
  };
  const archive = () =>
    fileOf(execFileSync('tar', ['-czf', '-', '-C', dirname(sample(SIMPLE)), basename(SIMPLE)]));

  test.each([
    ['72-byte records', () => sample('champsim/NOT-STOCK-72-byte-records.trace.xz'), /72-byte records/],
    ['a tar archive', archive, /tar archive/],
    ['a truncated xz file', () => firstTenth(SIMPLE), /truncated/],
    ['a truncated gzip file', () => firstTenth(INT), /truncated/],
    [
      'a raw file cut within a record',
      () => fileOf(gunzipSync(readFileSync(sample(INT))).subarray(0, 1_000_001)),
      /truncated/,
    ],
    ['an empty file', () => fileOf(''), /empty/],
    ['noise', () => fileOf(noise(64 * 4096)), /no trace of a known format/],
  ])('%s', (_name, file, cause) => expect(complaintOf('run', file())).toMatch(cause));
});

test(`on ${INT} store sets have under a tenth of blind's violations, and the safe policies none`, () => {
  const violations = (id) => resultOf(sample(INT), '--use', id).violations;
  expect([violations('perfect'), violations('no-speculation')]).toEqual([0, 0]);
  expect(violations('store-sets')).toBeLessThan(violations('blind') / 10);
});

test.each([SIMPLE, INT])('the start of %s, converted to text, runs to the same counts', (name) => {
  const text = join(temporaryFolder(), 'converted.mtrace');
  expect(misspec('convert', sample(name), text, '--max', '50k').status).toBe(0);
  const any = expect.anything();
  expect(resultOf(text)).toEqual({
    ...resultOf(sample(name), '--max', '50k'),
    input: any,
    format: any,
    warnings: any,
  });
});

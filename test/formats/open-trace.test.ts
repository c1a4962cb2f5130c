import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { traceFromText } from '../../src/formats/open-trace';
import { WorkerSource } from '../../src/formats/worker-source';
import { Flag, Word } from '../../src/trace/record';
import { cbpBytes, cbpLoop, champSimBytes, champSimLoop } from './binary-writers';
import {
  COMPRESSIONS,
  chunksOf,
  compress,
  countsOf,
  digestOf,
  fileOf,
  linesOf,
  open,
  settingsOf,
  temporaryFolder,
} from './trace-files';

const LOOP = 'repeat 6000 as i {\nalu r1\nstore [8*i]\nload r2 <- [8*i]\nbranch -> 0x1000 taken\n}\n';
const COUNTS = { instructions: 24_000, loads: 6000, stores: 6000, branches: 6000 };

describe.each([
  ['.mtrace', Buffer.from(LOOP)],
  ['ChampSim', champSimBytes(champSimLoop(6000))],
  ['ChampSim (cloudsuite)', champSimBytes(champSimLoop(6000), 'cloudsuite')],
  ['CBP-2025', cbpBytes(cbpLoop(6000))],
  ['CVP-1', cbpBytes(cbpLoop(6000), 'cvp1')],
])('%s', (format, content) => {
  test.each(['none', ...COMPRESSIONS] as const)(
    'is read with compression %s, under a misleading name',
    (compression) => {
      const trace = open(fileOf(compress(compression, content), '-x.champsimtrace.bz2'));
      expect(trace).toMatchObject({
        format,
        compression,
        isPlainText: format === '.mtrace' && compression === 'none',
      });
      expect(countsOf(trace)).toEqual(COUNTS);
    },
  );
});

test.each([
  ['a byte-order mark and CRLF', Buffer.from('\ufeffalu r1\r\nnop')],
  ['UTF-16', Buffer.from('\ufeffalu r1\r\nnop\r\n', 'utf16le')],
  ['UTF-16, big-endian', Buffer.from('\ufeffalu r1\nnop\n', 'utf16le').swap16()],
  ['a comment in Latin-1', Buffer.from('alu r1 # d\xe9j\xe0\nnop\n', 'latin1')],
])('text that was saved with %s reads like a clean file', (_, content) => {
  expect(linesOf(open(fileOf(content)))).toEqual(['0x1000 alu r1', '0x1004 nop']);
});

test('text has ideal caches unless it says otherwise', () => {
  expect(settingsOf(traceFromText('nop'))).toEqual(['caches=ideal', 'pcShift=2']);
  expect(settingsOf(open(fileOf('set caches=modelled\nnop')))).toEqual(['pcShift=2', 'caches=modelled']);
});

test('a file and the same text give the same chunks and expectations', () => {
  const text = `${LOOP}expect violations > 0\n`;
  const path = fileOf(text);
  const [file, inline] = [open(path), traceFromText(text, path)];
  expect(digestOf(inline)).toBe(digestOf(file));
  expect(file.expectations).toMatchObject([{ text: 'violations > 0', place: { file: path, line: 7 } }]);
  expect(inline.expectations).toEqual(file.expectations);
});

test('traces from text do not disturb each other', () => {
  const [first, second] = [traceFromText('alu r1'), traceFromText('mul r2')];
  expect([linesOf(first), linesOf(second)]).toEqual([['0x1000 alu r1'], ['0x1000 mul r2']]);
});

test('chunks hold whole instructions, and count only those of the correct path', () => {
  const trace = traceFromText(
    `repeat 500 {\nalu r1\n${'+ alu r1\n'.repeat(61)}+ jump -> 0x1000\nwrong nop\nsnoop [8]\n}`,
  );
  let instructions = 0;
  for (const { words, count, firstInstruction } of chunksOf(trace)) {
    const flagged = (flag: number) =>
      Array.from({ length: count }, (_, row) => words[row * Word.Count]).filter((header) => header & flag)
        .length;
    expect(firstInstruction).toBe(instructions);
    expect(flagged(Flag.First)).toBe(flagged(Flag.Last));
    instructions += flagged(Flag.Last) - flagged(Flag.WrongPath);
  }
  expect(instructions).toBe(500);
});

test('a trace that ends exactly where a chunk does has no empty chunk', () => {
  const { count } = traceFromText('repeat 9000 {\nnop\n}').chunk(0)!;
  const text = `repeat ${count} {\nnop\n}\nexpect cycles > 0`;
  for (const trace of [traceFromText(text), open(fileOf(text))]) {
    expect([trace.chunk(0)?.count, trace.chunk(1), trace.chunk(7)]).toEqual([count, undefined, undefined]);
    expect(trace.expectations).toHaveLength(1);
  }
});

test('a rewindable trace reads the same a second time, and like one that reuses its chunks', () => {
  const path = fileOf(champSimBytes(champSimLoop(50_000)));
  const trace = open(path, { rewindable: true });
  const once = digestOf(open(path));
  expect([digestOf(trace), digestOf(trace)]).toEqual([once, once]);
});

test.each(['none', 'gzip', 'xz'] as const)(
  'progress with compression %s follows the records',
  (compression) => {
    const trace = open(fileOf(compress(compression, champSimBytes(champSimLoop(10_000)))));
    for (const { firstInstruction } of chunksOf(trace))
      expect(trace.progress()).toBeCloseTo(firstInstruction / 40_000, 2);
    expect(trace.progress()).toBe(1);
  },
);

test('a compressed trace can come through a pipe', () => {
  const pipe = join(temporaryFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  spawn('cp', [fileOf(compress('xz', champSimBytes(champSimLoop(6000)))), pipe]);
  const trace = open(pipe);
  expect(countsOf(trace)).toEqual(COUNTS);
  expect(trace.progress()).toBeUndefined();
});

test.each([
  ['fails to load', 'syntax error', 'SyntaxError'],
  ['throws later on', 'setTimeout(() => { throw new Error("late"); }, 20)', 'late'],
  ['exits', 'process.exit(1)', 'ended before the trace did'],
  [
    'stops answering',
    'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 9000)',
    'does not answer',
    2,
  ],
])('a worker that %s is reported instead of waited for', (_, script, cause, silentWaits = undefined) => {
  const source = new WorkerSource('trace', {}, fileOf(script, 'worker.js'), silentWaits);
  expect(() => source.next()).toThrow(cause);
  source.close();
});

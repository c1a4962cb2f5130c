/** Puts bytes into temporary files, and reads traces back as text or as counts. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { type OpenOptions, openTrace } from '../../src/formats/open-trace';
import { chunkText } from '../../src/formats/pages';
import { InputError } from '../../src/trace/input-error';
import { Flag, Word, isControl, kindOf, readsMemory, writesMemory } from '../../src/trace/record';
import type { Trace } from '../../src/trace/trace';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'misspec-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function fileOf(content: Uint8Array | string, name = 'trace') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const COMPRESSIONS = ['gzip', 'xz', 'zstd'] as const;

export function compress(compression: Trace['compression'], input: Buffer, ...options: string[]): Buffer {
  if (compression === 'none') return input;
  if (compression === 'gzip') return gzipSync(input);
  return execFileSync(compression, ['-c', '-1', ...options], { input, maxBuffer: Infinity });
}

/** Bytes without a pattern, the same for the same seed. */
export const noise = (length: number, seed = 0) =>
  createHash('shake256', { outputLength: length }).update(String(seed)).digest();

export function open(path: string, options?: OpenOptions) {
  const trace = openTrace(path, options);
  onTestFinished(() => trace.close());
  return trace;
}

export function* chunksOf(trace: Trace) {
  for (let index = 0, chunk; (chunk = trace.chunk(index)); trace.release(++index)) yield chunk;
}

/** The records as `.mtrace` lines, without alignment and without the length that ChampSim lacks. */
export const linesOf = (trace: Trace) =>
  Array.from(chunksOf(trace), chunkText)
    .join('')
    .replaceAll(' length 0', '')
    .replace(/ +/g, ' ')
    .trim()
    .split('\n');

export const settingsOf = (trace: Trace) => trace.preamble.set.map(({ key, value }) => `${key}=${value}`);

/** Of every record and every chunk's bounds, but not of the line numbers. */
export function digestOf(trace: Trace) {
  const hash = createHash('sha1');
  for (const { words, count, firstInstruction } of chunksOf(trace)) {
    const copy = words.slice(0, count * Word.Count);
    for (let at = Word.Line; at < copy.length; at += Word.Count) copy[at] = 0;
    hash.update(`${firstInstruction}:`).update(copy);
  }
  return hash.digest('hex');
}

/** An instruction counts once, however many of its micro-ops load or store. */
export function countsOf(trace: Trace) {
  const counts = { instructions: 0, loads: 0, stores: 0, branches: 0 };
  let [loads, stores] = [false, false];
  for (const { words, count } of chunksOf(trace)) {
    for (let row = 0; row < count; row++) {
      const header = words[row * Word.Count];
      loads ||= readsMemory(kindOf(header));
      stores ||= writesMemory(kindOf(header));
      if (!(header & Flag.Last)) continue;
      counts.instructions++;
      if (loads) counts.loads++;
      if (stores) counts.stores++;
      if (isControl(kindOf(header))) counts.branches++;
      loads = stores = false;
    }
  }
  return counts;
}

/** The reason for which reading the whole file fails. Any other outcome fails the test. */
export function refusalOf(path: string) {
  try {
    countsOf(open(path));
  } catch (error) {
    if (error instanceof InputError && error.place?.file === path) return error.reason;
    throw error;
  }
  throw new Error(`${path} was read to its end.`);
}

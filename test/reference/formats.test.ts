import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { writeMtrace } from '../../src/formats/mtrace-writer';
import { CbpRecord, Class, Outcome } from '../../src/formats/cbp/record';
import { readMicroOp } from '../../src/trace/micro-op';
import { Flag, KIND_NAMES, Kind, Word, kindOf } from '../../src/trace/record';
import type { Trace } from '../../src/trace/trace';
import {
  chunksOf,
  countsOf,
  digestOf,
  fileOf,
  open,
  refusalOf,
  temporaryFolder,
} from '../formats/trace-files';

const sample = (name: string) => join(__dirname, '../../../shared/traces', name);

const SIMPLE = 'champsim/simple-array.champsimtrace.xz';
const PYTHIA = 'champsim/llm-pythia-70m.champsimtrace.xz';
const INT = 'cbp2025/sample_int_trace.gz';
const FP = 'cbp2025/sample_fp_trace.gz';

function kindsOf(name: string) {
  const kinds: Record<string, number> = {};
  for (const { words, count } of chunksOf(open(sample(name)))) {
    for (let at = 0; at < count * Word.Count; at += Word.Count) {
      const kind = KIND_NAMES[kindOf(words[at])];
      for (const key of kind === 'branch' && words[at] & Flag.Taken ? [kind, 'taken'] : [kind])
        kinds[key] = (kinds[key] ?? 0) + 1;
    }
  }
  return kinds;
}

test.each([
  [SIMPLE, 'ChampSim', 101_062, 24_649, 9500, 20_610],
  [PYTHIA, 'ChampSim', 21_489_434, 8_604_837, 611_305, 767_411],
  [INT, 'CBP-2025', 997_301, 269_417, 155_244, 181_877],
  [FP, 'CBP-2025', 997_741, 282_224, 101_161, 148_723],
])('%s has the counts of SOURCES.md', (name, format, instructions, loads, stores, branches) => {
  const trace = open(sample(name));
  expect(trace.format).toBe(format);
  expect(countsOf(trace)).toEqual({ instructions, loads, stores, branches });
});

test('the kinds of branch are those of SOURCES.md', () => {
  expect(kindsOf(SIMPLE)).toMatchObject({ branch: 18_498, jump: 767 + 163, call: 536 + 57, return: 589 });
  expect(kindsOf(INT)).toMatchObject({ branch: 128_874, taken: 67_965 });
  expect(kindsOf(FP)).toMatchObject({ branch: 111_265, taken: 40_104, fadd: 145_790 });
});

test.each([SIMPLE, PYTHIA])("%s is recognised as Pin's x86", (name) => {
  const trace = open(sample(name));
  expect(trace.preamble.set).toContainEqual(expect.objectContaining({ key: 'pcShift', value: '0' }));
  expect(trace.warnings.join()).toContain("Pin's");
});

test.each([
  ['champsim/NOT-STOCK-72-byte-records.trace.xz', '72-byte records'],
  ['kanata/kanata-sample-2.log.gz', 'Kanata'],
  ['o3pipeview/riscv64-2019.out.gz', 'O3PipeView'],
])('%s is refused as what it is', (name, cause) => {
  expect(refusalOf(sample(name))).toContain(cause);
});

test.each([SIMPLE, INT])('the first half of %s is refused as truncated', (name) => {
  const whole = readFileSync(sample(name));
  expect(refusalOf(fileOf(whole.subarray(0, whole.length >> 1)))).toContain('truncated');
});

test.each([INT, FP])('no load of %s contradicts the rebuilt data of a store', (name) => {
  const memory = new Map<bigint, bigint | undefined>();
  const bytes = { agreeing: 0, contradicting: 0 };
  for (const { words, count } of chunksOf(open(sample(name)))) {
    for (let at = 0; at < count * Word.Count; at += Word.Count) {
      if (kindOf(words[at]) !== Kind.Load && kindOf(words[at]) !== Kind.Store) continue;
      const { kind, address, size, value } = readMicroOp(words, at);
      for (let offset = 0n; offset < size; offset++) {
        const byte = value === undefined ? undefined : (value >> (8n * offset)) & 0xffn;
        if (kind === Kind.Store) memory.set(address! + offset, byte);
        else if (memory.get(address! + offset) !== undefined)
          bytes[memory.get(address! + offset) === byte ? 'agreeing' : 'contradicting']++;
      }
    }
  }
  expect(bytes.agreeing).toBeGreaterThan(1_000_000);
  expect(bytes.contradicting).toBe(0);
});

test.each([SIMPLE, INT])('%s converts to text without loss', (name) => {
  const output = join(temporaryFolder(), 'out.mtrace');
  writeMtrace(open(sample(name)), output);
  expect(digestOf(open(output))).toBe(digestOf(open(sample(name))));
});

/** Takes out of CBP-2025 records what CVP-1 does not state. */
function asCvp(bytes: Buffer) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const record = new CbpRecord(false);
  const output = Buffer.alloc(bytes.length);
  let to = 0;
  for (let at = 0; record.read(view, at, bytes.length) === Outcome.Read; at = record.next) {
    const { type, size, sourceCount, destinationCount, updatesBase, hasOffsetRegister } = record;
    if (type === Class.Load || type === Class.Store) {
      const isLoad = type === Class.Load;
      to += bytes.copy(output, to, at, at + 17);
      output[to++] = size / (isLoad ? destinationCount - +updatesBase : sourceCount - 1 - +hasOffsetRegister);
      to += bytes.copy(output, to, at + (isLoad ? 19 : 20), record.next);
    } else {
      bytes.copy(output, to, at, record.next);
      if (type >= Class.DirectCall)
        output[to + 8] = type === Class.DirectCall ? Class.DirectJump : Class.IndirectJump;
      to += record.next - at;
    }
  }
  return output.subarray(0, to);
}

/** Each instruction's first kind, its number of micro-ops and a hash of their records. */
function* instructionsOf(trace: Trace) {
  let [kind, microOps, hash] = [Kind.Nop, 0, 0];
  for (const { words, count } of chunksOf(trace)) {
    for (let at = 0; at < count * Word.Count; at += Word.Count) {
      if (words[at] & Flag.First) [kind, microOps, hash] = [kindOf(words[at]), 0, 0];
      microOps++;
      for (let word = 0; word < Word.Count; word++)
        hash = (Math.imul(hash, 1_000_003) + words[at + word]) | 0;
      if (words[at] & Flag.Last) yield { kind, microOps, hash };
    }
  }
}

test.each([INT, FP])(
  'CVP-1 inference on %s errs only in taking a few store pairs for single stores',
  (name) => {
    const stripped = open(fileOf(asCvp(gunzipSync(readFileSync(sample(name))))));
    expect(stripped.format).toBe('CVP-1');
    const inferences = instructionsOf(stripped);
    const seen = { stores: 0, halvedPairs: 0, otherErrors: 0 };
    for (const stated of instructionsOf(open(sample(name)))) {
      const inferred = inferences.next().value!;
      if (stated.kind === Kind.Store) seen.stores++;
      // By CVP-1's convention an ALU record without destinations writes the flags.
      if (inferred.hash === stated.hash || stated.kind === Kind.Alu) continue;
      const isHalved = stated.kind === Kind.Store && stated.microOps === 2 && inferred.microOps === 1;
      seen[isHalved ? 'halvedPairs' : 'otherErrors']++;
    }
    expect(seen.otherErrors).toBe(0);
    expect(seen.halvedPairs / seen.stores).toBeLessThan(0.1);
  },
);

import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { detectFormat } from '../../src/formats/detect';
import { InputError } from '../../src/trace/input-error';
import { cbpBytes, cbpLoop, champSimBytes, champSimLoop } from './binary-writers';
import {
  COMPRESSIONS,
  compress,
  countsOf,
  fileOf,
  noise,
  open,
  refusalOf,
  temporaryFolder,
} from './trace-files';

const champSim = champSimBytes(champSimLoop(5000));
const cbp = cbpBytes(cbpLoop(5000));
const refusal = (content: Buffer | string) => refusalOf(fileOf(content));
const startingWith = (magic: string) => Buffer.concat([Buffer.from(magic, 'latin1'), noise(500)]);

test('a missing file and a folder are refused as such', () => {
  expect(refusalOf(join(temporaryFolder(), 'absent'))).toBe('no such file or folder');
  expect(refusalOf(temporaryFolder())).toBe('this is a folder, not a file');
});

describe.each(['none', ...COMPRESSIONS] as const)('with compression %s', (compression) => {
  const packed = (content: Buffer) => refusal(compress(compression, content));

  test('an empty file is refused', () => {
    expect(packed(Buffer.alloc(0))).toBe('the file is empty');
  });

  test('a tar archive of a good trace is refused', () => {
    const archive = execFileSync('tar', ['-cf', '-', 'trace'], {
      cwd: dirname(fileOf(champSim.subarray(0, 6400))),
    });
    expect(packed(archive)).toContain('tar archive');
  });

  test('a trace that ends within a record is refused with that record', () => {
    expect(packed(champSim.subarray(0, -10))).toBe(
      'the file is truncated: it ends within ChampSim record 20,000 (byte 1,279,936)',
    );
    expect(packed(cbp.subarray(0, -1))).toContain('truncated: it ends within CBP-2025 record 20,000');
  });

  test('zeros and noise are refused', () => {
    expect(packed(Buffer.alloc(6400))).toBe('the file holds nothing but zeros');
    expect(packed(noise(6400))).toContain('no trace of a known format');
  });
});

test.each(COMPRESSIONS)(
  '%s data that breaks off is refused, even if only its last byte is lost',
  (compression) => {
    const whole = compress(compression, champSim);
    for (const length of [8, whole.length >> 1, whole.length - 1])
      expect(refusal(whole.subarray(0, length))).toContain(`truncated: its ${compression} data breaks off`);
  },
);

test('a short truncated trace is refused on opening', () => {
  expect(() => open(fileOf(champSim.subarray(0, 650)))).toThrow('ChampSim record 11 (byte 640)');
});

test('records of 72 bytes are refused with their size', () => {
  const records = champSimLoop(24).map((record) => Buffer.concat([champSimBytes([record]), Buffer.alloc(8)]));
  expect(refusal(Buffer.concat(records))).toContain('72-byte records');
});

test.each([100, 15_000])('damage after %i good records is refused with its place', (good) => {
  const place = `record ${(good + 1).toLocaleString('en-US')} (byte `;
  expect(refusal(Buffer.from(champSim).fill(0, good * 64))).toContain(`ChampSim trace is damaged: ${place}`);
  const start = cbpBytes(cbpLoop(5000).slice(0, good));
  expect(refusal(Buffer.concat([start, noise(999)]))).toContain(`CBP-2025 trace is damaged: ${place}`);
});

test('the chunks before the damage can be read, and the damage is reported every time', () => {
  const trace = open(fileOf(Buffer.from(champSim).fill(0xee, 10_000 * 64)));
  expect(() => trace.chunk(1)).toThrow(InputError);
  expect(() => trace.chunk(1)).toThrow(InputError);
  expect(trace.chunk(0)?.firstInstruction).toBe(0);
});

test.each([
  ['ELF', startingWith('\x7fELF\x02\x01\x01')],
  ['bzip2', startingWith('BZh91AY&SY')],
  ['zip', startingWith('PK\x03\x04')],
  ['7-Zip', startingWith("7z\xbc\xaf'\x1c")],
  ['LZ4', startingWith('\x04"M\x18')],
  ['CBP-NG', Buffer.concat([Buffer.from('CBPNGAmp'), cbp])],
  ['compressed twice', compress('gzip', compress('xz', champSim))],
  ['Git LFS', 'version https://git-lfs.github.com/spec/v1\n'],
  ['web page', '\n<!DOCTYPE html>\n<title>Not found</title>'],
  ['Kanata', 'Kanata\t0004\n'],
])('a file that is something else is called by its name: %s', (name, content) => {
  expect(refusal(content)).toContain(name);
});

test('text without an instruction is refused', () => {
  expect(refusal('# Nothing yet.\nset rob=64\n')).toBe('the file holds no instructions');
  expect(refusal('\ufeff')).toBe('the file holds no instructions');
});

test('a slip in text is refused with its line and column', () => {
  expect(() => open(fileOf('alu r1\n  laod r1 <- [8]\n', 'loop.mtrace'))).toThrow(
    /loop\.mtrace:2:3: .*"load"/,
  );
});

test('no noise, repeated byte or array of numbers passes for a binary trace', () => {
  const numbers = (next: (index: number) => number) =>
    Buffer.from(BigUint64Array.from({ length: 960 }, (_, index) => BigInt(next(index))).buffer);
  const candidates = [
    ...Array.from({ length: 3000 }, (_, seed) => noise([64, 96, 192, seed + 1][seed % 4], seed)),
    ...Array.from({ length: 256 }, (_, byte) => Buffer.alloc(1920, byte)),
    ...[() => 1, (index: number) => index + 1, (index: number) => 0x7f0000010000 + (index << 16)].map(
      numbers,
    ),
  ];
  const passes = (bytes: Buffer) => {
    try {
      return !detectFormat('garbage', { bytes, isWhole: true }).isText;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  expect(candidates.filter(passes)).toEqual([]);
});

test.each([
  ['Kanata', '\ufeffKanata\t0004\r\nC=\t0\r\n'],
  ['O3PipeView', 'O3PipeView:fetch:500:0x00001000:0:1:nop\n'],
  ['O3PipeView', 'gem5 Simulator System.\n\nO3PipeView:fetch:500:0x00001000:0:1:nop\n'],
  ['O3PipeView', 'Misspec: 1000 ticks a cycle\nO3PipeView:fetch:1000:0x00001000:0:1:nop\n'],
])('a pipeline log is refused with the command that opens it: %s', (format, content) => {
  expect(refusal(content)).toMatch(new RegExp(`${format}.*"Misspec: Open Timeline"`));
});

test('a gem5 log with both O3PipeView and Exec lines is a trace', () => {
  const log =
    'O3PipeView:fetch:500:0x00001000:0:1:nop\n   500: system.cpu: T0 : 0x1000    : addi a0, a0, 1 : IntAlu :  D=0x0000000000000001\n';
  expect(countsOf(open(fileOf(log))).instructions).toBe(1);
});

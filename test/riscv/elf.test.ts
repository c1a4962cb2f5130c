import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LineTable } from '../../src/riscv/dwarf/line-table';
import { isElf, readElf } from '../../src/riscv/elf';
import { Symbols } from '../../src/riscv/symbols';
import { InputError } from '../../src/trace/input-error';
import { compress, fileOf, noise } from '../formats/trace-files';
import { EXAMPLES, example } from './example-programs';

const original = example('histogram');
const copy = () => Buffer.from(original.bytes);

function patched(change: (bytes: Buffer) => unknown) {
  const bytes = copy();
  change(bytes);
  return fileOf(bytes);
}

/** Where the first program header of a loaded segment is. */
const LOAD = [64, 120, 176].find((at) => copy().readUInt32LE(at) === 1);

test('an executable gives its entry, its segments and where its program headers are loaded', () => {
  const [code, data] = original.segments;
  expect(code).toMatchObject({ address: 0x10000, readable: true, writable: false, executable: true });
  expect(data).toMatchObject({ readable: true, writable: true, executable: false });
  expect(data.memorySize - data.bytes.length).toBeGreaterThanOrEqual(4096 * 4);
  expect(original.programHeaders).toMatchObject({ address: 0x10040, entrySize: 56 });
  expect(original.symbols).toContainEqual(
    expect.objectContaining({ name: '_start', address: original.entry, isFunction: true }),
  );
  expect(original.symbols.find(({ name }) => name === 'bins')).toMatchObject({ size: 64, isFunction: false });
  expect([isElf(original.bytes), isElf(Buffer.from('\x7fEL'))]).toEqual([true, false]);
});

test.each([
  ['for x86-64', (bytes) => bytes.writeUInt16LE(62, 18)],
  ['32-bit RISC-V', (bytes) => (bytes[4] = 1)],
  ['big-endian', (bytes) => bytes.writeUInt16BE(243, 18) && (bytes[5] = 2)],
  ['object file', (bytes) => (bytes[16] = 1)],
  ['core dump', (bytes) => (bytes[16] = 4)],
  ['dynamically linked', (bytes) => bytes.writeUInt32LE(3, 64)],
  ['entry point, 0x4,', (bytes) => bytes.writeUInt32LE(4, 24)],
  ['past address 2^53', (bytes) => bytes.writeInt32LE(-1, LOAD + 20)],
  ['larger in the file than in memory', (bytes) => bytes.writeUInt32LE(1, LOAD + 40)],
  ['before the end of its program headers', (bytes) => bytes.writeUInt16LE(60_000, 56)],
  ['not an ELF', (bytes) => (bytes[0] = 0)],
])('a refusal says "%s"', (cause, change) => {
  const path = patched(change);
  expect(() => readElf(path)).toThrow(InputError);
  expect(() => readElf(path)).toThrow(cause);
});

test('a missing file is named', () => {
  expect(() => readElf(join(EXAMPLES, 'none.elf'))).toThrow(/none\.elf: no such file/);
});

test('a file cut short is refused, unless all that is lost is for the debugger', () => {
  for (const length of [5, 40, 100, 400])
    expect(() => readElf(fileOf(copy().subarray(0, length)))).toThrow(`ends after ${length} bytes`);
  const elf = readElf(fileOf(copy().subarray(0, 2000)));
  expect(elf).toMatchObject({ entry: original.entry, symbols: [], code: [{ address: 0x10000 }] });
});

test('a static PIE is moved to a base, with its symbols', () => {
  const elf = readElf(
    patched((bytes) => {
      bytes[16] = 3;
      bytes.writeUInt32LE(0, LOAD + 16);
      bytes.writeUInt32LE(original.entry - 0x10000, 24);
    }),
  );
  expect(elf.base).toBeGreaterThan(0);
  expect(elf.segments[0].address).toBe(elf.base);
  expect(elf.entry).toBe(elf.base + original.entry - 0x10000);
  expect(elf.symbols[0].address).toBe(elf.base + original.symbols[0].address);
});

/** A copy whose .debug_line is stored compressed, at the end of the file. */
function withPackedLines(method: number, packed: Buffer) {
  const lines = original.section('.debug_line');
  const bytes = copy();
  let at = bytes.readUInt32LE(40);
  while (bytes.readUInt32LE(at + 24) !== lines.byteOffset - original.bytes.byteOffset) at += 64;
  const header = Buffer.alloc(24);
  header.writeUInt32LE(method);
  header.writeUInt32LE(lines.length, 8);
  bytes.writeUInt32LE(0x800, at + 8);
  bytes.writeUInt32LE(bytes.length, at + 24);
  bytes.writeUInt32LE(header.length + packed.length, at + 32);
  return readElf(fileOf(Buffer.concat([bytes, header, packed])));
}

test('a section compressed with zlib or zstd reads like a plain one', () => {
  const lines = Buffer.from(original.section('.debug_line'));
  expect(Buffer.from(withPackedLines(1, deflateSync(lines)).section('.debug_line'))).toEqual(lines);
  expect(Buffer.from(withPackedLines(2, compress('zstd', lines)).section('.debug_line'))).toEqual(lines);
  expect(new LineTable(withPackedLines(1, noise(50))).warnings).toEqual([expect.stringContaining('damaged')]);
});

test('random damage ends in a refusal, a warning or an answer, and in no other error', () => {
  const outcomes = new Set();
  for (let seed = 0; seed < 600; seed++) {
    const random = noise(24, seed);
    const path = patched((bytes) => {
      for (let at = 0; at < random.length; at += 3)
        bytes[random.readUInt16LE(at) % bytes.length] = random[at + 2];
    });
    try {
      const elf = readElf(path);
      const [symbols, table] = [new Symbols(elf), new LineTable(elf)];
      for (const address of symbols.addressesOf('main')) symbols.at(table.afterPrologue(address));
      table.breakpointAt('histogram.c', 18);
      outcomes.add(table.warnings.length > 0 ? 'warning' : 'answer');
    } catch (error) {
      outcomes.add(error instanceof InputError ? 'refusal' : error);
    }
  }
  expect(outcomes).toEqual(new Set(['refusal', 'warning', 'answer']));
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bitsAt } from '../../../src/riscv/code';
import { disassemble } from '../../../src/riscv/disassemble';
import { LineTable } from '../../../src/riscv/dwarf/line-table';
import { EXAMPLES, START, elfOf, example, lineWith, symbol } from '../example-programs';

const [NOP, RETURN, BRANCH_BACK_2] = [0x0001, 0x8082, 0xfd7d];

const word = (value: number, size: number) =>
  Array.from({ length: size }, (_, index) => Math.floor(value / 256 ** index) % 256);
const text = (value: string) => [...Buffer.from(`${value}\0`)];

/** A DWARF 4 line program with a statement on each of these lines, two bytes apart. */
function unitOf(lines: number[], { start = START, version = 4, offsetSize = 4 } = {}) {
  const header = [1, 1, 1, 0xfb, 14, 13, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
  header.push(...text('src'), 0, ...text('a.c'), 1, 0, 0, 0);
  const rows = lines.flatMap((line, index) => [3, (line - (lines[index - 1] ?? 1)) & 127, 1, 2, 2]);
  const program = [0, 9, 2, ...word(start, 8), ...rows, 0, 1, 1];
  const body = [...word(version, 2), ...word(header.length, offsetSize), ...header, ...program];
  return [...(offsetSize === 8 ? [255, 255, 255, 255] : []), ...word(body.length, offsetSize), ...body];
}

function tableOf(instructions: number[], lines: number[], others = {}) {
  const sections = { '.debug_line': lines, ...others };
  const section = (name: string) => sections[name] && Buffer.from(sections[name]);
  return new LineTable(
    elfOf(instructions, { section, symbols: [symbol('f', START, 2 * instructions.length)] }),
  );
}

test("an example's store is on its line, in the source beside the ELF", () => {
  const elf = example('histogram');
  const table = new LineTable(elf);
  const file = join(EXAMPLES, 'histogram.c');
  const line = lineWith('histogram.c', '/* the late store');
  const last = table.rangesOf(file, line).at(-1).end - 2;
  expect(disassemble(bitsAt(elf, last), last).text).toMatch(/^sw /);
  expect(table.at(last)).toMatchObject({ file, line, found: true });
  expect(table.breakpointAt(file, line).addresses).toHaveLength(1);
  expect([table.covers(file), table.covers(join(EXAMPLES, 'pointer-chase.c'))]).toEqual([true, false]);
  expect([table.at(0), table.breakpointAt(file, 1000), table.warnings]).toEqual([undefined, undefined, []]);
});

test.each([4, 8])("DWARF 4 with %i-byte offsets takes its folder from the unit's comp_dir", (offsetSize) => {
  const entry = [4, 0, ...word(0, 4), 8, 1, ...word(0, 4), ...text('/build')];
  const table = tableOf([NOP, NOP], unitOf([7, 3], { offsetSize }), {
    '.debug_info': [...word(entry.length, 4), ...entry],
    '.debug_abbrev': [1, 0x11, 0, 0x10, 0x17, 0x1b, 0x08, 0, 0, 0],
  });
  expect(table.at(START + 2)).toEqual({ file: '/build/src/a.c', found: false, line: 3, column: 0 });
  expect(table.at(START + 4)).toBeUndefined();
});

test('a breakpoint moves to the next line with code, and has one address for each run', () => {
  const table = tableOf(Array(6).fill(NOP), unitOf([5, 5, 0, 5, 6, 5]));
  expect(table.breakpointAt('a.c', 2)).toEqual({ line: 5, addresses: [START, START + 10] });
  expect(table.at(START + 4)).toBeUndefined();
});

test('a statement that its run does not lead to is an entry of its own', () => {
  const table = tableOf([NOP, RETURN, NOP, RETURN], unitOf([5, 5, 5, 5]));
  expect(table.breakpointAt('a.c', 5).addresses).toEqual([START, START + 4]);
});

test('the rows of a function that the linker dropped give no breakpoint', () => {
  const table = tableOf([NOP], [...unitOf([3], { start: 0 }), ...unitOf([9])]);
  expect(table.breakpointAt('a.c', 3)).toEqual({ line: 9, addresses: [START] });
});

test('the prologue is passed over, unless the body starts with a loop', () => {
  const lines = unitOf([1, 2, 2]);
  expect(tableOf([NOP, NOP, RETURN], lines).afterPrologue(START)).toBe(START + 2);
  expect(tableOf([NOP, NOP, BRANCH_BACK_2], lines).afterPrologue(START)).toBe(START);
});

test('a damaged unit gives a warning and no lines, and spares the other units', () => {
  const table = tableOf([NOP, NOP], [...unitOf([1], { version: 9 }), ...unitOf([2], { start: START + 2 })]);
  expect(table.warnings).toEqual([expect.stringMatching(/a\.elf: .*damaged.*version is 9.*-g/)]);
  expect([table.at(START), table.at(START + 2).line]).toEqual([undefined, 2]);
});

test('a program without debug information has no lines and no warning', () => {
  expect(new LineTable(elfOf([NOP]))).toMatchObject({ isEmpty: true, warnings: [] });
});

/** Compares with GNU binutils. Needs Debian's gcc-riscv64-linux-gnu, g++-riscv64-linux-gnu and clang. */
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, normalize } from 'node:path';
import { expect, test } from 'vitest';
import { decode } from '../../src/riscv/decode';
import { disassemble } from '../../src/riscv/disassemble';
import { LineTable } from '../../src/riscv/dwarf/line-table';
import { readElf } from '../../src/riscv/elf';
import { ENCODINGS } from '../../src/riscv/encodings';
import { instructionsAround } from '../../src/riscv/listing';
import { Symbols } from '../../src/riscv/symbols';
import { noise, temporaryFolder } from '../formats/trace-files';

const SHARED = join(__dirname, '../../../shared/programs');
const PROGRAMS = readdirSync(SHARED).filter((name) => name.endsWith('.elf'));

const gnu = (tool: string, options: string[], input?: string) =>
  execFileSync(`riscv64-linux-gnu-${tool}`, options, {
    input,
    stdio: 'pipe',
    encoding: 'utf8',
    maxBuffer: Infinity,
  });

/** Builds a.elf from the files in a folder of their own. */
function build(command: string, files: Record<string, string>) {
  const cwd = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const [compiler, ...options] = command.split(' ');
  const program = compiler === 'clang' ? compiler : `riscv64-linux-gnu-${compiler}`;
  if (compiler === 'clang') options.push('--target=riscv64-linux-gnu');
  execFileSync(program, [...options, '-o', 'a.elf'], { cwd });
  return readElf(join(cwd, 'a.elf'));
}

function objdump(path: string) {
  const lines = gnu('objdump', ['-dz', path]).matchAll(/^ *([0-9a-f]+):\t([0-9a-f]+) +\t(.*)$/gm);
  return Array.from(lines, ([, address, bits, text]) => ({
    address: parseInt(address, 16),
    bits: parseInt(bits, 16),
    text: text
      .replace(/ #.*/, '')
      .replace('\t', ' ')
      .replace(/([0-9a-f]+) <.*>$/, '0x$1'),
  }));
}

/** objdump 2.40 drops the i of `addi` and its kin, so that is done to both sides. */
const withoutI = (text: string) =>
  text.replace(/^(add|and|x?or|s[lr][la]|ror|csrr?[wsc]|bclr|bext|binv|bset)i(w|\.uw)? /, '$1$2 ');

const wrongTexts = (listing) =>
  listing
    .map(({ address, bits, text }) => [withoutI(text), withoutI(disassemble(bits, address).text)])
    .filter(([theirs, ours]) => theirs !== ours);

function expectLinesOfAddr2line(elf) {
  const table = new LineTable(elf);
  const addresses = elf.code.flatMap(({ address, bytes }) =>
    Array.from({ length: bytes.length / 2 }, (_, index) => address + 2 * index),
  );
  const input = addresses.map((address) => (address - elf.base).toString(16)).join('\n');
  const theirs = gnu('addr2line', ['-e', elf.path], input).split('\n');
  const wrong = [];
  let known = 0;
  for (const [index, address] of addresses.entries()) {
    const [, file, line] = /^(.*):([1-9]\d*)/.exec(theirs[index]) ?? [];
    const ours = table.at(address);
    // The shared programs were built in another folder.
    const expected = file && (elf.path.startsWith(SHARED) ? join(SHARED, file.split('/').at(-1)) : file);
    if (ours) known++;
    if (ours?.line !== (line && Number(line)) || (ours?.found && ours.file !== normalize(expected)))
      wrong.push([address.toString(16), theirs[index], ours]);
  }
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(known).toBeGreaterThan(3);
  expect(table.warnings).toEqual([]);
  return table;
}

test.each(PROGRAMS)('%s disassembles as in objdump', (name) => {
  const listing = objdump(join(SHARED, name));
  expect(listing.length).toBeGreaterThan(50_000);
  expect(wrongTexts(listing).slice(0, 10)).toEqual([]);
});

test('every encoding disassembles as in objdump, with random, zero and equal operands', () => {
  const random = noise(4 * 64);
  const words = ENCODINGS.flatMap(({ match, mask }) =>
    Array.from({ length: 64 }, (_, index) => {
      let fields = random.readInt32LE(4 * index);
      if (index & 1) fields &= ~0xf80;
      if (index & 2) fields &= ~0xf8000;
      if (index & 4) fields &= 0x1fffff;
      if ((index & 12) === 8) fields = (fields & ~0x1f00000) | ((fields << 5) & 0x1f00000);
      return (match | (fields & ~mask)) >>> 0;
    }),
  ).filter((bits) => decode(bits, 64));
  const source = `.globl _start\n_start:\n${words.map((bits) => `.insn 4, ${bits}\n`).join('')}`;
  const elf = build('gcc -static -nostdlib -march=rv64gc_zba_zbb_zbs -Wl,-Ttext=0x200000 a.s', {
    'a.s': source,
  });
  // objdump knows privileged registers by name, and takes reserved fields that are not zero for data.
  const comparable = objdump(elf.path).filter(({ bits, text }) => {
    const { csr, mnemonic } = decode(bits, 64);
    if (/^\.|unknown/.test(text)) return !/^(fence|fcvt\.d\.[sw])/.test(mnemonic);
    return csr <= 1 || text.includes(`0x${csr.toString(16)}`);
  });
  expect(comparable.length).toBeGreaterThan(0.9 * words.length);
  expect(wrongTexts(comparable).slice(0, 20)).toEqual([]);
});

test("a listing that starts before any address has objdump's instructions", () => {
  const elf = readElf(join(SHARED, 'libc-format.elf'));
  const symbols = new Symbols(elf);
  const addresses = objdump(elf.path).map(({ address }) => address);
  for (let index = 20; index < addresses.length - 20; index += 37)
    expect(instructionsAround(elf, addresses[index], -20, 30, symbols).map(({ address }) => address)).toEqual(
      addresses.slice(index - 20, index + 10),
    );
});

test.each(PROGRAMS)('%s has the lines that addr2line gives, in the source beside it', (name) => {
  const elf = readElf(join(SHARED, name));
  const [main] = new Symbols(elf).addressesOf('main');
  expect(expectLinesOfAddr2line(elf).at(main)).toMatchObject({ file: elf.path.replace(/elf$/, 'c') });
});

const UNPACK = Object.fromEntries(
  ['unpack.c', 'random.h'].map((name) => [name, readFileSync(join(SHARED, name), 'utf8')]),
);

test.each([
  'gcc -O0 -gdwarf-2',
  'gcc -O2 -gdwarf-3',
  'gcc -O2 -gdwarf-4',
  'gcc -O2 -gdwarf-4 -gdwarf64',
  'gcc -O2 -g -gz=zlib',
  'gcc -O2 -g -Wl,--compress-debug-sections=zstd',
  'gcc -O2 -gdwarf-4 -gsplit-dwarf',
  'clang -O0 -gdwarf-5',
  'clang -O2 -gdwarf-4',
  'clang -O2 -gdwarf-4 -gdwarf64',
])('a program from %s has the lines that addr2line gives', (command) => {
  const elf = build(`${command} -static unpack.c`, UNPACK);
  const [main] = new Symbols(elf).addressesOf('main');
  const file = join(elf.path, '../unpack.c');
  expect(expectLinesOfAddr2line(elf).at(main)).toMatchObject({ file, found: true });
});

// addr2line 2.40 finds no lines in the first two, and names a wrong file in the third.
test.each(['gcc -O2 -gdwarf-5 -gdwarf64', 'gcc -O2 -g -gz=zlib-gnu', 'gcc -O2 -g -flto'])(
  'a program from %s has the rows that objdump decodes',
  (command) => {
    const elf = build(`${command} -static unpack.c`, UNPACK);
    const table = new LineTable(elf);
    const rows = gnu('objdump', ['--dwarf=decodedline', elf.path]).matchAll(/^(\S+) +(\d+) +(0x\w+)/gm);
    const lastRows = new Map(
      Array.from(rows, ([, file, line, address]) => [Number(address), { file, line }]),
    );
    expect(lastRows.size).toBeGreaterThan(20);
    for (const [address, { file, line }] of lastRows)
      expect(table.at(address)).toMatchObject({ file: join(elf.path, '..', file), line: Number(line) });
  },
);

const SHAPES = `#include <map>
#include <string>
namespace shapes {
template <class T> static T twice(T x) { return x + x; }
struct Box {
  int area(int scale) const {
    return twice(scale) * twice(2L);
  }
};
}
int unused(int x) { return x * 7; }
int main(int count, char **words) {
  std::map<std::string, int> areas;
  areas[words[0]] = shapes::Box().area(count);
  return areas.size();
}
`;

test('an optimised C++ program has the lines that addr2line gives', () => {
  expectLinesOfAddr2line(build('g++ -O2 -gdwarf-4 -static a.cc', { 'a.cc': SHAPES }));
});

test('C++ breakpoints go past the prologue, into each instance of a template, and not into dropped code', () => {
  const elf = build('g++ -O0 -g -static -ffunction-sections -Wl,--gc-sections a.cc', { 'a.cc': SHAPES });
  const [symbols, table] = [new Symbols(elf), new LineTable(elf)];
  const [area] = symbols.addressesOf('Box::area');
  expect(table.at(table.afterPrologue(area)).line).toBe(7);
  expect(table.breakpointAt('a.cc', 11).line).toBe(12);

  const packed = build('g++ -O0 -g -static a.cc', { 'a.cc': SHAPES });
  const { addresses } = new LineTable(packed).breakpointAt('a.cc', 4);
  expect(addresses.map((address) => new Symbols(packed).at(address).offset)).toEqual([0, 0]);
});

const COUNT_DOWN = `.globl _start
_start:
  li a0, 3
again:
  addi a0, a0, -1

  bnez a0, again
  li a7, 93
  ecall
`;

test.each(['gcc -g -static', 'gcc -gdwarf-4 -static', 'gcc -g -pie -Wl,--no-dynamic-linker'])(
  'assembly from %s has lines and labels',
  (command) => {
    const elf = build(`${command} -nostdlib a.S`, { 'a.S': COUNT_DOWN });
    const table = expectLinesOfAddr2line(elf);
    expect(table.breakpointAt('a.S', 6)).toEqual({ line: 7, addresses: [elf.entry + 4] });
    expect(new Symbols(elf).at(elf.entry + 4)).toEqual({ name: 'again', offset: 2 });
    expect(table.afterPrologue(elf.entry)).toBe(elf.entry);
  },
);

test.each([
  ['gcc a.c', /dynamically linked.*-static/],
  ['gcc -c a.c', /object file/],
  ['gcc -shared a.c', /shared library/],
  ['gcc -shared -nostdlib a.c', /shared library/],
  ['gcc -static -nostdlib -emain -march=rv32gc -mabi=ilp32 a.c', /32-bit RISC-V/],
  ['gcc -static -nostdlib -emain -mbig-endian a.c', /big-endian/],
])('the output of %s is refused with its cause', (command, cause) => {
  expect(() => build(command, { 'a.c': 'int main(void) { return 0; }' })).toThrow(cause);
});

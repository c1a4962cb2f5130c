import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import type { EmulatorOptions } from '../../src/riscv/emulator';
import { temporaryFolder } from '../formats/trace-files';
import {
  A0,
  DATA,
  S0,
  S1,
  SP,
  ZERO,
  executable,
  executableFile,
  exit,
  launch,
  li,
  op,
  run,
  start,
  systemCall,
} from './guest';

const [MKDIRAT, UNLINKAT, SYMLINKAT, OPENAT, CLOSE, LSEEK, READ, WRITE, FSTATAT] = [
  34, 35, 36, 56, 57, 62, 63, 64, 79,
];
const [CLOCK_GETTIME, TGKILL, BRK, MUNMAP, MMAP, MPROTECT, RENAMEAT2, GETRANDOM] = [
  113, 131, 214, 215, 222, 226, 276, 278,
];
const NEWLIB_OPEN = 1024;
const [EPERM, ENOENT, EBADF, EACCES, EFAULT] = [-1n, -2n, -9n, -13n, -14n];
const HERE = -100;
const [READ_ONLY, WRITE_ONLY, READ_WRITE, CREATE, TRUNCATE, APPEND] = [0, 1, 2, 0x40, 0x200, 0x400];
const [SECOND_TEXT, BUFFER] = [DATA + 0x400, DATA + 0x1000];

const keep = (register: number) => op('addi', register, A0);
const texts = (first: string, second = '') => Buffer.from(`${first.padEnd(0x400, '\0')}${second}\0`);
const mapPage = systemCall(MMAP, 0, 4096, 3, 0x22, -1, 0);

test('a program finds its name and its arguments on the stack, and no environment', () => {
  const path = executableFile(executable([exit()]));
  const { x, memory } = launch(path, { args: ['a b', 'ü', ''] });
  const field = (index: number) => Number(memory(Number(x(SP)) + 8 * index, 8).readBigUInt64LE());
  const text = (index: number) => memory(field(index), 99).toString().split('\0')[0];
  expect([field(0), ...[1, 2, 3, 4].map(text), field(5), field(6)]).toEqual([
    4,
    `./${basename(path)}`,
    'a b',
    'ü',
    '',
    0,
    0,
  ]);
  expect(x(SP) % 16n).toBe(0n);
});

test('standard input is asked for only when it is read', () => {
  const stdin = vi.fn(() => Buffer.from('abcde'));
  run([], undefined, { stdin });
  expect(stdin).not.toHaveBeenCalled();
  const read = (at: number) => systemCall(READ, 0, BUFFER + at, 3);
  const { memory, x } = run([read(0), read(3), keep(S0), read(5)], undefined, { stdin });
  expect([memory(BUFFER, 6).toString(), x(S0), x(A0), stdin.mock.calls.length]).toEqual([
    'abcde\0',
    2n,
    0n,
    1,
  ]);
});

test('a bad pointer or descriptor fails the call, and takes no input', () => {
  const code = [
    systemCall(READ, 0, 8, 1),
    keep(S0),
    systemCall(WRITE, 9, DATA, 1),
    keep(S1),
    systemCall(READ, 0, BUFFER, 1),
  ];
  const { x, memory } = run(code, undefined, { stdin: Buffer.from('x') });
  expect([x(S0), x(S1), memory(BUFFER, 1).toString()]).toEqual([EFAULT, EBADF, 'x']);
});

test('the clock counts instructions, and random bytes are the same in every run', () => {
  const code = [
    systemCall(CLOCK_GETTIME, 1, BUFFER),
    systemCall(GETRANDOM, BUFFER + 16, 8),
    systemCall(GETRANDOM, BUFFER + 24, 8),
  ];
  const [first, second] = [run(code), run(code)].map(({ memory }) => memory(BUFFER, 32));
  expect(first).toEqual(second);
  expect(first.readBigUInt64LE(8)).toBe(5n);
  expect(first.subarray(16, 24)).not.toEqual(first.subarray(24));
});

test('abort ends the program with the status that a shell would show', () => {
  expect(run([systemCall(TGKILL, 100, 100, 6)]).emulator.exitCode).toBe(134);
});

describe('memory', () => {
  test('that brk gives back is zero when it is taken again', () => {
    const moveBreak = (by: number) => [op('addi', A0, S0, by), ...systemCall(BRK)];
    const code = [
      systemCall(BRK, 0),
      keep(S0),
      moveBreak(64),
      op('sd', S0, 0, S0),
      moveBreak(0),
      moveBreak(64),
    ];
    const { x } = run([...code, op('ld', S1, 0, S0)]);
    expect([x(S0), x(A0) - x(S0), x(S1)]).toEqual([BigInt(DATA + 0x4000), 64n, 0n]);
  });

  test('cannot be used after munmap, nor written after mprotect', () => {
    const after = (call: number[]) => () =>
      run([mapPage, keep(S0), op('sb', S0, 0, S0), call, op('sb', S0, 0, S0)]);
    expect(after(systemCall(MUNMAP, { from: S0 }, 4096))).toThrow('which is not mapped');
    expect(after(systemCall(MPROTECT, { from: S0 }, 4096, 1))).toThrow('which is read-only');
  });

  test('is mapped after a restore as it was at the snapshot', () => {
    const { state, emulator, x, memory } = start([mapPage, op('sb', SP, 0, A0), exit()]);
    const before = state.snapshot();
    emulator.fastForward(mapPage.length + 1);
    const [address, after] = [Number(x(A0)), state.snapshot()];
    const written = memory(address, 1);
    state.restore(before);
    expect(memory(address, 1)).toHaveLength(0);
    state.restore(after);
    expect([memory(address, 1), written.length]).toEqual([Buffer.of(Number(x(SP) & 255n)), 1]);
  });
});

test('a stretch that runs again reads what it read before, and neither prints nor writes again', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'log'), 'old');
  const file = { from: S0 };
  const code = [
    [...systemCall(OPENAT, HERE, DATA, READ_WRITE | APPEND), keep(S0)],
    [
      ...systemCall(READ, file, BUFFER, 99),
      op('addi', S1, A0),
      ...systemCall(WRITE, 1, BUFFER, { from: S1 }),
    ],
    [
      ...systemCall(READ, 0, BUFFER, 3),
      ...systemCall(WRITE, file, BUFFER, 3),
      ...systemCall(WRITE, 1, BUFFER, 3),
    ],
    [...systemCall(LSEEK, file, 0, 1), keep(S1), ...systemCall(CLOSE, file), ...exit()],
  ];
  const options = { cwd: folder, writable: [folder], stdin: Buffer.from('newer') };
  const { state, emulator, output, x } = start(code, texts('log'), options);
  const moments = [];
  do moments.push({ snapshot: state.snapshot(), printed: emulator.stdout() });
  while (emulator.step());
  expect([...new Set(moments.map(({ printed }) => printed))]).toEqual(['', 'old', 'oldnew']);
  for (const { snapshot, printed } of moments) {
    state.restore(snapshot);
    expect(emulator.stdout()).toBe(printed);
    emulator.fastForward(Infinity);
    expect([emulator.stdout(), x(S1)]).toEqual(['oldnew', 6n]);
  }
  expect([output().toString(), readFileSync(join(folder, 'log'), 'utf8')]).toEqual(['oldnew', 'oldnew']);
});

describe('files', () => {
  /** `in` is readable and `out` writable. Their neighbours are neither. */
  function folders() {
    const root = temporaryFolder();
    for (const name of ['in', 'in/deep', 'in-private', 'in-private/deep', 'out']) mkdirSync(join(root, name));
    for (const name of ['in/data', 'in/..data', 'in-private/data', 'out/data'])
      writeFileSync(join(root, name), name);
    symlinkSync('../data', join(root, 'in/deep/inner'));
    symlinkSync('in', join(root, 'alias'));
    for (const folder of ['in', 'out']) {
      symlinkSync('../in-private/data', join(root, folder, 'to-file'));
      symlinkSync('../in-private/deep', join(root, folder, 'to-folder'));
      symlinkSync('../in-private/new', join(root, folder, 'to-nothing'));
    }
    const options = { cwd: root, readable: [join(root, 'alias')], writable: [join(root, 'out')] };
    const resultOf = (call: number[], path: string, second?: string, more: EmulatorOptions = {}) =>
      run([call], texts(path, second), { ...options, ...more }).x(A0);
    const open = (path: string, flags: number, more?: EmulatorOptions) =>
      resultOf(systemCall(OPENAT, HERE, DATA, flags), path, '', more);
    return { root, resultOf, open };
  }

  test('open for reading under the named folders, however the path gets there', () => {
    const { root, open } = folders();
    const paths = [
      'in',
      'in/',
      'in/data',
      'in/..data',
      'in/deep/../data',
      'in/deep/inner',
      'alias/data',
      'out/data',
      join(root, 'in/data'),
    ];
    expect(paths.filter((path) => open(path, READ_ONLY) !== 3n)).toEqual([]);
    expect(['in/none', 'in/none/data', ''].map((path) => open(path, READ_ONLY))).toEqual([
      ENOENT,
      ENOENT,
      ENOENT,
    ]);
  });

  test('elsewhere are denied alike, whether or not they exist', () => {
    const { open, resultOf } = folders();
    const paths = [
      '.',
      'in/..',
      'in-private/data',
      'in-private/none',
      'in-private/none/data',
      'in/../in-private/data',
    ];
    paths.push('in/to-file', 'in/to-nothing', 'in/to-folder', 'in/to-folder/../data', 'in/to-folder/none');
    expect(paths.filter((path) => open(path, READ_ONLY) !== EACCES)).toEqual([]);
    expect(
      paths.filter((path) => resultOf(systemCall(FSTATAT, HERE, DATA, BUFFER, 0), path) !== EACCES),
    ).toEqual([]);
  });

  test('are all denied by default, and the user hears of it', () => {
    const onRefusal = vi.fn();
    expect(
      folders().open('in/data', READ_ONLY, { readable: undefined, writable: undefined, onRefusal }),
    ).toBe(EACCES);
    expect(onRefusal.mock.calls).toEqual([
      ['the program may not read "in/data"; to allow that, name its folder as readable'],
    ]);
  });

  test('are written, made, moved and removed only under a writable folder', () => {
    const { root, open, resultOf } = folders();
    const listing = () =>
      ['.', 'in', 'in-private', 'in-private/deep', 'out'].map((name) => readdirSync(join(root, name)));
    const before = listing();
    const rename = systemCall(RENAMEAT2, HERE, DATA, HERE, SECOND_TEXT, 0);
    const outside = ['in/data', 'in/new', 'new', 'out/../new', 'out/to-folder/new', 'out/to-folder/../data'];
    for (const path of [...outside, 'out/to-file', 'out/to-nothing']) {
      const results = [WRITE_ONLY, READ_WRITE | CREATE, TRUNCATE, CREATE].map((flags) => open(path, flags));
      expect([path, ...results]).toEqual([path, EACCES, EACCES, EACCES, EACCES]);
    }
    for (const path of [...outside, 'out', 'out/', 'out/.']) {
      const calls = [systemCall(UNLINKAT, HERE, DATA, 0), systemCall(MKDIRAT, HERE, DATA), rename];
      const results = [
        ...calls.map((call) => resultOf(call, path, 'out/moved')),
        resultOf(rename, 'out/data', path),
      ];
      expect([path, ...results]).toEqual([path, EACCES, EACCES, EACCES, EACCES]);
    }
    expect(resultOf(systemCall(SYMLINKAT, DATA, HERE, SECOND_TEXT), '..', 'out/up')).toBe(EPERM);
    expect(listing()).toEqual(before);

    expect([
      open('out/new', WRITE_ONLY | CREATE),
      resultOf(systemCall(UNLINKAT, HERE, DATA, 0), 'out/to-file'),
    ]).toEqual([3n, 0n]);
    expect(['out/new', 'out/to-file'].map((path) => existsSync(join(root, path)))).toEqual([true, false]);
    expect(['in/data', 'in-private/data'].map((path) => readFileSync(join(root, path), 'utf8'))).toEqual([
      'in/data',
      'in-private/data',
    ]);
  });

  test("open with newlib's own flags", () => {
    const folder = temporaryFolder();
    const write = (flags: number) => [
      ...systemCall(NEWLIB_OPEN, DATA, flags),
      ...li(A0 + 1, DATA),
      op('addi', A0 + 2, ZERO, 3),
      ...systemCall(WRITE),
    ];
    run([write(0x601), write(0x209)], texts('log'), { cwd: folder, writable: [folder] });
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('loglog');
  });

  test('need a folder that exists', () => {
    const { root } = folders();
    const naming = (name: string) => () => start([exit()], undefined, { readable: [join(root, name)] });
    expect(naming('none')).toThrow('none: cannot open this folder to the program: no such file or folder');
    expect(naming('in/data')).toThrow('data: this is a file; name the folder that holds it');
  });
});

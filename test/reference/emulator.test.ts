import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ENCODINGS } from '../../src/riscv/encodings';
import { temporaryFolder } from '../formats/trace-files';
import { executableFile, launch } from '../riscv/guest';
import { CASE_BYTES, SCRATCH_BYTES, randomProgram } from '../riscv/random-programs';

const PROGRAMS = join(__dirname, '../../../shared/programs');
const reference = JSON.parse(readFileSync(join(PROGRAMS, 'reference.json'), 'utf8'));

test.each(Object.keys(reference))(
  '%s prints what QEMU prints, in as many instructions to one percent',
  (name) => {
    const { output, qemuInstructions } = reference[name];
    const { state, emulator } = launch(join(PROGRAMS, `${name}.elf`));
    const beginning = state.snapshot();
    while (emulator.step());
    expect([emulator.stdout(), emulator.exitCode]).toEqual([`${output}\n`, 0]);
    expect(Math.abs(emulator.executed / qemuInstructions - 1)).toBeLessThan(0.01);

    const stepped = [emulator.executed, emulator.registersBefore(emulator.executed), emulator.stdout()];
    state.restore(beginning);
    const ran = emulator.fastForward(Infinity);
    expect([ran, emulator.registersBefore(ran), emulator.stdout()]).toEqual(stepped);
  },
);

const SEEDS = Array.from({ length: Number(process.env.MISSPEC_SEEDS ?? 20) }, (_, seed) => seed);
const CASES = 10_000;

test.each(SEEDS)('random instructions of seed %i leave the registers and memory that QEMU leaves', (seed) => {
  const { bytes, instructions } = randomProgram(seed, CASES);
  const path = executableFile(bytes);
  const theirs = execFileSync('qemu-riscv64', [path]);
  const { emulator, output } = launch(path);
  emulator.fastForward(Infinity);
  const ours = output();
  const entry = (log: Buffer, index: number) => {
    const at = SCRATCH_BYTES + index * CASE_BYTES;
    const { mnemonic, bits } = instructions[index];
    const [result, fcsr] = [0, 8].map((offset) => log.readBigUInt64LE(at + offset).toString(16));
    return `case ${index}, ${mnemonic} (${bits.toString(16)}): ${result}, fcsr ${fcsr}`;
  };
  const first = instructions.findIndex((_, index) => entry(ours, index) !== entry(theirs, index));
  expect(entry(ours, Math.max(first, 0))).toBe(entry(theirs, Math.max(first, 0)));
  expect(ours.equals(theirs)).toBe(true);
});

test('the random instructions include every one that a user program can execute', () => {
  const seen = new Set(randomProgram(0, CASES).instructions.map(({ mnemonic }) => mnemonic));
  const unseen = ENCODINGS.map(({ mnemonic }) => mnemonic).filter((mnemonic) => !seen.has(mnemonic));
  expect(unseen.sort()).toEqual(['ebreak', 'ecall', 'mret', 'sfence.vma', 'sret', 'wfi']);
});

test('a C program that uses files, memory and its input does what it does under QEMU', () => {
  const path = join(temporaryFolder(), 'library-tour.elf');
  const source = join(__dirname, '../riscv/library-tour.c');
  execFileSync('riscv64-linux-gnu-gcc', [
    '-O2',
    '-static',
    '-march=rv64gc_zba_zbb',
    source,
    '-lm',
    '-o',
    path,
  ]);
  const [args, input] = [['one', 'two wörds', ''], Buffer.from('12 30\nrest\n')];
  const [theirFolder, ourFolder] = [temporaryFolder(), temporaryFolder()];
  const theirs = spawnSync('qemu-riscv64', [path, ...args], { input, cwd: theirFolder, encoding: 'utf8' });
  const { emulator } = launch(path, { args, stdin: input, cwd: ourFolder, writable: [ourFolder] });
  emulator.fastForward(Infinity);
  const contents = (folder: string) =>
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(theirs.stdout).toMatch(/\ndone\n$/);
  expect([emulator.stdout(), emulator.exitCode, contents(ourFolder)]).toEqual([
    theirs.stdout,
    theirs.status,
    contents(theirFolder),
  ]);
});

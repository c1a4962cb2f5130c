import { join } from 'node:path';
import { expect, test } from 'vitest';
import { programTrace } from '../../src/formats/program-trace';
import { readElf } from '../../src/riscv/elf';
import { createEmulator } from '../../src/riscv/emulator';
import { State } from '../../src/state/state';
import { readMicroOp } from '../../src/trace/micro-op';
import { Word, readsMemory, writesMemory } from '../../src/trace/record';
import { hex } from '../../src/trace/words';
import { expectSameAfterConversion, logOf } from './log-files';
import { countsOf, linesOf, open, settingsOf } from './trace-files';

const elf = readElf(join(__dirname, '../../examples/programs/histogram.elf'));

/** A line for each instruction of the whole run, from its micro-op and the four bytes at its PC. */
function record(lineOf) {
  const emulator = createEmulator(new State(), elf);
  const lines = [];
  while (!emulator.hasExited) {
    const code = Buffer.alloc(4);
    code.set(emulator.readMemoryBefore(emulator.executed, emulator.pc, 4));
    emulator.step();
    lines.push(lineOf(readMicroOp(emulator.record, 0), code.readUInt32LE()));
  }
  return logOf(lines);
}

const digits = (value, count) => `0x${value.toString(16).padStart(count, '0')}`;

function execlogLine({ kind, pc, address }, bits) {
  const accesses = [readsMemory(kind) && 'load', writesMemory(kind) && 'store'].filter(Boolean);
  return `0, ${hex(pc)}, ${hex(bits)}, ""${accesses.map((name) => `, ${name}, ${digits(address, 8)}`).join('')}`;
}

function spikeLine({ kind, pc, length, address, size, value, destinations: [destination] }, bits) {
  const name = destination < 32 ? `x${destination}` : `f${destination - 32}`;
  return (
    `core   0: 0 ${digits(pc, 16)} (${digits(length === 2 ? bits & 0xffff : bits, 2 * length)})` +
    (destination && value !== undefined ? ` ${name.padEnd(3)} ${digits(value, 16)}` : '') +
    (readsMemory(kind) ? ` mem ${digits(address, 16)}` : '') +
    (writesMemory(kind) ? ` mem ${digits(address, 16)} ${digits(value, 2 * size)}` : '')
  );
}

/** No log gives the target of a branch that is not taken. */
const programLines = () => linesOf(programTrace(elf)).map((line) => line.replace(/ -> \w+ not/, ' not'));
const firstDifference = (ours, theirs) => ours.findIndex((line, index) => line !== theirs[index]);

test("a program's trace holds each instruction that it executes, with the settings of a program", () => {
  const trace = programTrace(elf);
  expect(settingsOf(trace)).toEqual(['caches=modelled', 'pcShift=1']);
  expect(countsOf(trace).instructions).toBe(createEmulator(new State(), elf).fastForward(Infinity));
});

test("a program's trace runs to the same counts and cycles as its conversion", () => {
  expect(expectSameAfterConversion(() => programTrace(elf)).loads).toBeGreaterThan(1000);
});

test('the instructions before a fault can be read, and the fault is reported every time', () => {
  const { pc } = readMicroOp(programTrace(elf).chunk(0).words, Word.Count);
  const damaged = readElf(elf.path);
  const code = damaged.segments.find(({ address, bytes }) => pc >= address && pc < address + bytes.length);
  code.bytes.fill(0, Number(pc) - code.address, Number(pc) - code.address + 4);
  const trace = programTrace(damaged);
  expect(trace.chunk(0).count).toBe(1);
  expect(() => trace.chunk(1)).toThrow(hex(pc));
  expect(() => trace.chunk(1)).toThrow(hex(pc));
});

test.each([
  ['execlog', execlogLine, (line) => line.replace(/ = \w+/, '')],
  ['Spike log', spikeLine, (line) => line],
])("the %s of a whole run reads as the program's own records", (_, lineOf, reduce) => {
  const path = record(lineOf);
  const [ours, theirs] = [linesOf(open(path)), programLines().map(reduce)];
  const at = firstDifference(ours, theirs);
  expect([ours.length, ours[at]]).toEqual([theirs.length, theirs[at]]);
  expect(expectSameAfterConversion(() => open(path)).instructions).toBe(ours.length);
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { programTrace } from '../../src/formats/program-trace';
import { readElf } from '../../src/riscv/elf';
import { readMicroOp } from '../../src/trace/micro-op';
import { Flag, KIND_NAMES, Word, kindOf } from '../../src/trace/record';
import { expectSameAfterConversion } from '../formats/log-files';
import { chunksOf, open, refusalOf } from '../formats/trace-files';

const sample = (name: string) => join(__dirname, '../../../shared/traces', name);

/** As SOURCES.md counts: accesses by the micro-op, and AMOs apart. */
function countsOf(name: string) {
  const kinds = Object.fromEntries(KIND_NAMES.map((kind) => [kind, 0]));
  let instructions = 0;
  for (const { words, count } of chunksOf(open(sample(name)))) {
    for (let at = 0; at < count * Word.Count; at += Word.Count) {
      kinds[KIND_NAMES[kindOf(words[at])]]++;
      if (words[at] & Flag.Last) instructions++;
    }
  }
  const { load, store, atomic, branch, jump, call } = kinds;
  const branches = branch + jump + call + kinds.return;
  return { instructions, loads: load, stores: store, atomics: atomic, branches, conditional: branch };
}

/** In both whole gem5 runs, two stores fault on a fresh page and are printed again. SOURCES.md counts lines. */
const RETRIED = 2;
const STACK_MACHINE = 'gem5-exec/riscv64-exec-v24-stack-machine.txt.xz';

const ACCEPTED = [
  ['spike/rv32-l-and-commits-2024.log.gz', 5209, 1, 1703, 0, 1647, 3],
  ['spike/rv32-commits-2020.log', 5412, 86, 104, 0, 4983, 18],
  ['spike/rv64-commits-2025.log.gz', 5509, 1, 1999, 0, 1073, 72],
  ['gem5-exec/riscv64-execall-2022.txt.gz', 7236 - RETRIED, 1291, 1312 - RETRIED, 13, 1502, 1153],
  ['gem5-exec/x86-excerpt.txt', 15, 1, 4, 0, 1, 0],
  ['gem5-exec/aarch64-o3-excerpt.txt', 6, 2, 2, 0, 0, 0],
] as const;

test.each(ACCEPTED)(
  '%s has the counts of SOURCES.md',
  (name, instructions, loads, stores, atomics, branches, conditional) => {
    expect(countsOf(name)).toEqual({ instructions, loads, stores, atomics, branches, conditional });
  },
);

test("the long gem5 log has gem5's own count of instructions, and its 14 system calls", () => {
  const { instructions, loads, stores, atomics } = countsOf(STACK_MACHINE);
  expect([instructions, loads + atomics, stores]).toEqual([567_058 + 14, 166_317, 36_308 - RETRIED]);
});

test.each([
  ['spike/rv32-commits-2019-no-mem.log.gz', /no data addresses.*--log-commits.*2020/],
  ['spike/rv64-l-interactive-2025.log.gz', /no data addresses.*--log-commits/],
  ['spike/rv64-l-page-fault-2020.log', /no data addresses.*--log-commits/],
  ['spike/mixed-vector-lines-2025.log', /an RV64 line follows RV32 lines/],
  ['gem5-exec/arm32-minor-mixed-flags-2019.txt.gz', /gem5 log of 32-bit ARM/],
  ['qemu-execlog/thumb-system-excerpt.log', /execlog of 32-bit ARM or Thumb/],
])('%s is refused with its cause', (name, cause) => {
  expect(refusalOf(sample(name))).toMatch(cause);
});

test.each([...ACCEPTED.map(([name]) => name), STACK_MACHINE])(
  '%s runs to the same counts and cycles as its conversion',
  (name) => {
    expectSameAfterConversion(() => open(sample(name)));
  },
  600_000,
);

test("gem5's text gives each instruction the shape that its bits give in the same program", () => {
  const shapesOf = (trace) => {
    const shapes = new Map();
    for (const { words, count } of chunksOf(trace)) {
      for (let at = 0; at < count * Word.Count; at += Word.Count) {
        if (!(words[at] & Flag.First) || shapes.has(words[at + Word.PcLow])) continue;
        const { kind, flags, length, size, addressSources, dataSources, destinations } = readMicroOp(
          words,
          at,
        );
        const stated = flags & (Flag.Indirect | Flag.Variant | Flag.Serial);
        const registers = [addressSources, dataSources.sort(), destinations].join('/');
        // A store-conditional is a store in a log, and an atomic in a program.
        const name = KIND_NAMES[kind].replace('atomic', 'store');
        shapes.set(words[at + Word.PcLow], `${name} ${stated} ${length} ${size} ${registers}`);
      }
    }
    return shapes;
  };
  const logged = shapesOf(open(sample(STACK_MACHINE)));
  const executed = shapesOf(programTrace(readElf(sample('../programs/stack-machine.elf'))));
  const shared = [...logged.keys()].filter((pc) => executed.has(pc));
  expect(shared.length).toBeGreaterThan(2000);
  expect(shared.map((pc) => logged.get(pc))).toEqual(shared.map((pc) => executed.get(pc)));
}, 600_000);

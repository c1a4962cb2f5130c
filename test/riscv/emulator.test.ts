import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readElf } from '../../src/riscv/elf';
import { type Emulator, createEmulator } from '../../src/riscv/emulator';
import { State } from '../../src/state/state';
import { InputError } from '../../src/trace/input-error';
import { readMicroOp } from '../../src/trace/micro-op';
import { Flag, Kind } from '../../src/trace/record';
import { A0, A1, A2, CODE, type Code, DATA, RA, S0, S1, SP, T0, ZERO } from './guest';
import { executable, executableFile, exit, launch, li, op, run, start, systemCall } from './guest';
import { SCRATCH, SCRATCH_BYTES, randomProgram } from './random-programs';

const WHOLE = Flag.First | Flag.Last;
const BYTES = Buffer.from([0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88]);

const lastRecord = (emulator: Emulator) => readMicroOp(emulator.record, 0);

function recordOf(code: Code) {
  const { emulator } = start([li(S0, DATA), ...code], BYTES);
  emulator.fastForward(code.flat().length + 1);
  emulator.step();
  return lastRecord(emulator);
}

describe('a record', () => {
  test('of a load has its address, and the bytes before their sign is extended', () => {
    expect(recordOf([op('lh', S0, 2, S0)])).toEqual({
      ...{ kind: Kind.Load, flags: WHOLE, pc: BigInt(CODE + 8), length: 4, latency: 0, line: 0 },
      ...{ addressSources: [S0], dataSources: [], destinations: [S0] },
      ...{ address: BigInt(DATA + 2), size: 2, value: 0x8483n },
    });
  });

  test('has the value that was loaded, stored or computed', () => {
    const minusTwo = op('addi', A0, ZERO, -2);
    expect(recordOf([op('lbu', ZERO, 0, S0)]).value).toBe(0x81n);
    expect(recordOf([op('flw', 0, 0, S0)]).value).toBe(0x84838281n);
    expect(recordOf([minusTwo, op('sw', A0, 0, S0)]).value).toBe(0xfffffffen);
    expect(recordOf([minusTwo, op('amoadd.w', A0, A0, S0)]).value).toBe(0x8483827fn);
    expect(recordOf([minusTwo])).toMatchObject({ value: 2n ** 64n - 2n, address: undefined });
  });

  test('of a failed sc has the bytes that stay', () => {
    expect(recordOf([op('sc.w', A0, S0, S0)])).toMatchObject({ kind: Kind.Atomic, value: 0x84838281n });
  });

  test('of a branch has its target, taken or not', () => {
    const target = (offset: number) => BigInt(CODE + 8 + offset);
    expect(recordOf([op('beq', S0, ZERO, -8)])).toMatchObject({ flags: WHOLE, address: target(-8) });
    expect(recordOf([op('bne', S0, ZERO, 4)])).toMatchObject({
      flags: WHOLE | Flag.Taken,
      address: target(4),
    });
  });

  test('of a call through the register that it links has the old value as its target', () => {
    expect(recordOf([li(RA, CODE), op('jalr', RA, 5, RA)])).toMatchObject({
      kind: Kind.Call,
      address: BigInt(CODE + 4),
      value: BigInt(CODE + 20),
    });
  });
});

test('the exit has a record, and nothing runs after it', () => {
  const { emulator } = start([exit(259), op('ebreak')]);
  emulator.fastForward(3);
  expect([emulator.isAtSystemCall(), emulator.hasExited]).toEqual([true, false]);
  expect([emulator.step(), lastRecord(emulator).flags]).toEqual([true, WHOLE | Flag.Serial]);
  expect([emulator.step(), emulator.stepSpeculatively(), emulator.fastForward(9)]).toEqual([false, false, 0]);
  expect([emulator.hasExited, emulator.exitCode, emulator.executed]).toEqual([true, 3, 4]);
});

test('a fast-forward stops at its count or before its PC', () => {
  const { emulator, x } = start([li(S0, 9000), op('addi', S0, S0, -1), op('bne', S0, ZERO, -4), exit()]);
  expect([emulator.fastForward(5, CODE), emulator.fastForward(0), emulator.fastForward(10_002)]).toEqual([
    0, 0, 10_002,
  ]);
  expect(x(S0)).toBe(4000n);
  expect([emulator.fastForward(Infinity, CODE + 16), emulator.pc]).toEqual([8000, CODE + 16]);
});

test('instret counts alike in steps and in a fast-forward', () => {
  const code = [li(S0, 1), op('csrrs', S1, 0xc02)];
  const skipped = start(code);
  skipped.emulator.fastForward(3);
  expect([run(code).x(S1), skipped.x(S1)]).toEqual([2n, 2n]);
});

test('code runs as it was last written, also across the end of a page', () => {
  const patch = [...li(S0, CODE + 4094), ...li(A0, op('addi', S1, S1, 100)), op('sw', A0, 0, S0)];
  const main = [op('jal', RA, 4094), ...patch, op('jalr', RA, 0, S0), ...exit()];
  const padding = Array((4094 - 4 * main.length) / 2).fill(0x0001);
  const code = [main, padding, op('addi', S1, S1, 1), op('jalr', ZERO, 0, RA)];
  const { emulator, x } = launch(executableFile(executable(code, undefined, { codeFlags: 7 })));
  emulator.fastForward(Infinity);
  expect(x(S1)).toBe(101n);
});

describe('a fault names the PC, the cause and the fix', () => {
  // prettier-ignore
  test.each([
    [[op('lw', A0, 8, ZERO)], 'at PC 0x10000, lw reads 4 bytes at 0x8, which is not mapped; look for a null pointer'],
    [[op('lb', A0, -1, ZERO)], 'lb reads 1 byte at 0xffffffffffffffff, which is not mapped; check the pointer'],
    [[li(S0, CODE), op('sd', A0, 0, S0)], 'at PC 0x10008, sd writes 8 bytes at 0x10000, which is read-only;'],
    [[li(S0, DATA + 0x3ffe), op('sw', S0, 0, S0)], 'sw writes 4 bytes at 0x4003ffe, which is not mapped;'],
    [[op('addi', SP, SP, -2048), op('sd', RA, 0, SP), op('jal', RA, -8)], 'past the end of the stack; recurse less'],
    [[li(S0, DATA + 2), op('amoor.w', A0, A0, S0)], 'accesses 0x4000002, which is not a multiple of 4; align'],
    [[li(S0, DATA), op('jalr', RA, 0, S0)], 'at PC 0x4000000, there is no code; the last call would return to 0x1000c;'],
    [[0x02008057], '0x02008057 is an unknown instruction, perhaps a vector one; build the program with -march'],
    [[0x8002, 0x0001], ' 0x8002 is an unknown instruction; build'],
    [[0x0001], 'at PC 0x10002, 0x0000 is not an instruction; look for a jump into data, or a missing exit'],
    [[op('ebreak')], 'the program executes ebreak'],
    [[op('mret')], 'mret is privileged'],
    [[op('csrrs', A0, 0xf14)], 'csrrs accesses CSR 0xf14'],
    [[op('csrrwi', A0, 0xc00)], 'csrrwi accesses CSR 0xc00'],
    [[op('csrrwi', ZERO, 2, 5), op('fadd.d', 0, 0, 0, 7)], 'fadd.d uses the rounding mode in frm, 5, which is reserved;'],
    [[systemCall(999)], 'at PC 0x10004, system call 999 is unknown to the emulator; build'],
    [[systemCall(220)], 'system call 220 (clone): the emulator runs one thread'],
  ])('case %#', (code, message) => {
    const { emulator } = start(code);
    expect(() => emulator.fastForward(Infinity)).toThrow(message);
    const before = [emulator.executed, emulator.pc, emulator.registersBefore(emulator.executed)];
    expect(() => emulator.step()).toThrow(InputError);
    expect(() => emulator.step()).toThrow(message);
    expect([emulator.executed, emulator.pc, emulator.registersBefore(emulator.executed)]).toEqual(before);
  });

  test('with the symbol', () => {
    const elf = readElf(executableFile(executable([0x0001, op('ebreak')])));
    const symbols = [{ name: 'main', address: CODE, size: 6, isFunction: true, isGlobal: true }];
    const emulator = createEmulator(new State(), Object.create(elf, { symbols: { value: symbols } }));
    expect(() => emulator.fastForward(2)).toThrow(`${elf.path}: at PC 0x10002 (main+0x2), `);
  });
});

describe('a wrong path', () => {
  test('is undone up to the true successor of its branch', () => {
    const code = [li(S0, DATA), op('bne', S0, ZERO, 12), op('sd', S0, 0, S0), op('ld', A0, 0, S0), exit()];
    const { emulator, x, memory } = start(code, BYTES);
    while (emulator.executed < 3) emulator.step();
    emulator.redirect(CODE + 12);
    emulator.undoTo(3);
    expect(emulator.pc).toBe(CODE + 20);
    emulator.redirect(CODE + 12);
    emulator.stepSpeculatively();
    emulator.stepSpeculatively();
    expect(lastRecord(emulator)).toMatchObject({ flags: WHOLE | Flag.WrongPath, value: BigInt(DATA) });
    emulator.undoTo(3);
    expect([emulator.pc, x(A0), memory(DATA, 8)]).toEqual([CODE + 20, 0n, BYTES]);
  });

  test('gives 0 for a wild load, and no address for any wild access', () => {
    const wild = [op('ld', A1, 0, A1), op('sd', A1, 0, A2), op('amoadd.d', A2, A2, A2)];
    const { emulator, x } = start([li(A1, 77), li(A2, CODE), wild]);
    emulator.fastForward(4);
    const addresses = wild.map(() => emulator.stepSpeculatively() && lastRecord(emulator).address);
    expect([addresses, x(A1), x(A2)]).toEqual([[undefined, undefined, undefined], 0n, 0n]);
    emulator.undoTo(4);
    expect([x(A1), x(A2)]).toEqual([77n, BigInt(CODE)]);
  });

  test('ends at a system call and at whatever cannot be executed', () => {
    const { emulator } = start([op('ecall'), op('ebreak'), op('csrrs', A0, 0x300), 0xffffffff]);
    for (const pc of [CODE, CODE + 4, CODE + 8, CODE + 12, DATA, 0, 2 ** 63]) {
      emulator.redirect(pc);
      expect([emulator.stepSpeculatively(), emulator.executed, emulator.pc]).toEqual([false, 0, pc]);
    }
  });

  test('leaves the reservation as it found it', () => {
    const code = [li(S0, DATA), op('lr.d', A0, S0), op('sc.d', T0, S0, S0)];
    const { emulator, x } = start(code);
    emulator.fastForward(3);
    emulator.stepSpeculatively();
    emulator.undoTo(3);
    emulator.step();
    expect([x(T0), lastRecord(emulator).value]).toEqual([0n, BigInt(DATA)]);
  });
});

test('undo reaches back as far as its depth, and not over a system call', () => {
  const { emulator } = start([systemCall(172), Array(6).fill(0x0001)], undefined, { undoDepth: 4 });
  while (emulator.executed < 3) emulator.step();
  expect(() => emulator.undoTo(1)).toThrow('a system call cannot be undone');
  expect([1, 2].map((executed) => emulator.registersBefore(executed).x[A0])).toEqual([0n, 100n]);
  while (emulator.executed < 8) emulator.step();
  expect(() => emulator.undoTo(3)).toThrow('outside the undo log');
  emulator.undoTo(4);
  expect(emulator.pc).toBe(CODE + 12);
});

test('the debugger reads memory as far as it is readable', () => {
  const { memory } = start([exit()]);
  expect([DATA + 0x3ffd, DATA - 1, 2 ** 63].map((address) => memory(address, 8).length)).toEqual([3, 0, 0]);
});

describe('on random programs', () => {
  const DEPTH = 40;
  const WATCHED = SCRATCH + 4096 - 50;

  const viewOf = (emulator: Emulator, executed = emulator.executed) =>
    JSON.stringify(
      [emulator.registersBefore(executed), emulator.readMemoryBefore(executed, WATCHED, 100)],
      (_, value) => (typeof value === 'bigint' ? value.toString(16) : value),
    );

  /** What a plain run shows before each instruction, and its records. */
  function plainRun(path: string) {
    const { emulator, output } = launch(path);
    const steps = [];
    while (!emulator.hasExited) {
      const [pc, view] = [emulator.pc, viewOf(emulator)];
      emulator.step();
      steps.push({ pc, view, record: emulator.record.join() });
    }
    expect(output().length).toBeGreaterThan(SCRATCH_BYTES);
    return { steps, output: output() };
  }

  const move = fc.record({
    forward: fc.nat(DEPTH / 2),
    strayTo: fc.nat(2000),
    strayFor: fc.nat(DEPTH / 2),
    back: fc.nat(DEPTH / 4),
    snapshot: fc.constantFrom('none', 'none', 'none', 'take', 'restore'),
  });

  test('wrong paths, undoing and restoring change nothing of what the program does', () => {
    const property = fc.property(
      fc.nat(1000),
      fc.array(move, { minLength: 200, maxLength: 200 }),
      (seed, moves) => {
        const path = executableFile(randomProgram(seed, 80).bytes);
        const plain = plainRun(path);
        const { state, emulator, output } = launch(path, { undoDepth: DEPTH });
        const snapshots = [{ image: state.snapshot(), goal: 0 }];
        const step = () => {
          const expected = plain.steps[emulator.executed];
          expect([emulator.pc, emulator.step() && emulator.record.join()]).toEqual([
            expected.pc,
            expected.record,
          ]);
        };
        for (const { forward, strayTo, strayFor, back, snapshot } of moves) {
          const from = emulator.executed;
          while (emulator.executed < from + forward && !emulator.isAtSystemCall()) step();
          let goal = Math.max(from, emulator.executed - back);
          emulator.redirect(CODE + 2 * strayTo);
          for (let count = 0; count < strayFor; count++) emulator.stepSpeculatively();
          if (snapshot === 'take') snapshots.push({ image: state.snapshot(), goal });
          if (snapshot === 'restore') {
            const saved = snapshots.at(-1 - (back % Math.min(3, snapshots.length)))!;
            state.restore(saved.image);
            goal = saved.goal;
          }
          expect(viewOf(emulator, goal)).toBe(plain.steps[goal].view);
          emulator.undoTo(goal);
          expect(viewOf(emulator)).toBe(plain.steps[goal].view);
        }
        while (!emulator.hasExited) step();
        expect(output().equals(plain.output)).toBe(true);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 15, endOnFailure: true });
  });
});

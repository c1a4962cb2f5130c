import { describe, expect, test } from 'vitest';
import {
  type ChampSimRecord,
  FLAGS,
  IP,
  SP,
  champSimBytes,
  champSimLoop,
  conditional,
} from './binary-writers';
import { countsOf, digestOf, fileOf, linesOf, open, settingsOf } from './trace-files';

const [RDI, RSI, RBP, RAX, EAX, XMM0] = [3, 4, 5, 10, 56, 91];

const read = (records: ChampSimRecord[], layout?: 'cloudsuite') =>
  open(fileOf(champSimBytes(records, layout)));

/** One x86 instruction's micro-ops. The instruction after it is at 0x2000. */
const microOps = (record: Omit<ChampSimRecord, 'pc'>) =>
  linesOf(read([{ pc: 0x1001, ...record }, { pc: 0x2000 }]))
    .slice(0, -1)
    .map((line) => line.replace(/^\S+ /, ''));

describe('accesses', () => {
  test('a load reads one byte, and its PC and address are exact to 64 bits', () => {
    const record = {
      pc: 0xffffffc00041bf11n,
      destinations: [RAX],
      sources: [RDI],
      loads: [0, 0, 0xffffffff00000000n],
    };
    expect(linesOf(read([record]))).toEqual(['0xffffffc00041bf11 load r10 <- [0xffffffff00000000]:1 via r3']);
  });

  test('a load does not wait for an operand that cannot be part of its address', () => {
    expect(microOps({ destinations: [XMM0], sources: [XMM0, RDI], loads: [0x80] })).toEqual([
      'load tmp0 <- [0x80]:1 via r3',
      'alu r91 <- tmp0, r91',
    ]);
  });

  test('a string move uses its pointers before it steps them', () => {
    expect(
      microOps({ destinations: [RDI, RSI], sources: [RDI, RSI, FLAGS], loads: [0x80], stores: [0x90] }),
    ).toEqual([
      'load tmp0 <- [0x80]:1 via r3, r4',
      'store [0x90]:1 via r3, r4 <- tmp0, r25',
      'alu r3, r4 <- tmp0, r25',
    ]);
  });

  test('a record with every slot in use is one instruction that keeps all six addresses', () => {
    const record = {
      destinations: [IP, RAX],
      sources: [RDI, RSI, EAX, XMM0],
      loads: [1, 2, 3, 4],
      stores: [5, 6],
    };
    expect(
      microOps(record)
        .join()
        .match(/\[0x\d\]/g),
    ).toEqual([1, 2, 3, 4, 5, 6].map((address) => `[0x${address}]`));
    expect(countsOf(read([{ pc: 0x1001, ...record }]))).toEqual({
      instructions: 1,
      loads: 1,
      stores: 1,
      branches: 1,
    });
  });
});

describe("a store's registers", () => {
  test.each([
    ['a sub-register is data', [RDI, EAX], 'via r3 <- r56'],
    ['a vector register is data', [RDI, RSI, XMM0], 'via r3, r4 <- r91'],
    ['a third general register is data', [RDI, RSI, RAX], 'via r3, r4 <- r10'],
    ['beside the IP all are data', [IP, RAX], '<- r10'],
    ['a second general register could be an index, and counts as address', [RDI, RAX], 'via r3, r10'],
  ])('%s', (_, sources, operands) => {
    expect(microOps({ sources, stores: [0x80] })).toEqual([`store [0x80]:1 ${operands}`]);
  });

  test("all count as address where the loads show that the ids are not Pin's", () => {
    const trace = read([
      { pc: 0x1001, destinations: [1], sources: [40], loads: [0x80] },
      { pc: 0x1003, sources: [40, 41], stores: [0x80] },
    ]);
    expect(linesOf(trace)[1]).toBe('0x1003 store [0x80]:1 via r40, r41');
    expect(trace.warnings.join()).not.toContain('Pin');
  });
});

describe('the stack pointer', () => {
  test('a push and a pop read it and do not write it', () => {
    expect(microOps({ destinations: [SP], sources: [RAX, SP], stores: [0x80] })).toEqual([
      'store [0x80]:1 via r6 <- r10',
    ]);
    expect(microOps({ destinations: [RAX, SP], sources: [SP], loads: [0x80] })).toEqual([
      'load r10 <- [0x80]:1 via r6',
    ]);
  });

  test('arithmetic and leave do write it', () => {
    expect(microOps({ destinations: [SP, FLAGS], sources: [SP] })).toEqual(['alu r6, r25 <- r6']);
    expect(microOps({ destinations: [RBP, SP], sources: [RBP, SP], loads: [0x80] })).toEqual([
      'load r5, r6 <- [0x80]:1 via r5, r6',
    ]);
  });
});

describe('control transfers', () => {
  test.each([
    ['a taken conditional', conditional(true), ['branch r25 -> 0x2000 taken']],
    ['a conditional not taken', conditional(false), ['branch r25 not taken']],
    ['a conditional on a register', { destinations: [IP], sources: [IP, RAX] }, ['branch r10 not taken']],
    ['a direct jump', { destinations: [IP], sources: [IP] }, ['jump -> 0x2000']],
    ['an indirect jump', { destinations: [IP], sources: [RAX] }, ['jump r10 -> 0x2000']],
    [
      'a jump through memory',
      { destinations: [IP], sources: [IP], loads: [0x80] },
      ['load tmp0 <- [0x80]:1', 'jump tmp0 -> 0x2000'],
    ],
    [
      'a direct call',
      { destinations: [IP, SP], sources: [IP, SP], stores: [0x80] },
      ['store [0x80]:1 via r6', 'call -> 0x2000'],
    ],
    [
      'an indirect call',
      { destinations: [IP, SP], sources: [RAX, IP, SP], stores: [0x80] },
      ['store [0x80]:1 via r6', 'call r10 -> 0x2000'],
    ],
    [
      'a return',
      { destinations: [IP, SP], sources: [SP], loads: [0x80] },
      ['load tmp0 <- [0x80]:1 via r6', 'return tmp0 -> 0x2000'],
    ],
  ])('%s is known by its registers, and the IP carries no dataflow', (_, record, expected) => {
    expect(microOps(record)).toEqual(expected);
  });

  test('a taken branch at the end of the file has no target', () => {
    expect(linesOf(read([{ pc: 0x1001, ...conditional(true) }]))).toEqual(['0x1001 branch r25 taken']);
  });

  test('every taken branch has its target, wherever blocks and chunks end', () => {
    const lines = linesOf(
      read(Array.from({ length: 20_000 }, (_, index) => ({ pc: index + 1, ...conditional(true) }))),
    );
    const expected = (index: number) =>
      `0x${(index + 1).toString(16)} branch r25 -> 0x${(index + 2).toString(16)} taken`;
    expect(lines.slice(0, -1)).toEqual(Array.from({ length: 19_999 }, (_, index) => expected(index)));
  });
});

describe('layouts', () => {
  test('cloudsuite records give the same micro-ops as stock ones, though the length suits both', () => {
    const cloudsuite = read(champSimLoop(3000), 'cloudsuite');
    expect(cloudsuite.format).toBe('ChampSim (cloudsuite)');
    expect(cloudsuite.warnings.join()).toContain('Address-space');
    expect(digestOf(cloudsuite)).toBe(digestOf(read(champSimLoop(3000))));
  });

  test('a cloudsuite record has four destinations and four stores', () => {
    const record = { pc: 0x1000, destinations: [1, 2, 3, 4], sources: [7, 8, 9, 10], stores: [1, 2, 3, 4] };
    const lines = linesOf(read([record, { ...record, sources: [7, 8, 9, 11] }], 'cloudsuite'));
    expect(lines).toHaveLength(10);
    expect(lines.slice(3, 5)).toEqual([
      '+ store [0x4]:1 via r7, r8, r9, r10',
      '+ alu r1, r2, r3, r4 <- r7, r8, r9, r10',
    ]);
    expect(lines[9]).toBe('+ alu r1, r2, r3, r4 <- r7, r8, r9, r11');
  });

  test('predictors use every PC bit of x86, and skip two where all PCs are aligned', () => {
    expect(settingsOf(read(champSimLoop(1)))).toEqual(['caches=modelled', 'pcShift=0']);
    expect(settingsOf(read([{ pc: 0x1000 }, { pc: 0x1004 }]))).toEqual(['caches=modelled', 'pcShift=2']);
  });

  test('the warnings state the access size and the doubt about store registers', () => {
    expect(read(champSimLoop(1)).warnings.join('\n')).toMatch(/one byte[^]*address registers from its data/);
  });
});

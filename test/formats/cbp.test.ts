import { describe, expect, test } from 'vitest';
import { type CbpRecord, cbpBytes, cbpLoop } from './binary-writers';
import { digestOf, fileOf, linesOf, open, settingsOf } from './trace-files';

const [V0, V1, FLAGS, ZERO] = [32, 33, 64, 65];

type Fields = Omit<CbpRecord, 'pc'>;

const set = (register: number, value: number | bigint): Fields => ({
  type: 'alu',
  destinations: [[register, value]],
});

/** The micro-ops of the last record. A load and a store come first, which show the version. */
function reader(version: 'cbp2025' | 'cvp1') {
  return (...records: Fields[]) => {
    const all: Fields[] = [
      { type: 'load', address: 8, sources: [20], destinations: [[21, 7]] },
      { type: 'store', address: 8, sources: [20, 21] },
      ...records,
    ];
    const lines = linesOf(
      open(
        fileOf(
          cbpBytes(
            all.map((record, index) => ({ pc: 0x1000 + 4 * index, ...record })),
            version,
          ),
        ),
      ),
    );
    return lines
      .slice(lines.findLastIndex((line) => !line.startsWith('+')))
      .map((line) => line.replace(/^\S+ /, ''));
  };
}

const load = (size: number, sources: number[], ...destinations: [number, number | bigint][]): Fields => ({
  type: 'load',
  address: 0x800,
  size,
  sources,
  destinations,
});
const store = (size: number, ...sources: number[]): Fields => ({
  type: 'store',
  address: 0x800,
  size,
  sources,
});

test('the version is told from the content, and both give the same records', () => {
  const [cbp, cvp] = (['cbp2025', 'cvp1'] as const).map((version) =>
    open(fileOf(cbpBytes(cbpLoop(9000), version))),
  );
  expect([cbp.format, cvp.format]).toEqual(['CBP-2025', 'CVP-1']);
  expect(settingsOf(cvp)).toEqual(['caches=modelled', 'pcShift=2']);
  expect(digestOf(cvp)).toBe(digestOf(cbp));
});

describe('CBP-2025', () => {
  const microOps = reader('cbp2025');

  test("a load's value is the bytes that it read, without the sign extension", () => {
    expect(microOps(load(2, [1], [2, -2]))).toEqual(['load r2 <- [0x800]:2 via r1 = 0xfffe']);
  });

  test('a SIMD load keeps all 16 bytes', () => {
    expect(microOps(load(16, [1], [V0, (0xabn << 120n) | 1n]))).toEqual([
      'load r32 <- [0x800]:16 via r1 = 0xab000000000000000000000000000001',
    ]);
  });

  test('a pair lists its higher address first, and a base update is a last micro-op', () => {
    expect(microOps({ ...load(16, [31], [31, 0x810], [30, 2], [29, 1]), updatesBase: true })).toEqual([
      'load r29 <- [0x800]:8 via r31 = 1',
      'load r30 <- [0x808]:8 via r31 = 2',
      'alu r31 <- r31 = 0x810',
    ]);
  });

  test("the half of a pair that overwrites the base goes last, so the other's address does not wait for it", () => {
    expect(microOps(load(16, [0], [1, 2], [0, 1]))).toEqual([
      'load r1 <- [0x808]:8 via r0 = 2',
      'load r0 <- [0x800]:8 via r0 = 1',
    ]);
  });

  test("a piece's address carries into the upper half", () => {
    expect(microOps({ ...load(16, [0], [2, 0], [1, 0]), address: 0x1fffffff8n })[1]).toContain(
      '[0x200000000]',
    );
  });

  test('a load has no value where the register does not show the bytes in order', () => {
    expect(microOps(load(4, [1, V0], [V0, 9]))).toEqual(['load r32 <- [0x800]:4 via r1, r32']);
    expect(microOps(load(48, [1], [34, 9], [V1, 9], [V0, 9])).join()).not.toContain('=');
  });

  test('a prefetch is a load without a destination', () => {
    expect(microOps(load(8, [1]))).toEqual(['load [0x800]:8 via r1']);
  });

  test("a store's data is the low bytes of its register, and has no value while that is unknown", () => {
    expect(microOps(set(2, 0x11223344), store(2, 1, 2))).toEqual(['store [0x800]:2 via r1 <- r2 = 0x3344']);
    expect(microOps(store(2, 1, 2))).toEqual(['store [0x800]:2 via r1 <- r2']);
  });

  test('the zero register is no dependence, and stays zero when it is written', () => {
    expect(microOps(set(ZERO, 5), store(8, 1, ZERO))).toEqual(['store [0x800]:8 via r1 = 0']);
  });

  test('an offset register belongs to the address', () => {
    expect(microOps({ ...store(8, 1, 2, 3), hasOffsetRegister: true })).toEqual([
      'store [0x800]:8 via r1, r2 <- r3',
    ]);
  });

  test('a store pair with a base update writes the values from before the update', () => {
    const pair: Fields = { ...store(16, 1, 1, 2), updatesBase: true, destinations: [[1, 0x810]] };
    expect(microOps(set(1, 0x800), set(2, 5), pair)).toEqual([
      'store [0x800]:8 via r1 <- r2 = 5',
      'store [0x808]:8 via r1 <- r1 = 0x800',
      'alu r1 <- r1 = 0x810',
    ]);
  });

  test.each<[Fields, string]>([
    [
      {
        type: 'alu',
        sources: [1, 1],
        destinations: [
          [FLAGS, 2],
          [1, 7],
        ],
      },
      'alu r1, r64 <- r1 = 7',
    ],
    [{ type: 'fp', sources: [V0], destinations: [[V1, 7]] }, 'fadd r33 <- r32 = 7'],
    [{ type: 'slowAlu', sources: [1], destinations: [[2, 7]] }, 'mul r2 <- r1 = 7'],
    [{ type: 'conditional', sources: [FLAGS] }, 'branch r64 not taken'],
    [{ type: 'conditional', sources: [1], target: 0x2000 }, 'branch r1 -> 0x2000 taken'],
    [{ type: 'jump', target: 0x2000 }, 'jump -> 0x2000'],
    [{ type: 'indirectJump', sources: [1], target: 0x2000 }, 'jump r1 -> 0x2000'],
    [{ type: 'call', target: 0x2000, destinations: [[30, 12]] }, 'call -> 0x2000 writes r30 = 12'],
    [{ type: 'indirectCall', sources: [1], target: 0x2000 }, 'call r1 -> 0x2000'],
    [{ type: 'return', sources: [30], target: 0x2000 }, 'return r30 -> 0x2000'],
  ])('the class $type keeps its operands', (record, expected) => {
    expect(microOps(record)).toEqual([expected]);
  });

  test('more sources than a micro-op holds pass through a temporary', () => {
    expect(microOps({ type: 'alu', sources: [1, 2, 3, 4, 5, 6, 7], destinations: [[8, 0]] })).toEqual([
      'alu tmp0 <- r1, r2, r3, r4, r5, r6',
      'alu r8 <- tmp0, r7 = 0',
    ]);
  });
});

describe('CVP-1', () => {
  const microOps = reader('cvp1');

  test('a size is per register', () => {
    expect(microOps(load(4, [0], [2, 6], [1, 5]))).toEqual([
      'load r1 <- [0x800]:4 via r0 = 5',
      'load r2 <- [0x804]:4 via r0 = 6',
    ]);
  });

  test("a base that ends near the address was updated, and one that does not is a pair's half", () => {
    expect(microOps(load(8, [0], [0, 0x808], [1, 5]))).toEqual([
      'load r1 <- [0x800]:8 via r0 = 5',
      'alu r0 <- r0 = 0x808',
    ]);
    expect(microOps(load(8, [0], [0, 0x9000], [1, 5]))[1]).toBe('load r0 <- [0x808]:8 via r0 = 0x9000');
  });

  test('a second source is an offset if it explains the address, and otherwise data', () => {
    expect(microOps(set(1, 0x7f0), set(2, 2), store(8, 1, 2, 3))).toEqual([
      'store [0x800]:8 via r1, r2 <- r3',
    ]);
    expect(microOps(set(1, 0x7f0), set(2, 9), store(8, 1, 2, 3))).toEqual([
      'store [0x800]:8 via r1 <- r3',
      'store [0x808]:8 via r1 <- r2 = 9',
    ]);
  });

  test('a comparison writes the flags, and a conditional without sources reads them', () => {
    expect(microOps({ type: 'alu', sources: [1] })).toEqual(['alu r64 <- r1']);
    expect(microOps({ type: 'conditional' })).toEqual(['branch r64 not taken']);
  });

  test('a jump that writes x30 is a call, and one that reads only x30 is a return', () => {
    expect(microOps({ type: 'jump', target: 0x2000, destinations: [[30, 4]] })).toEqual([
      'call -> 0x2000 writes r30 = 4',
    ]);
    expect(microOps({ type: 'indirectJump', target: 0x2000, sources: [30] })).toEqual([
      'return r30 -> 0x2000',
    ]);
  });
});

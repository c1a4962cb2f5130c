import { expect, test } from 'vitest';
import { decode, shapeOf } from '../../src/riscv/decode';
import { ENCODINGS } from '../../src/riscv/encodings';
import { Flag, Kind } from '../../src/trace/record';
import { A0, A1, A2, RA, T0, ZERO, op } from './guest';

const shape = (bits: number) => shapeOf(decode(bits, 64)!);

test.each([
  [0xff010113, { mnemonic: 'addi', rd: 2, rs1: 2, immediate: -16, length: 4 }],
  [0xfea43423, { mnemonic: 'sd', rs2: 10, rs1: 8, immediate: -24, rd: 0 }],
  [0xfe0718e3, { mnemonic: 'bne', rs1: 14, rs2: 0, immediate: -16 }],
  [0xf9dff0ef, { mnemonic: 'jal', rd: 1, immediate: -100 }],
  [0x800007b7, { mnemonic: 'lui', rd: 15, immediate: -0x80000000 }],
  [0x62b57543, { mnemonic: 'fmadd.d', rd: 10, rs1: 10, rs2: 11, rs3: 12, rounding: 7 }],
  [0x00102573, { mnemonic: 'csrrs', rd: 10, csr: 1 }],
  [0x1141, { mnemonic: 'addi', rd: 2, rs1: 2, immediate: -16, length: 2, bits: 0xff010113 }],
  [0xe406, { mnemonic: 'sd', rs2: 1, rs1: 2, immediate: 8 }],
  [0xbff5, { mnemonic: 'jal', rd: 0, immediate: -4 }],
  [0xfff5, { mnemonic: 'bne', rs1: 15, immediate: -4 }],
  [0xdead8082, { mnemonic: 'jalr', rd: 0, rs1: 1, length: 2 }],
])('the bits %i give their operands', (bits, fields) => {
  expect(decode(bits, 64)).toMatchObject(fields);
});

test('the register width decides what some bits mean', () => {
  const both = (bits: number) => [decode(bits, 32)?.mnemonic, decode(bits, 64)?.mnemonic];
  expect(both(0x2505)).toEqual(['jal', 'addiw']);
  expect(both(0x6108)).toEqual(['flw', 'ld']);
  expect(both(op('slli', A0, A0, 32))).toEqual([undefined, 'slli']);
  expect(both(op('addw', A0, A0, A0))).toEqual([undefined, 'addw']);
});

test('reserved bits are no instruction', () => {
  const reserved = [0, 0xffffffff, 0x8002, 0x6101, 0x4002, op('fadd.d', 1, 2, 3, 5), 0x02008057];
  expect(reserved.filter((bits) => decode(bits, 64))).toEqual([]);
});

test('no two encodings claim the same bits', () => {
  const clashes = ENCODINGS.flatMap((a, index) =>
    ENCODINGS.slice(0, index)
      .filter((b) => ((a.match ^ b.match) & a.mask & b.mask) === 0)
      .map((b) => [a.mnemonic, b.mnemonic]),
  );
  expect(clashes).toEqual([]);
});

test('a shape keeps address and data sources apart, drops x0 and puts f0 at 32', () => {
  expect(shape(op('fsd', 0, 8, A0))).toMatchObject({ addressSources: [A0], dataSources: [32], size: 8 });
  expect(shape(op('sb', A0, 0, A0))).toMatchObject({ addressSources: [A0], dataSources: [A0], size: 1 });
  expect(shape(op('add', ZERO, A1, ZERO))).toMatchObject({ dataSources: [A1], destinations: [] });
  expect(shape(op('fcvt.w.d', A0, 1))).toMatchObject({ dataSources: [33], destinations: [A0], size: 0 });
  expect(shape(op('amoadd.w', A0, A1, A2))).toMatchObject({
    addressSources: [A2],
    dataSources: [A1],
    size: 4,
  });
});

test.each([
  ['lr.d', [A0, A1], Kind.Load, 0],
  ['sc.d', [A0, A1, A2], Kind.Atomic, 0],
  ['addi', [], Kind.Nop, 0],
  ['remuw', [A0], Kind.Div, 0],
  ['fnmsub.s', [], Kind.FMul, Flag.Variant],
  ['fsqrt.d', [], Kind.FDiv, Flag.Variant],
  ['fclass.d', [A0], Kind.FAdd, Flag.Variant],
  ['fmin.d', [], Kind.FAdd, 0],
  ['fence', [], Kind.Fence, 0],
  ['fence.i', [], Kind.Fence, Flag.Serial],
  ['ecall', [], Kind.Alu, Flag.Serial],
  ['csrrs', [A0, 1], Kind.Alu, Flag.Serial],
  ['jal', [ZERO, 8], Kind.Jump, Flag.Taken],
  ['jal', [T0, 8], Kind.Call, Flag.Taken],
  ['jalr', [RA, 0, A0], Kind.Call, Flag.Taken | Flag.Indirect],
  ['jalr', [ZERO, 0, A0], Kind.Jump, Flag.Taken | Flag.Indirect],
  ['jalr', [ZERO, 0, T0], Kind.Return, Flag.Taken],
])('%s with %j has its kind and flags', (mnemonic, operands, kind, flags) => {
  expect(shape(op(mnemonic, ...operands))).toMatchObject({ kind, flags });
});

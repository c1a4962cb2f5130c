import fc from 'fast-check';
import { expect, test } from 'vitest';
import { A0, A1, A2, DATA, S0, ZERO, li, op, run } from './guest';

/** Runs one instruction on operands in a1 and a2, and in f1 to f3. */
function evaluate(instruction: number, operands: bigint[]) {
  const loads = [
    op('ld', A1, 0, S0),
    op('ld', A2, 8, S0),
    ...[1, 2, 3].map((f) => op('fld', f, 8 * f - 8, S0)),
  ];
  const { emulator } = run(
    [li(S0, DATA), loads, instruction],
    Buffer.from(BigUint64Array.from(operands).buffer),
  );
  return emulator.registersBefore(emulator.executed);
}

const signed = (value: bigint, width = 64) => BigInt.asIntN(width, value);
const word = (value: bigint) => BigInt.asUintN(32, value);

const INTEGER_RULES: Record<string, (a: bigint, b: bigint) => bigint> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  sll: (a, b) => a << (b & 63n),
  sra: (a, b) => signed(a) >> (b & 63n),
  ror: (a, b) => ((a << 64n) | a) >> (b & 63n),
  sltu: (a, b) => BigInt(a < b),
  'sh3add.uw': (a, b) => word(a) * 8n + b,
  mul: (a, b) => a * b,
  mulh: (a, b) => (signed(a) * signed(b)) >> 64n,
  mulhsu: (a, b) => (signed(a) * b) >> 64n,
  mulhu: (a, b) => (a * b) >> 64n,
  div: (a, b) => (b ? signed(a) / signed(b) : -1n),
  divu: (a, b) => (b ? a / b : -1n),
  rem: (a, b) => (b ? signed(a) % signed(b) : a),
  remu: (a, b) => (b ? a % b : a),
  divw: (a, b) => (word(b) ? signed(signed(a, 32) / signed(b, 32), 32) : -1n),
  remuw: (a, b) => signed(word(b) ? word(a) % word(b) : a, 32),
};

test.each(Object.keys(INTEGER_RULES))('%s agrees with exact arithmetic', (mnemonic) => {
  const operand = fc
    .tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 64n))
    .map(([value, shift]) => BigInt.asUintN(64, value >> shift));
  const property = fc.property(operand, operand, (a, b) => {
    const expected = BigInt.asUintN(64, INTEGER_RULES[mnemonic](a, b));
    expect(evaluate(op(mnemonic, A0, A1, A2), [a, b]).x[A0]).toBe(expected);
  });
  const [least, minusOne] = [2n ** 63n, 2n ** 64n - 1n];
  fc.assert(property, {
    seed: 1,
    numRuns: 40,
    examples: [
      [least, minusOne],
      [minusOne, 0n],
      [minusOne, 1n],
    ],
  });
});

test('ctzw looks at the lower word alone', () => {
  expect(evaluate(op('ctzw', A0, A1), [1n << 40n]).x[A0]).toBe(32n);
});

test('x0 stays zero', () => {
  expect(evaluate(op('addi', ZERO, A1, 1), [5n]).x[ZERO]).toBe(0n);
});

const double = (value: number) => new BigUint64Array(Float64Array.of(value).buffer)[0];
const boxed = (bits: number) => (0xffffffffn << 32n) | BigInt(bits);
const single = (value: number) => boxed(new Uint32Array(Float32Array.of(value).buffer)[0]);
const [RNE, RTZ, RDN, RUP, RMM] = [0, 1, 2, 3, 4];
const [NX, UF, OF, DZ, NV] = [1, 2, 4, 8, 16];
const [QUIET, SIGNALING] = [0x7ff8n << 48n, (0x7ffn << 52n) | 1n];
const ULP = 2 ** -52;

// prettier-ignore
test.each([
  ['a tie goes to even', op('fadd.d', 0, 1, 2, RNE), [double(1), double(ULP / 2)], double(1), NX],
  ['a tie goes away from zero', op('fadd.d', 0, 1, 2, RMM), [double(1), double(ULP / 2)], double(1 + ULP), NX],
  ['a sum rounds up', op('fadd.d', 0, 1, 2, RUP), [double(1), double(1e-300)], double(1 + ULP), NX],
  ['cancellation gives -0 when rounding down', op('fsub.d', 0, 1, 2, RDN), [double(3), double(3)], double(-0), 0],
  ['overflow gives infinity', op('fmul.d', 0, 1, 2, RNE), [double(1e300), double(1e300)], double(Infinity), OF | NX],
  ['overflow toward zero stays finite', op('fmul.d', 0, 1, 2, RTZ), [double(1e300), double(1e300)], double(Number.MAX_VALUE), OF | NX],
  ['an exact subnormal is no underflow', op('fdiv.d', 0, 1, 2, RNE), [double(1e-323), double(2)], double(5e-324), 0],
  ['an inexact subnormal is an underflow', op('fdiv.d', 0, 1, 2, RNE), [double(1.5e-323), double(2)], double(1e-323), UF | NX],
  ['tininess is judged after rounding', op('fcvt.s.d', 0, 1, RNE), [double(2 ** -126 * (1 - 2 ** -30))], boxed(0x800000), NX],
  ['division by zero is flagged', op('fdiv.d', 0, 1, 2, RNE), [double(-1), double(0)], double(-Infinity), DZ],
  ['a root rounds down', op('fsqrt.d', 0, 1, RDN), [double(2)], double(Math.SQRT2 - ULP), NX],
  ['a fused product is not rounded', op('fmsub.d', 0, 1, 2, 3, RNE), [double(1 + ULP), double(1 - ULP), double(1)], double(-ULP * ULP), 0],
  ['a fused single is rounded once', op('fmadd.s', 0, 1, 2, 3, RNE), [single(4097), single(4097), single(2 ** -60)], single(4097 * 4097 + 1), NX],
  ['zero times infinity is invalid beside a NaN', op('fmadd.d', 0, 1, 2, 3, RNE), [0n, double(Infinity), QUIET], QUIET, NV],
  ['a NaN loses its payload', op('fadd.d', 0, 1, 2, RNE), [QUIET | 5n, double(1)], QUIET, 0],
  ['a minimum passes over a signaling NaN', op('fmin.d', 0, 1, 2), [SIGNALING, double(1)], double(1), NV],
  ['an unboxed single is a NaN', op('fsgnj.s', 0, 1, 1), [0x3f800000n], boxed(0x7fc00000), 0],
  ['a long integer is rounded once', op('fcvt.s.l', 0, A1, RNE), [2n ** 60n + 2n ** 36n + 1n], single(2 ** 60 + 2 ** 37), NX],
])('%s', (_, instruction, operands, result, flags) => {
  const { f, fcsr } = evaluate(instruction, operands);
  expect([f[0], fcsr]).toEqual([result, BigInt(flags)]);
});

test.each([
  ['fcvt.w.d', RNE, 2.5, 2n, NX],
  ['fcvt.w.d', RMM, -2.5, -3n, NX],
  ['fcvt.w.d', RTZ, NaN, 2n ** 31n - 1n, NV],
  ['fcvt.wu.d', RTZ, 2 ** 32 - 1, -1n, 0],
  ['fcvt.lu.d', RTZ, -0.5, 0n, NX],
  ['fcvt.lu.d', RDN, -0.5, 0n, NV],
  ['fcvt.l.d', RTZ, 2 ** 63, 2n ** 63n - 1n, NV],
])('%s in mode %i turns %d into its integer and flags', (mnemonic, mode, value, result, flags) => {
  const { x, fcsr } = evaluate(op(mnemonic, A0, 1, mode), [double(value)]);
  expect([signed(x[A0]), fcsr]).toEqual([result, BigInt(flags)]);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printMicroOp, printOperation, printPreamble, registerName } from '../../src/language/printer';
import { type MicroOp, readMicroOp, writeMicroOp } from '../../src/trace/micro-op';
import { Word } from '../../src/trace/record';
import { decode } from './decode';
import { traces } from './random-trace';

const throughRecord = (op: MicroOp) => {
  const words = new Int32Array(Word.Count);
  writeMicroOp(words, 0, op);
  return readMicroOp(words, 0);
};

test('any printed trace parses back to the same records', () => {
  fc.assert(
    fc.property(traces, fc.integer({ min: 1, max: 300 }), (ops, step) => {
      const parsed = decode(ops.map(printMicroOp).join('\n'), step).ops;
      expect(parsed).toEqual(ops);
      expect(parsed.map(throughRecord)).toEqual(ops);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('any printed preamble parses back to the same directives', () => {
  const name = fc.stringMatching(/^[a-z][a-zA-Z0-9]{0,8}(\.[a-z]{1,5})?$/);
  const preambles = fc.record({
    use: fc.array(fc.record({ id: fc.stringMatching(/^[a-z][a-z0-9-]{0,12}$/) })),
    set: fc.array(fc.record({ key: name, value: fc.stringMatching(/^[\w.-]{1,8}$/) })),
    memory: fc.array(
      fc.integer({ min: 1, max: 64 }).chain((size) =>
        fc.record({
          address: fc.bigInt(0n, 2n ** 63n),
          size: fc.constant(size),
          value: fc.bigInt(0n, 256n ** BigInt(Math.min(size, 16)) - 1n),
        }),
      ),
    ),
    tables: fc.array(
      fc.record({
        table: name,
        row: fc.maxSafeNat(),
        field: fc.stringMatching(/^[a-z][a-zA-Z0-9]{0,8}$/),
        value: fc.maxSafeInteger(),
      }),
    ),
  });
  fc.assert(
    fc.property(preambles, (preamble) => {
      expect(decode(printPreamble(preamble)).preamble).toMatchObject(preamble);
    }),
    { seed: 2 },
  );
});

test.each([
  '0x1000  load    r5 <- [0xffffffc00041bf11]:4 via r6 = 42 miss',
  '0x1000  store   [0x8000]:8 via r1 <- r4 = 0xdeadbeef',
  '0x1000  atomic  r1 <- [0x8000]:8 via r2 <- r3 = 1 latency 20',
  '0x1000  branch  r7 -> 0x2000 not taken mispredict length 2',
  '0x1000  call    direct r2 -> 0x2000 writes r1',
  '0x1000  fence',
  'snoop [0x8000]:8 = 7 after 3',
])('the line "%s" prints as it was written', (line) => {
  expect(decode(line).ops.map(printMicroOp)).toEqual([line]);
});

test('an operation prints without its PC, length and path', () => {
  const { ops } = decode('jump\nwrong 0x2000 mul a0 <- a1, tmp7 length 2');
  expect(printOperation(ops[1])).toBe('mul r10 <- r11, tmp7');
  expect([0, 255, 256].map(registerName)).toEqual(['r0', 'r255', 'tmp0']);
});

import { readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeMtrace } from '../../src/formats/mtrace-writer';
import { traceFromText } from '../../src/formats/open-trace';
import { cbpBytes, champSimBytes, champSimLoop } from './binary-writers';
import { countsOf, digestOf, fileOf, linesOf, open, settingsOf, temporaryFolder } from './trace-files';

const outputPath = () => join(temporaryFolder(), 'out.mtrace');

const word = fc.bigInt(0n, (1n << 64n) - 1n);
const pc = fc.bigInt(1n, 1n << 48n);
const upTo = <Value>(maxLength: number, item: fc.Arbitrary<Value>) =>
  fc.array(item, { maxLength, size: 'max' });
const sample = <Value>(record: fc.Arbitrary<Value>) => fc.sample(record, { numRuns: 5000, seed: 1 });

const pinId = fc.constantFrom(0, 3, 4, 5, 6, 10, 25, 26, 56, 255);
const champSimRecords = (slots: number, alignment: bigint) =>
  sample(
    fc.record({
      pc: pc.map((value) => value * alignment),
      taken: fc.boolean(),
      destinations: upTo(slots, pinId),
      sources: upTo(3, pinId).map((ids) => [...ids, 4]),
      loads: upTo(4, word),
      stores: upTo(slots, word),
    }),
  );

const cbpRecords = (...types: string[]) =>
  sample(
    fc.record({
      pc: pc.map((value) => value * 4n),
      type: fc.constantFrom('alu', 'load', 'store', 'conditional', 'jump', 'indirectJump', 'fp', ...types),
      address: word,
      size: fc.constantFrom(0, 1, 3, 4, 8, 16, 32, 64, 255),
      updatesBase: fc.boolean(),
      hasOffsetRegister: fc.boolean(),
      target: fc.option(word, { nil: undefined }),
      sources: fc.oneof(upTo(3, fc.nat(65)), upTo(16, fc.nat(65))),
      destinations: fc.oneof(
        ...[2, 16].map((most) => upTo(most, fc.tuple(fc.nat(65), fc.bigInt(0n, 1n << 127n)))),
      ),
    }),
  );

test.each([
  ['ChampSim', () => champSimBytes(champSimRecords(2, 1n))],
  ['ChampSim (cloudsuite)', () => champSimBytes(champSimRecords(4, 4n), 'cloudsuite')],
  ['CBP-2025', () => cbpBytes(cbpRecords('call', 'indirectCall', 'return'))],
  ['CVP-1', () => cbpBytes(cbpRecords(), 'cvp1')],
])(
  'random %s records convert to text that reads back bit for bit, with the same settings',
  (format, make) => {
    const [input, output] = [fileOf(make()), outputPath()];
    expect(writeMtrace(open(input), output)).toEqual({ instructions: 5000, isWhole: true });
    const [original, converted] = [open(input), open(output)];
    expect(original.format).toBe(format);
    expect(settingsOf(converted)).toEqual(settingsOf(original));
    expect(digestOf(converted)).toBe(digestOf(original));
  },
);

const TEXT = `use blind
set rob=64
memory [0x80]:8 = 5
table ssit[3].ssid = 2
load r1 <- [0x80] miss
+ branch r1 -> 0x2000 taken mispredict
wrong alu r2
snoop [0x80] after 3
nop
expect violations == 0`;

test('directives, wrong paths, snoops and expectations are carried over', () => {
  const [original, output] = [traceFromText(TEXT), outputPath()];
  writeMtrace(original, output);
  const converted = open(output);
  expect(digestOf(converted)).toBe(digestOf(original));
  expect(converted.preamble).toMatchObject({
    use: [{ id: 'blind' }],
    memory: [{ address: 0x80n, size: 8, value: 5n }],
    tables: [{ table: 'ssit', row: 3, field: 'ssid', value: 2 }],
  });
  expect(settingsOf(converted)).toEqual(['caches=ideal', 'pcShift=2', 'rob=64']);
  expect(converted.expectations).toMatchObject([{ text: 'violations == 0' }]);
});

test('a limit keeps the last instruction whole with its wrong path, and drops the expectations', () => {
  const output = outputPath();
  expect(writeMtrace(traceFromText(TEXT), output, { max: 1 })).toEqual({ instructions: 1, isWhole: false });
  const converted = open(output);
  expect(linesOf(converted)).toEqual(linesOf(traceFromText(TEXT)).slice(0, 4));
  expect(converted.expectations).toEqual([]);
});

test('progress is reported up to the limit', () => {
  const [output, reports] = [outputPath(), [] as number[]];
  const trace = open(fileOf(champSimBytes(champSimLoop(5000))));
  writeMtrace(trace, output, { max: 10_000, onProgress: (instructions) => reports.push(instructions) });
  expect(reports).toEqual([expect.any(Number), 10_000]);
  expect(countsOf(open(output)).instructions).toBe(10_000);
});

test('damage in the input leaves an existing output as it was, and no draft', () => {
  const trace = open(fileOf(champSimBytes(champSimLoop(5000)).subarray(0, -1)));
  const output = fileOf('earlier work', 'out.mtrace');
  expect(() => writeMtrace(trace, output)).toThrow('truncated');
  expect(readFileSync(output, 'utf8')).toBe('earlier work');
  expect(readdirSync(dirname(output))).toEqual(['out.mtrace']);
});

test('the input is never overwritten, even through a link', () => {
  const [input, link] = [fileOf('nop # a comment'), outputPath()];
  symlinkSync(input, link);
  expect(() => writeMtrace(open(input), link)).toThrow('this is the input');
  expect(readFileSync(input, 'utf8')).toBe('nop # a comment');
});

test('an output that cannot be made is refused with the cause', () => {
  const folder = temporaryFolder();
  expect(() => writeMtrace(traceFromText('nop'), folder)).toThrow(
    `${folder}: cannot write: this is a folder`,
  );
  expect(() => writeMtrace(traceFromText('nop'), join(folder, 'a/b'))).toThrow('no such file or folder');
});

import { describe, expect, test } from 'vitest';
import { MtraceDecoder } from '../../src/language/decoder';
import { Flag, Kind } from '../../src/trace/record';
import { decode } from './decode';

const WHOLE = Flag.First | Flag.Last;
const column = (text, field) => decode(text).ops.map((op) => op[field]);

describe('an instruction', () => {
  test.each([
    ['div r1 <- r2, r3', { kind: Kind.Div, destinations: [1], dataSources: [2, 3], flags: WHOLE, length: 4 }],
    ['alu <- r255, tmp0', { destinations: [], dataSources: [255, 256] }],
    [
      'alu a0, x0, zero, fp <- x31, f0, ft11, t6, s11',
      { destinations: [10, 8], dataSources: [31, 32, 63, 31, 27] },
    ],
    ['alu r0 <- r0', { destinations: [0], dataSources: [0] }],
    ['alu r1 = -1', { value: 2n ** 64n - 1n }],
    ['load r5 <- [0x8000]', { kind: Kind.Load, address: 0x8000n, size: 8, value: undefined }],
    [
      'load r5 <- [0xffffffc00041bf11]:1 via r6, r7',
      { address: 0xffffffc00041bf11n, addressSources: [6, 7] },
    ],
    ['load r5 <- [?]:4', { address: undefined, size: 4 }],
    ['load r5 <- [8] latency 9 miss', { latency: 9, flags: WHOLE | Flag.Miss }],
    ['store [8]:2 via r1 <- r4 = -2', { addressSources: [1], dataSources: [4], size: 2, value: 0xfffen }],
    ['store [8]:16 <- r4 = 1 << 127', { value: 2n ** 127n }],
    ['store [8] via sp <- ra writes sp', { destinations: [2] }],
    [
      'atomic r1 <- [8] via r2 <- r3 = 5',
      { destinations: [1], addressSources: [2], dataSources: [3], value: 5n },
    ],
    ['branch r7 -> 0x2000 taken', { address: 0x2000n, flags: WHOLE | Flag.Taken }],
    ['fmadd f1 <- f2, f3, f4', { kind: Kind.FMul, flags: WHOLE | Flag.Variant }],
    ['fsqrt f1 <- f2', { kind: Kind.FDiv, flags: WHOLE | Flag.Variant }],
    ['fmove f1 <- f2', { kind: Kind.FAdd, flags: WHOLE | Flag.Variant }],
    ['alu serial', { destinations: [], flags: WHOLE | Flag.Serial }],
    ['branch not taken mispredict', { address: undefined, flags: WHOLE | Flag.Mispredict }],
    ['jump r1 -> 0x2000', { flags: WHOLE | Flag.Taken | Flag.Indirect }],
    ['jump direct r1', { flags: WHOLE | Flag.Taken }],
    ['call -> 0x2000 indirect writes ra', { flags: WHOLE | Flag.Taken | Flag.Indirect, destinations: [1] }],
    ['return ra', { kind: Kind.Return, flags: WHOLE | Flag.Taken }],
    ['snoop [0x38]:8 = 1 after 12', { kind: Kind.Snoop, flags: 0, address: 0x38n, value: 1n, latency: 12 }],
  ])('"%s" gives its fields', (line, fields) => {
    expect(decode(line).ops).toMatchObject([fields]);
  });

  test('goes on through "+" lines, which share its PC', () => {
    const text = 'load tmp0 <- [8] length 3\n# why\n+ alu tmp0 <- tmp0\n+ store [8] <- tmp0\nnop';
    expect(column(text, 'flags')).toEqual([Flag.First, 0, Flag.Last, WHOLE]);
    expect(column(text, 'pc')).toEqual([0x1000n, 0x1000n, 0x1000n, 0x1003n]);
    expect(column(text, 'line')).toEqual([1, 3, 4, 5]);
  });
});

describe('a missing PC', () => {
  test('follows the line above, whatever that line did', () => {
    expect(column('nop\n0x2000 jump -> 0x9000\nnop length 0\nsnoop [0]\nnop', 'pc')).toEqual([
      0x1000n,
      0x2000n,
      0x2004n,
      0n,
      0x2008n,
    ]);
  });

  test('is the same in every iteration', () => {
    expect(column('repeat 2 {\nnop\nnop\n}\nnop', 'pc')).toEqual([
      0x1000n,
      0x1004n,
      0x1000n,
      0x1004n,
      0x1008n,
    ]);
  });

  test('follows a computed PC', () => {
    expect(column('repeat 2 as i {\n(0x100 + 16*i) nop\nnop\n}', 'pc')).toEqual([
      0x100n,
      0x104n,
      0x110n,
      0x114n,
    ]);
  });
});

test('a label names a PC before or after its use, even past the last instruction', () => {
  const text = 'top: branch -> Out not taken\njump -> top\nout:\n0x3000 jump -> end\nend:';
  expect(column(text, 'address')).toEqual([0x3000n, 0x1000n, 0x3004n]);
});

describe('a loop', () => {
  test('nests, and an inner count may use an outer variable', () => {
    expect(column('repeat 3 as i { repeat i as j { load [10*i + j] } }', 'address')).toEqual([10n, 20n, 21n]);
  });

  test('decides "taken if" in each iteration', () => {
    const flags = column('repeat 3 as i { branch -> 0x1000 taken if i < 2 }', 'flags');
    expect(flags).toEqual([WHOLE | Flag.Taken, WHOLE | Flag.Taken, WHOLE]);
  });

  test('cuts a computed value to the size of its access', () => {
    expect(column('repeat 2 as i { store [0]:1 = 255 + i }', 'value')).toEqual([255n, 0n]);
  });

  test('expands only as far as it is read', () => {
    const ops = new MtraceDecoder('t').push(
      Buffer.from('repeat 1e15 as i { repeat 1e15 as j { load [j] } }\n'),
    );
    const [first, second] = ops;
    expect([first.address, second.address]).toEqual([0n, 1n]);
  });

  test('with nothing in it ends at once', () => {
    expect(column('repeat 1e15 { repeat 0 { nop } }\nalu', 'kind')).toEqual([Kind.Alu]);
  });
});

describe('a wrong path', () => {
  const onWrongPath = (text) => column(text, 'flags').map((flags) => (flags & Flag.WrongPath) !== 0);

  test('reads the same as a block and as prefixes', () => {
    const block = 'branch taken mispredict\nwrong { load [8]\n+ alu\nnop }\nnop';
    const prefixes = 'branch taken mispredict\nwrong load [8]\n+ alu\nwrong nop\nnop';
    expect(onWrongPath(block)).toEqual([false, true, true, true, false]);
    expect(decode(prefixes)).toEqual(decode(block));
  });

  test('may hold a loop', () => {
    expect(onWrongPath('jump\nwrong { repeat 2 { nop } }\nnop')).toEqual([false, true, true, false]);
  });

  test('may follow the last branch of a loop', () => {
    expect(onWrongPath('repeat 2 as i { branch taken if i < 1 }\nwrong nop')).toEqual([false, false, true]);
  });
});

test('directives make the preamble, each with its place', () => {
  const { preamble } = decode(
    'use blind, tage\nset rob=64 memoryModel = weak\nmemory [0x80]:2 = -1\ntable ssit[reader >> 2].ssid = 3\nreader: load [0x80]',
  );
  expect(preamble).toMatchObject({
    use: [{ id: 'blind' }, { id: 'tage', place: { file: 't.mtrace', line: 1, column: 12, endColumn: 16 } }],
    set: [
      { key: 'rob', value: '64' },
      { key: 'memoryModel', value: 'weak' },
    ],
    memory: [{ address: 0x80n, size: 2, value: 0xffffn }],
    tables: [{ table: 'ssit', row: 0x400, field: 'ssid', value: 3, place: { line: 4 } }],
  });
});

test('a comma in a "set" line either groups digits or parts settings', () => {
  expect(decode('set rob=1,024,lq=8').preamble.set.map(({ value }) => value)).toEqual(['1,024', '8']);
});

test('an expectation stands anywhere, and counts once', () => {
  const { expectations } = decode('expect a > 0 # why\nrepeat 3 { nop\nexpect b == "#" }\nexpect c');
  expect(expectations.map(({ text, place }) => [text, place.line, place.column])).toEqual([
    ['a > 0', 1, 8],
    ['b == "#"', 3, 8],
    ['c', 4, 8],
  ]);
});

test('a file without instructions gives no micro-ops', () => {
  expect(['', '\n', '#', '\ufeff'].flatMap((text) => decode(text).ops)).toEqual([]);
});

import { expect, test } from 'vitest';
import { Word } from '../../src/trace/record';
import { logOf, operationsOf, read } from './log-files';
import { COMPRESSIONS, compress, fileOf, linesOf, open, refusalOf, settingsOf } from './trace-files';

const wide = (value) => `0x${value.toString(16).padStart(16, '0')}`;
const commit = (pc, bits, effects = '', core = 0) =>
  `core   ${core}: 3 ${wide(pc)} (${bits}) ${effects}`.trimEnd();

const RUN = [
  commit(0x1000, '0x0182b283', `x5  ${wide(0x2a)} mem ${wide(0x1018)}`),
  commit(0x1004, '0x00552023', `mem ${wide(0x8000)} 0x0000002a`),
  commit(0x1008, '0xe781'),
  commit(0x1010, '0x00b527af', `x15 ${wide(0x2a)} mem ${wide(0x8000)} mem ${wide(0x8000)} 0x0000002b`),
  commit(0x1014, '0xe781'),
  commit(0x1016, '0x00052783', `x15 0xffffffff80000000 mem ${wide(0x9000)}`),
];
const RECORDS = [
  '0x1000 load r5 <- [0x1018]:8 via r5 = 42',
  '0x1004 store [0x8000]:4 via r10 <- r5 = 42',
  '0x1008 branch r15 -> 0x1010 taken length 2',
  '0x1010 atomic r15 <- [0x8000]:4 via r10 <- r11 = 43',
  '0x1014 branch r15 not taken length 2',
  '0x1016 load r15 <- [0x9000]:4 via r10 = 0x80000000',
];
const TEXT = `${RUN.join('\n')}\n`;

test.each(['none', ...COMPRESSIONS] as const)('a commit log reads with compression %s', (compression) => {
  const trace = open(fileOf(compress(compression, Buffer.from(TEXT))));
  expect(trace).toMatchObject({ format: 'Spike', isPlainText: false, warnings: [] });
  expect(settingsOf(trace)).toEqual(['caches=modelled', 'pcShift=1']);
  expect(linesOf(trace)).toEqual(RECORDS);
});

test.each([
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['a byte-order mark', `\ufeff${TEXT}`],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['no last line end', TEXT.trimEnd()],
  ['program output', `bbl loader\n${TEXT.replace('\n', '\nHello\0\nsum = 3 ')}done\n`],
  ['no core prefix, and padded registers', TEXT.replaceAll('core   0: ', '').replace('x5  ', 'x 5 ')],
  ['-l lines too', TEXT.replace(/^core {3}0: 3 (\S+ \S+).*/gm, 'core   0: $1 ld      t0, 24(t0)\n$&')],
])('a log with %s reads like a clean one', (_, content) => {
  expect(linesOf(open(fileOf(content)))).toEqual(RECORDS);
});

test('a last line that is cut anywhere is left out', () => {
  for (const cut of [3, 20, 22, 24, 30, 44, 47, 52, 70]) {
    const lines = linesOf(open(fileOf(TEXT.slice(0, -cut))));
    expect(lines).toEqual(RECORDS.slice(0, -1));
  }
  expect(open(fileOf(TEXT.slice(0, -3))).warnings).toEqual([
    'The log breaks off within line 6, which is left out.',
  ]);
});

test('a record knows its line of the log', () => {
  const { words } = open(logOf(['bbl loader', RUN[0], 'hello', RUN[1]])).chunk(0);
  expect([words[Word.Line], words[Word.Count + Word.Line]]).toEqual([2, 4]);
});

test('the width of the PC decides what compressed bits mean', () => {
  expect(operationsOf(['core   0: 3 0x800000f8 (0x6108) f10 0x40200000 mem 0x800002b0'])).toEqual([
    'load r42 <- [0x800002b0]:4 via r10 = 0x40200000',
  ]);
  expect(operationsOf([commit(0x1000, '0x6108', `x10 ${wide(1)} mem ${wide(0x2b0)}`)])).toEqual([
    'load r10 <- [0x2b0]:8 via r10 = 1',
  ]);
});

test('a store-conditional that fails makes no access', () => {
  expect(operationsOf([commit(0x1000, '0x1ce426af', `x13 ${wide(1)}`)])).toEqual(['alu r13 <- r8, r14 = 1']);
});

test('adjacent vector elements are one access, and an unknown extension still has its registers', () => {
  const elements = [0x100, 0x104, 0x108, 0x200].map((address) => `mem ${wide(address)}`).join(' ');
  const lines = [
    commit(0x1000, '0x02056087', `e32 m1 l4 v1  0x00 ${elements}`),
    commit(0x1004, '0x0ec5d533', `x10 ${wide(0)}`),
  ];
  expect(operationsOf(lines)).toEqual([
    'load r65 <- [0x100]:12 via r10',
    '+ load r65 <- [0x200]:4 via r10',
    'alu r10 <- r11, r12',
  ]);
  expect(open(logOf(lines)).warnings).toHaveLength(2);
});

test('a log without addresses is refused with the flag to record with', () => {
  expect(refusalOf(logOf([`core   0: ${wide(0x1000)} (0x00000297) auipc   t0, 0x0`]))).toContain(
    '--log-commits',
  );
  expect(refusalOf(logOf(['3 0x0000100c (0x0182a283) x 5 0x80000000']))).toContain('--log-commits');
});

test('an access that has lost its address is damage at its line', () => {
  expect(() => open(logOf([RUN[0], commit(0x1004, '0x00552023'), RUN[2]]))).toThrow(/:2: .*damaged/);
});

const HARTS = RUN.flatMap((line, index) => [line, commit(0x2000 + 4 * index, '0x00000013', '', 1)]);

test('several cores are refused with their names, and each can be picked', () => {
  expect(refusalOf(logOf(HARTS))).toBe(
    'the log holds several CPUs (0, 1); pick one with --cpu ("cpu" in launch.json)',
  );
  expect(read(HARTS, { cpu: '0' })).toEqual(RECORDS);
  expect(read(HARTS, { cpu: 1 })).toEqual(
    RUN.map((_, index) => `0x${(0x2000 + 4 * index).toString(16)} nop`),
  );
  expect(() => read(HARTS, { cpu: '2' })).toThrow('no CPU called "2": it holds 0, 1');
});

test('a core that starts late is refused too, along with those after it', () => {
  const spin = (core) => Array(20_000).fill(commit(0x1000, '0x0000006f', '', core));
  expect(refusalOf(logOf([...spin(0), ...spin(1), ...spin(2)]))).toContain('(0, 1, 2)');
});

test('a CPU cannot be picked from a format that has none', () => {
  expect(() => open(fileOf('nop\n'), { cpu: '1' })).toThrow('leave out --cpu');
});

test('a log line in a comment leaves a file an .mtrace', () => {
  expect(open(logOf([`# ${RUN[0]}`, '4096: nop'])).format).toBe('.mtrace');
});

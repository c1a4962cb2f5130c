import { expect, test } from 'vitest';
import { logOf, operationsOf, read } from './log-files';
import { fileOf, linesOf, open, refusalOf, settingsOf } from './trace-files';

const RUN = [
  '0, 0x10642, 0x795e6582, "6582              ld      a1,0(sp)", load, 0x4000800e90',
  '0, 0x10644, 0x1ce426af, "1ce426af          sc.w.aq a3,a4,(s0)", load, 0x00075640, store, 0x00075640',
  '0, 0x10648, 0x73, "00000073          ecall   "',
  '0, 0x1064c, 0x47e781, "e781              bnez    a5,8  # 0x10654"',
  '0, 0x10654, 0x807a02f, "0807a02f          amoswap.w zero,zero,(a5)", load, 0x00075648, store, 0x00075648',
];
const RECORDS = [
  '0x10642 load r11 <- [0x4000800e90]:8 via r2 length 2',
  '0x10644 store [0x75640]:4 via r8 <- r14 writes r13',
  expect.stringMatching(/^0x10648 \w+ .*serial$/),
  '0x1064c branch r15 -> 0x10654 taken length 2',
  '0x10654 atomic [0x75648]:4 via r15',
];
const TEXT = `${RUN.join('\n')}\n`;

test.each([
  ['nothing more', TEXT],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['no bits in the text', TEXT.replace(/"\w+ +/g, '"')],
  ['no text', TEXT.replace(/".*"/g, '""')],
  ['devices', TEXT.replace(/(load|store), 0x\w+/g, '$&, riscv_virt_board.ram')],
  ['registers', TEXT.replaceAll('\n', ', a1 -> 0x0000000000000001\n')],
  ['output that ends in a digit', TEXT.replace('0, 0x10648', 'Hello\n420, 0x10648')],
  ['a faulting load', `${RUN[0].replace(/, load.*/, '')}\n${TEXT}`],
  ['no last line end', TEXT.trimEnd()],
  ['a last line cut in its text', TEXT + RUN[0].slice(0, 40)],
  ['a last line cut in its address', TEXT + RUN[0].slice(0, -6)],
])('a RISC-V log with %s reads like a clean one', (_, content) => {
  const trace = open(fileOf(content));
  expect(trace.format).toBe('QEMU execlog');
  expect(settingsOf(trace)).toEqual(['caches=modelled', 'pcShift=1']);
  expect(linesOf(trace)).toEqual(RECORDS);
});

test('RV32 is told from RV64 where the bits differ', () => {
  expect(
    operationsOf(['0, 0x1000, 0x2011, "jal ra,4"', '0, 0x1004, 0x6108, "flw fa0,0(a0)", load, 0x00002000']),
  ).toEqual(['call -> 0x1004 writes r1', 'load r42 <- [0x2000]:4 via r10']);
});

test('several vCPUs are refused, and one can be picked', () => {
  const lines = RUN.flatMap((line) => [line, line.replace('0', '10')]);
  expect(refusalOf(logOf(lines))).toContain('several CPUs (0, 10)');
  expect(read(lines, { cpu: '10' })).toEqual(RECORDS);
});

test('what cannot be read is refused with its cause', () => {
  expect(refusalOf(logOf(['0, 0xa12, 0xf8012400, "movs r4, #0"']))).toContain('32-bit ARM');
  expect(refusalOf(logOf(['0, 0x400, 0xd280001d, ""', '0, 0x404, 0xd280001e, ""']))).toContain('capstone');
  expect(refusalOf(fileOf(TEXT.replace(/, load.*/g, '')))).toContain('no data addresses');
});

const LOAD = ', load, 0x00008000';
const STORE = ', store, 0x00008000';

/** A case is the text, the records, the accesses, and the bits where they matter. */
function expectOperations(cases, pcShift) {
  const lines = cases.map(
    ([text, , accesses = '', bits = '0x0'], index) =>
      `0, 0x${(0x1000 + 4 * index).toString(16)}, ${bits}, "${text}"${accesses}`,
  );
  expect(settingsOf(open(logOf(lines)))).toContain(`pcShift=${pcShift}`);
  const records = operationsOf(lines).map((line) => line.replace(/ -> 0x\w+|^\+ /g, ''));
  expect(records).toEqual(cases.flatMap(([, expected]) => expected));
}

test('AArch64 text gives registers, sizes and micro-ops', () => {
  expectOperations(
    [
      [
        'stp x29, x30, [sp, #-0x10]!',
        ['store [0x8000]:8 via r31 <- r29', 'store [0x8008]:8 via r31 <- r30', 'alu r31 <- r31'],
        `${STORE}, store, 0x00008008`,
      ],
      [
        'ldr q0, [x1], #0x10',
        ['load r32 <- [0x8000]:16 via r1', 'alu r1 <- r1'],
        `${LOAD}, load, 0x00008008`,
      ],
      ['ldrsh x2, [x0, w3, sxtw #1]', 'load r2 <- [0x8000]:2 via r0, r3', LOAD],
      ['ldr w0, #0x8000', 'load r0 <- [0x8000]:4', LOAD],
      ['strb wzr, [x25, #0xd]', 'store [0x8000]:1 via r25', STORE],
      [
        'ld1 {v1.16b, v2.16b}, [x1]',
        ['load r33 <- [0x8000]:16 via r1', 'load r34 <- [0x8010]:16 via r1'],
        LOAD,
      ],
      ['ld1 {v0.s}[1], [x1]', 'load r32 <- [0x8000]:4 via r1 <- r32', LOAD],
      ['stlxr w17, x16, [x1]', 'store [0x8000]:8 via r1 <- r16 writes r17', LOAD + STORE],
      ['ldaddal w0, w1, [x2]', 'atomic r1 <- [0x8000]:4 via r2 <- r0', LOAD + STORE],
      [
        '.byte 0x41, 0x7c, 0xe0, 0x88',
        'atomic r0 <- [0x8000]:4 via r2 <- r0, r1',
        LOAD + STORE,
        '0x88e07c41',
      ],
      ['ccmp x0, x1, #4, ne', 'alu r64 <- r0, r1, r64'],
      ['movk x3, #0xd428, lsl #16', 'alu r3 <- r3'],
      ['madd x28, x28, x22, x24', 'mul r28 <- r28, r22, r24'],
      ['fsqrt d0, d1', 'fsqrt r32 <- r33'],
      ['tbz w1, #0xb, #0x40098c', 'branch r1 not taken'],
      ['blr x4', 'call r4 writes r30'],
      ['dmb ish', 'fence'],
      ['svc #0', 'alu serial'],
    ],
    2,
  );
});

test('x86 text gives registers, sizes and micro-ops', () => {
  expectOperations(
    [
      ['movzwl 0x90(%rsp, %rcx, 2), %edx', 'load r2 <- [0x8000]:2 via r4, r1', LOAD],
      ['movups %xmm0, 8(%rip)', 'store [0x8000]:16 <- r32', `${STORE}, store, 0x00008008`],
      [
        'addl %eax, (%rsi)',
        ['load tmp0 <- [0x8000]:4 via r6', 'alu tmp0, r16 <- tmp0, r0', 'store [0x8000]:4 via r6 <- tmp0'],
        LOAD + STORE,
      ],
      ['lock xaddl %edx, (%rbp)', 'atomic r2, r16 <- [0x8000]:4 via r5 <- r2', LOAD + STORE],
      ['leaq 8(%rdx, %rax, 8), %rdi', 'alu r7 <- r2, r0'],
      ['xorl %ebp, %ebp', 'alu r5, r16'],
      ['cmovneq %rax, %rbx', 'alu r3 <- r0, r3, r16'],
      ['divq %rbp', 'div r0, r2 <- r5, r0, r2'],
      ['divsd (%rax), %xmm0', ['load tmp0 <- [0x8000]:8 via r0', 'fdiv r32 <- tmp0, r32'], LOAD],
      ['jne 0x1028', 'branch r16 taken', '', '0x275'],
      [
        'callq *0x10(%rbx)',
        ['load tmp0 <- [0x8000]:8 via r3', 'store [0x9000]:8 via r4', 'alu r4 <- r4', 'call tmp0'],
        `${LOAD}, store, 0x00009000`,
      ],
      ['retq ', ['load tmp0 <- [0x8000]:8 via r4', 'alu r4 <- r4', 'return tmp0'], LOAD],
    ],
    0,
  );
});

test('each round of an x86 string instruction counts', () => {
  const round = `0, 0x1000, 0xab48f3, "rep stosq %rax, (%rdi)"${STORE}`;
  expect(read([round, round, round]).filter((line) => line.includes('store'))).toHaveLength(3);
});

import { describe, expect, test } from 'vitest';
import { logOf, operationsOf, read } from './log-files';
import { countsOf, fileOf, linesOf, open, refusalOf, settingsOf } from './trace-files';

const start = (pc, cpu) => `   1000: ${cpu}: T0 : 0x${pc.toString(16)} @f.part.0`;
const heading = (pc, text, cpu = 'system.cpu') => `${start(pc, cpu)}    : ${text.padEnd(26)}`;
const plain = (pc, text, tail = 'IntAlu : ', cpu = 'system.cpu') => `${heading(pc, text, cpu)} : ${tail}`;
const micro = (pc, index, text, tail = 'IntAlu : ') =>
  `${start(pc, 'system.cpu')}.${String(index).padStart(2)} : ${text.padEnd(26)} : ${tail}`;
const access = (opClass, address, value = 0n) =>
  `${opClass} :  D=0x${value.toString(16).padStart(16, '0')} A=0x${address.toString(16)}`;

const STORE = plain(0x1002, 'sw a0, 8(sp)', access('MemWrite', 0x8000, 7n));
const RUN = [
  plain(0x1000, 'c_li a0, 7'),
  STORE,
  plain(0x1006, 'c_jr ra'),
  plain(0x2000, 'ecall', 'No_OpClass : '),
];
const RECORDS = [
  '0x1000 alu r10 length 2',
  '0x1002 store [0x8000]:4 via r2 <- r10 = 7',
  '0x1006 return r1 -> 0x2000 length 2',
  expect.stringMatching(/^0x2000 \w+ .*serial$/),
];
const TEXT = `${RUN.join('\n')}\n`;

test.each([
  ['nothing more', TEXT],
  ['CRLF and trimmed lines', TEXT.replace(/ *\n/g, '\r\n')],
  ['no ticks', TEXT.replaceAll('   1000: ', '')],
  ['flag names', TEXT.replaceAll('1000: ', '1000: ExecEnable: ')],
  ['no threads', TEXT.replaceAll('T0 : ', '')],
  ['no symbols', TEXT.replaceAll(' @f.part.0', '')],
  ['no classes', TEXT.replace(/(IntAlu|MemWrite|No_OpClass) : /g, '')],
  ['ExecAll', TEXT.replaceAll('T0', 'A0 T0').replaceAll('\n', '  FetchSeq=1  CPSeq=1  flags=(IsInteger)\n')],
  ['program output', `gem5 Simulator System.\n${TEXT.replace('\n', '\nHello\nsum: 3')}`],
  [
    'a long start of other flags',
    '      0: system.cpu.icache: access for ReadReq [0:3] miss\n'.repeat(6000) + TEXT,
  ],
  ['a cut last line', TEXT + STORE.slice(0, -12)],
  ['a last line cut like a heading', TEXT + heading(0x2004, 'c_li a')],
])('a log with %s reads like a clean one', (_, content) => {
  const trace = open(fileOf(content));
  expect(trace.format).toBe('gem5 Exec');
  expect(linesOf(trace)).toEqual(RECORDS);
});

describe('a faulting instruction counts once', () => {
  const handler = [plain(0x9000, 'addi t0, t0, 1'), plain(0x9004, 'sret', 'No_OpClass : ')];
  const pcsOf = (lines) => read(lines).map((line) => line.split(' ')[0]);

  test('when it is retried at once, marked or not', () => {
    expect(read([RUN[0], STORE, ...RUN.slice(1)])).toEqual(RECORDS);
    expect(read([RUN[0], `${STORE} FAULTING`, ...RUN.slice(1)])).toEqual(RECORDS);
  });

  test('when it is retried after a handler', () => {
    expect(pcsOf([RUN[0], STORE, ...handler, STORE])).toEqual(['0x1000', '0x9000', '0x9004', '0x1002']);
  });

  test('but one before an interrupt stays, and so does a jump to itself', () => {
    expect(pcsOf([STORE, ...handler, RUN[2]])).toEqual(['0x1002', '0x9000', '0x9004', '0x1006']);
    expect(pcsOf(Array(3).fill(plain(0x1000, 'c_j 0')))).toHaveLength(3);
  });

  test('when only one of its micro-ops is retried', () => {
    const second = micro(0x1000, 1, '  strxi_uop   x2, [x3, #8]', access('MemWrite', 0x1000));
    const lines = [
      heading(0x1000, 'stp'),
      micro(0x1000, 0, '  strxi_uop   x1, [x3]', access('MemWrite', 0xff8)),
    ];
    expect(read([...lines, second, second])).toHaveLength(2);
  });
});

test('a log that lacks addresses, micro-ops or instructions names the flag', () => {
  expect(refusalOf(fileOf(TEXT.replace(' A=0x8000', '')))).toContain('ExecEffAddr');
  expect(refusalOf(logOf([heading(0x1000, 'push rax'), heading(0x1001, 'pop rbx')]))).toContain('ExecMicro');
  expect(refusalOf(logOf(['      0: system.cpu.icache: miss']))).toContain('--debug-flags=Exec');
});

test('a log of another instruction set is refused', () => {
  expect(refusalOf(logOf([plain(0x1000, '  mov   r5, #84')]))).toContain('32-bit ARM');
  expect(refusalOf(logOf([plain(0x1000, 'or %g0, 0x1, %o0')]))).toContain('instruction set');
});

test('CPUs and threads are picked by name or number, and never merged', () => {
  const lines = [
    plain(0x1000, 'c_li a0, 1', undefined, 'board.cores0.core'),
    plain(0x2000, 'c_li a1, 1', undefined, 'board.cores1.core'),
  ];
  expect(refusalOf(logOf(lines))).toContain('(board.cores0.core, board.cores1.core); pick one with --cpu');
  for (const cpu of ['1', 'board.cores1.core', 'cores1.core'])
    expect(read(lines, { cpu })).toEqual(['0x2000 alu r11 length 2']);
  expect(() => read(lines, { cpu: 'core' })).toThrow('more than one CPU');
  const threads = [RUN[0], RUN[2].replace('T0', 'T1')];
  expect(refusalOf(logOf(threads))).toContain('(system.cpu, system.cpu:T1)');
  expect(read(threads, { cpu: 'system.cpu' })).toEqual([RECORDS[0]]);
});

/** Instructions of four bytes each, one after the other. A case is the text, the records, and perhaps the tail. */
function expectOperations(cases) {
  let pc = 0x1000;
  const lines = cases.map(([text, , tail]) =>
    plain((pc += text.startsWith('c_') ? 2 : 4) - (text.startsWith('c_') ? 2 : 4), text, tail),
  );
  expect(operationsOf(lines).map((line) => line.replace(/ -> 0x\w+/, ''))).toEqual(
    cases.flatMap(([, records]) => records),
  );
}

test('RISC-V text gives the registers that the bits would', () => {
  expectOperations([
    ['c_add a4, a2', 'alu r14 <- r14, r12'],
    ['c_mv a5, a0', 'alu r15 <- r10'],
    ['c_addi4spn a2, sp, 8', 'alu r12 <- r2'],
    ['c_lui a3, 1', 'alu r13'],
    ['c_fsdsp fs0, 8(sp)', 'store [0x10]:8 via r2 <- r40 = 0', access('FloatMemWrite', 0x10)],
    ['lhu a2, 54(a4)', 'load r12 <- [0x10]:2 via r14 = 5', access('MemRead', 0x10, 5n)],
    ['sub s1, ft0, s9', 'alu r9 <- r25'],
    ['fcvt_d_w ft0, ft0', 'fadd r32'],
    ['fmadd_d fa0, fa1, fa2, ft0', 'fmadd r42 <- r43, r44, r32'],
    ['divu a3, s1, s8', 'div r13 <- r9, r24'],
    ['c_jalr a5', 'call r15 writes r1'],
    ['jalr zero, 0(a5)', 'jump r15'],
    ['c_bnez a3, -4', 'branch r13 not taken'],
    ['amoadd_w[l] a0, a1, (a5)', 'atomic r10 <- [0x10]:4 via r15 <- r11', access('MemRead', 0x10)],
    ['mul16 a5, a5, a4', 'mul r15 <- r15, r14', 'IntMult : '],
  ]);
});

test('AArch64 text gives flags, pairs and sizes', () => {
  expectOperations([
    ['  subs   w0, #5', 'alu r64 <- r0'],
    ['  subs   x0, x1, x2, LSL #2', 'alu r0, r64 <- r1, r2'],
    ['  b.ne   <d1+8>', 'branch r64 not taken'],
    ['  csel   x0, x1, xzr, eq', 'alu r0 <- r1, r64'],
    ['  ldrb   w0, [w1, #1]', 'load r0 <- [0x11]:1 via r1 = 3', access('MemRead', 0x11, 3n)],
    ['  ldr   x0, [x1]', 'load r0 <- [0x10]:4 via r1 = 3', access('MemRead', 0x10, 3n)],
    ['  ldr   x0, [x1]', 'load r0 <- [0x10]:8 via r1 = 0x100000000', access('MemRead', 0x10, 1n << 32n)],
    [
      '  ldp_uop   x1, x2, [x1]',
      ['load r2 <- [0x18]:8 via r1', '+ load r1 <- [0x10]:8 via r1'],
      access('MemRead', 0x10),
    ],
    ['  stlxr   x1, x2, [x3]', 'store [0x10]:4 via r3 <- r1 writes r2', access('MemWrite', 0x10)],
    ['  fmadd   f0, f1, f2, f3', 'fmadd r32 <- r33, r34, r35', 'FloatMultAcc : '],
    ['  bl   <main>', 'call writes r30'],
    ['  ret   ', 'return r30'],
  ]);
});

describe('x86', () => {
  const branch = (pc, displacement) => [
    heading(pc, `jnz\t${displacement}`),
    micro(pc, 0, '  JNZ_I : rdip   t1, %ctrl153, '),
    micro(pc, 1, `  JNZ_I : limm   t2, ${displacement}`),
    micro(pc, 2, '  JNZ_I : wrip   t1, t2'),
  ];
  const compare = (pc) => [heading(pc, 'cmp\trax, rbx'), micro(pc, 0, '  CMP_R_R : sub   t0d, eax, ebx')];

  test('a macro-op is one instruction, whose flags come from its name', () => {
    const trace = open(logOf([...compare(0x1000), ...branch(0x1002, '0x10'), ...compare(0x1014)]));
    expect(settingsOf(trace)).toContain('pcShift=0');
    expect(linesOf(trace)).toEqual([
      '0x1000 alu r16 <- r0, r3 length 2',
      '0x1002 alu r113 length 2',
      '+ alu r114',
      '+ branch r113, r114, r16 -> 0x1014 taken',
      '0x1014 alu r16 <- r0, r3',
    ]);
  });

  test.each([
    ['0x4', 6, ' taken'],
    ['0x4', 2, 'not taken'],
    ['0x200', 6, 'not taken'],
    ['0x200', 0x206, '0x1206 taken'],
    ['0xfffffffffffffff0', -14, '0xff2 taken'],
  ])('a branch by %s that is followed %i bytes on is "%s"', (displacement, distance, outcome) => {
    const record = read([...branch(0x1000, displacement), ...compare(0x1000 + distance)])[2];
    expect(record).toContain(outcome);
    expect(record.includes('not')).toBe(outcome.includes('not'));
  });

  test('a fault that enters its handler through microcode counts once', () => {
    const load = [
      heading(0x1000, 'mov'),
      micro(0x1000, 0, '  MOV_R_M : ld   rax, DS:[rbx]', access('MemRead', 8)),
    ];
    const entry = micro(0x1000, 32768, '  Microcode_ROM : wrip   t0, t9');
    const leave = [heading(0x9000, 'iret'), micro(0x9000, 0, '  IRET_PROT : wrip   t0, t1')];
    expect(operationsOf([...load, entry, ...leave, ...load])).toEqual([
      'alu <- r113 serial',
      'load r0 <- [0x8]:8 via r3 = 0',
    ]);
  });

  test('a long string operation keeps every access', () => {
    const stores = Array.from({ length: 200 }, (_, index) => [
      micro(0x1000, 3, '  STOS_E_M : st   eax, ES:[rdi]', access('MemWrite', 4 * index)),
      micro(0x1000, 4, '  STOS_E_M : add   rdi, rdi, t3'),
    ]);
    const path = logOf([heading(0x1000, 'stos'), ...stores.flat(), ...compare(0x1002)]);
    expect(linesOf(open(path)).filter((line) => line.includes(':4 via r7 <- r0'))).toHaveLength(200);
    expect(countsOf(open(path)).instructions).toBeLessThan(10);
  });
});

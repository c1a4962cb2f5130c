import { expect, test } from 'vitest';
import { disassemble } from '../../src/riscv/disassemble';
import { instructionsAround } from '../../src/riscv/listing';
import { Symbols } from '../../src/riscv/symbols';
import { START, elfOf, example, symbol } from './example-programs';

test.each([
  [0x7131, 'addi sp,sp,-192'],
  [0xf922, 'sd s0,176(sp)'],
  [0x84a2, 'mv s1,s0'],
  [0x8082, 'ret'],
  [0x2781, 'sext.w a5,a5'],
  [0x070a, 'slli a4,a4,0x2'],
  [0x0006c417, 'auipc s0,0x6c'],
  [0x1ce426af, 'sc.w.aq a3,a4,(s0)'],
  [0x0f50000f, 'fence iorw,ow'],
  [0xc2051553, 'fcvt.w.d a0,fa0,rtz'],
  [0x00302573, 'frcsr a0'],
  [0xfafd, 'bnez a3,0xff6'],
  [0xffffffff, '.4byte 0xffffffff'],
])('%i is %s', (bits, text) => {
  expect(disassemble(bits, START)).toEqual({ text, length: bits > 0xffff || (bits & 3) === 3 ? 4 : 2 });
});

test('a target is named by its symbol', () => {
  const symbols = new Symbols(elfOf([], { symbols: [symbol('f', START, 32)] }));
  expect(disassemble(0xfafd, START + 10, symbols).text).toBe('bnez a3,0x1000 <f>');
  expect(disassemble(0xfafd, START + 12, symbols).text).toBe('bnez a3,0x1002 <f+0x2>');
});

test('any window is a slice of the whole listing, padding included', () => {
  const elf = example('stack-machine');
  const whole = instructionsAround(elf, elf.code[0].address, -30, 300);
  expect([whole[29].bits, whole[30].symbol, whole[299].bits]).toEqual([undefined, 'main', undefined]);
  for (let index = 20; index < 280; index++)
    for (const offset of [-20, -3, 0, 5])
      expect(instructionsAround(elf, whole[index].address, offset, 8)).toEqual(
        whole.slice(index + offset, index + offset + 8),
      );
});

test('going back finds the starts where each second half looks like a first half', () => {
  const elf = elfOf(Array(10).fill(0x00030013));
  const addresses = instructionsAround(elf, START + 36, -2, 3).map(({ address }) => address - START);
  expect(addresses).toEqual([28, 32, 36]);
});

test('data before a function does not swallow its first instruction', () => {
  const elf = elfOf([0x80820003], { symbols: [symbol('f', START + 2, 2)] });
  expect(instructionsAround(elf, START, 0, 2)[1]).toMatchObject({ symbol: 'f', text: 'ret' });
});

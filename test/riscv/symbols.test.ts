import { expect, test } from 'vitest';
import { isNameOf, shortName } from '../../src/riscv/symbol-names';
import { Symbols } from '../../src/riscv/symbols';
import { START, elfOf, example, symbol } from './example-programs';

const NOPS = Array(32).fill(0x0001);
const symbolsOf = (...symbols) => new Symbols(elfOf(NOPS, { symbols }));

test('functions and variables hold their addresses, and only code has entries', () => {
  const elf = example('histogram');
  const symbols = new Symbols(elf);
  const bins = elf.symbols.find(({ name }) => name === 'bins');
  expect(symbols.at(elf.entry + 4)).toEqual({ name: '_start', offset: 4 });
  expect(symbols.at(bins.address + 8)).toEqual({ name: 'bins', offset: 8 });
  expect(symbols.at(0)).toBeUndefined();
  expect(symbols.addressesOf('_start')).toEqual([elf.entry]);
  expect(symbols.names().sort()).toEqual(['_start', 'main', 'next_random', 'print']);
});

test('a label reaches to the end of the code, but does not hide the function around it', () => {
  const symbols = symbolsOf(symbol('f', START, 8), symbol('loop', START + 2), symbol('tail', START + 16));
  const names = [4, 8, 62, 64].map((offset) => symbols.at(START + offset)?.name);
  expect(names).toEqual(['f', undefined, 'tail', undefined]);
  expect(symbols.addressesOf('loop')).toEqual([START + 2]);
});

test('of several names for one function, the plain one is shown', () => {
  const symbols = symbolsOf(...['_IO_printf', 'printf', '__printf'].map((name) => symbol(name, START, 8)));
  expect(symbols.at(START).name).toBe('printf');
});

test("a compiler's copy of a function counts as the function, and its cold piece does not", () => {
  const names = ['f', 'f.constprop.0', 'f.isra.0.part.1', 'f.cold', 'off'];
  const symbols = symbolsOf(...names.map((name, index) => symbol(name, START + 2 * index, 2)));
  expect(symbols.addressesOf('f')).toEqual([START, START + 2, START + 4]);
  expect(symbols.addressesOf('f.constprop.0')).toEqual([START + 2]);
});

test.each([
  ['_ZNK6shapes3Box4areaEi', ['shapes::Box::area', 'Box::area', 'area(int)', 'area']],
  ['_Z5twiceIiET_S0_', ['twice<int>(int)', 'twice']],
  ['_RINvNtCs6GmmlP4bgsG_1r4ring4pickyEB4_', ['r::ring::pick::<u64>', 'ring::pick', 'pick']],
  ['_ZL4stepPc.isra.0', ['step']],
  ['_ZN3app4walk17h0123456789abcdefE.llvm.42', ['app::walk', 'walk']],
  [
    '_ZN48_$LT$app..Ring$u20$as$u20$core..fmt..Display$GT$3fmt17h0123456789abcdefE',
    ['<app::Ring as core::fmt::Display>::fmt', 'Ring::fmt', 'fmt'],
  ],
])('%s is found by its readable names', (linked, names) => {
  const symbols = symbolsOf(symbol(linked, START, 2));
  for (const name of [linked, symbols.at(START).name, ...symbols.names(), ...names])
    expect(symbols.addressesOf(name), name).toEqual([START]);
  expect(symbols.addressesOf(names.at(-1).slice(1))).toEqual([]);
});

test.each([
  ['ns::Stack<std::pair<int, int> >::push(int const&) const', 'ns::Stack::push', 'push(int const &)'],
  ['(anonymous namespace)::run(void (*)(int))', '(anonymous namespace)::run', 'run'],
  ['Set<int>::operator<(Set<int> const&)', 'Set::operator<', 'Set<int>::operator<'],
  ['Hash::operator()(int)', 'Hash::operator()', 'operator()'],
  ['core::mem::swap::<u8>', 'core::mem::swap', 'swap'],
])('%s is typed as %s or %s', (name, short, other) => {
  expect(shortName(name)).toBe(short);
  expect([short, other, 'int'].map((typed) => isNameOf(typed, name))).toEqual([true, true, false]);
});

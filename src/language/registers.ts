import { Register } from '../trace/record';

/** What `x0` and `zero` stand for: nothing depends on them, so they leave a register list. */
export const NO_REGISTER = -1;

const FIRST_FLOATING_POINT = 32;

const series = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);

const OWN_NAMES = [
  ...series('r', 0, Register.FirstTemporary - 1),
  ...series('tmp', 0, Register.Count - Register.FirstTemporary - 1),
];

/** The RISC-V calling convention's names, in the order of x0 to x31 and f0 to f31. */
const ABI_NAMES = [
  ['zero', 'ra', 'sp', 'gp', 'tp'],
  [series('t', 0, 2), series('s', 0, 1), series('a', 0, 7), series('s', 2, 11), series('t', 3, 6)],
  [series('ft', 0, 7), series('fs', 0, 1), series('fa', 0, 7), series('fs', 2, 11), series('ft', 8, 11)],
].flat(2);

const numbered = (names: string[], first = 0): [string, number][] =>
  names.map((name, index) => [name, first + index]);

/** Every register name, in lower case. */
export const REGISTERS: ReadonlyMap<string, number> = new Map([
  ...numbered(OWN_NAMES),
  ...numbered(ABI_NAMES),
  ...numbered(series('x', 0, 31)),
  ...numbered(series('f', 0, 31), FIRST_FLOATING_POINT),
  ['fp', ABI_NAMES.indexOf('s0')],
  ['x0', NO_REGISTER],
  ['zero', NO_REGISTER],
]);

export const registerName = (register: number): string => OWN_NAMES[register];

/** Instructions as text, spelled as GNU objdump spells them. */
import { type Instruction, type Operand, decode, instructionLength } from './decode';
import { pseudoInstruction } from './pseudo-instructions';
import type { Symbols } from './symbols';

const series = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);

/** The ABI's names for x0 to x31. */
export const INTEGER_NAMES: readonly string[] = [
  ['zero', 'ra', 'sp', 'gp', 'tp'],
  series('t', 0, 2),
  series('s', 0, 1),
  series('a', 0, 7),
  series('s', 2, 11),
  series('t', 3, 6),
].flat();

/** The ABI's names for f0 to f31. */
export const FLOAT_NAMES: readonly string[] = [
  series('ft', 0, 7),
  series('fs', 0, 1),
  series('fa', 0, 7),
  series('fs', 2, 11),
  series('ft', 8, 11),
].flat();

/** Those that a user program can reach. */
const CSR_NAMES: Record<number, string> = {
  0x001: 'fflags',
  0x002: 'frm',
  0x003: 'fcsr',
  0xc00: 'cycle',
  0xc01: 'time',
  0xc02: 'instret',
};

const ROUNDING_MODES = ['rne', 'rtz', 'rdn', 'rup', 'rmm'];
const ATOMIC_ORDERS = ['', '.rl', '.aq', '.aqrl'];
/** These never round, and assemblers leave their mode at 0. */
const EXACT_CONVERSIONS = ['fcvt.d.s', 'fcvt.d.w', 'fcvt.d.wu'];

const hex = (value: number): string => `0x${value.toString(16)}`;
const fenceSet = (bits: number): string => [...'iorw'].filter((_, at) => bits & (8 >> at)).join('') || '0';

/** One space follows the mnemonic, and addresses start with 0x. What is no instruction appears as data. */
export function disassemble(
  bits: number,
  pc: number,
  symbols?: Pick<Symbols, 'at'>,
): { text: string; length: 2 | 4 } {
  const length = instructionLength(bits);
  const own = length === 2 ? bits & 0xffff : bits >>> 0;
  const instruction = decode(own, 64);
  if (!instruction) return { text: own === 0 ? 'unimp' : `.${length}byte ${hex(own)}`, length };
  const { mnemonic, operands } = pseudoInstruction(instruction) ?? instruction;
  const order = operands.includes('atomicAddress') ? ATOMIC_ORDERS[(own >> 25) & 3] : '';
  const list = operands.map((operand) => spell(operand, instruction, pc, symbols)).filter(Boolean);
  return { text: `${mnemonic}${order} ${list.join(',')}`.trimEnd(), length };
}

function spell(
  operand: Operand,
  instruction: Instruction,
  pc: number,
  symbols?: Pick<Symbols, 'at'>,
): string {
  const { mnemonic, immediate, rs1, csr, rounding } = instruction;
  switch (operand) {
    case 'rd':
    case 'rs1':
    case 'rs2':
      return INTEGER_NAMES[instruction[operand]];
    case 'fd':
      return FLOAT_NAMES[instruction.rd];
    case 'fs1':
      return FLOAT_NAMES[rs1];
    case 'fs2':
      return FLOAT_NAMES[instruction.rs2];
    case 'fs3':
      return FLOAT_NAMES[instruction.rs3];
    case 'immediate':
    case 'csrImmediate':
      return String(immediate);
    case 'shift':
    case 'wordShift':
      return hex(immediate);
    case 'upper':
      return hex(immediate >>> 12);
    case 'loadAddress':
    case 'storeAddress':
      return `${immediate}(${INTEGER_NAMES[rs1]})`;
    case 'atomicAddress':
      return `(${INTEGER_NAMES[rs1]})`;
    case 'branchTarget':
    case 'jumpTarget':
      return spellTarget(pc + immediate, symbols);
    case 'csr':
      return CSR_NAMES[csr] ?? hex(csr);
    case 'rounding':
      return rounding === 0 && EXACT_CONVERSIONS.includes(mnemonic) ? '' : (ROUNDING_MODES[rounding] ?? '');
    case 'ordering':
      return `${fenceSet(immediate >> 4)},${fenceSet(immediate)}`;
    case 'reserved':
      return '';
  }
}

function spellTarget(address: number, symbols?: Pick<Symbols, 'at'>): string {
  const number = `0x${BigInt.asUintN(64, BigInt(address)).toString(16)}`;
  const symbol = symbols?.at(address);
  return symbol ? `${number} <${symbol.name}${symbol.offset ? `+${hex(symbol.offset)}` : ''}>` : number;
}

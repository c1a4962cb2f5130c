/** A RISC-V instruction from gem5's disassembly, which has no bits and no pseudo-instructions. */
import { REGISTERS } from '../../../language/registers';
import { FIRST_FLOAT_REGISTER, type Instruction, type Operand } from '../../../riscv/decode';
import { ENCODINGS, type Encoding } from '../../../riscv/encodings';
import { Kind } from '../../../trace/record';
import { type Operation, type Template, operationOf } from '../step';
import { FIRST_VECTOR_REGISTER, UNKNOWN_RISCV, VECTOR_RISCV, describeDecoded } from './riscv-word';

const BY_MNEMONIC = new Map(ENCODINGS.map((encoding) => [encoding.mnemonic, encoding]));
const RETURN_ADDRESS = 1;

type Field = 'rd' | 'rs1' | 'rs2' | 'rs3';
const FIELDS: Partial<Record<Operand, Field>> = {
  rd: 'rd',
  fd: 'rd',
  rs1: 'rs1',
  fs1: 'rs1',
  loadAddress: 'rs1',
  storeAddress: 'rs1',
  atomicAddress: 'rs1',
  rs2: 'rs2',
  fs2: 'rs2',
  fs3: 'rs3',
};

/** Compressed instructions that are not their expansion with the first register given once. */
const EXPANSIONS: Partial<Record<string, (registers: number[]) => [string, number[]]>> = {
  li: ([rd]) => ['addi', [rd, 0]],
  mv: ([rd, source]) => ['add', [rd, 0, source]],
  nop: () => ['addi', [0, 0]],
  addi4spn: ([rd]) => ['addi', [rd, 2]],
  addi16sp: () => ['addi', [2, 2]],
  j: () => ['jal', [0]],
  jal: () => ['jal', [RETURN_ADDRESS]],
  jr: (registers) => ['jalr', [0, ...registers.slice(-1)]],
  jalr: (registers) => ['jalr', [RETURN_ADDRESS, ...registers.slice(-1)]],
  beqz: ([source]) => ['beq', [source, 0]],
  bnez: ([source]) => ['bne', [source, 0]],
  not: ([rd]) => ['xori', [rd, rd]],
};

export const looksLikeRiscv = (text: string): boolean =>
  /^c_|^[a-z][\w.]* (?:zero|ra|[gt]p|f?[ast]\d+), (?![xw]\d|#)|^ecall/.test(text);

function registerOf(name: string): number[] {
  if (/^v\d+$/.test(name)) return [FIRST_VECTOR_REGISTER + (Number(name.slice(1)) & 31)];
  const register = REGISTERS.get(name);
  return register === undefined ? [] : [Math.max(register, 0)];
}

/** `stated` is what the line's class says, which serves for an unknown mnemonic. */
export function describeRiscvText(text: string, stated: Pick<Operation, 'kind' | 'flags'>): Template {
  // The fence within an atomic instruction starts with that instruction's bits.
  const [printed = '', ...operands] = text.replace(/^0x\w+ /, '').split(/[\s,()]+/);
  const length = /^cm?[_.]/.test(printed) ? 2 : 4;
  // An older gem5 gives an AMO a second micro-op for its store.
  if (printed.endsWith('[s]')) return { operations: [], length };
  let mnemonic = printed
    .replace(/^c[_.]|\[l\]$/g, '')
    .replaceAll('_', '.')
    .replace(/\.(?:aq|rl|aqrl)$/, '');
  let registers = operands.flatMap(registerOf);
  if (length === 2)
    [mnemonic, registers] = EXPANSIONS[mnemonic]?.(registers) ?? [mnemonic.replace(/sp$/, ''), registers];

  const encoding = BY_MNEMONIC.get(mnemonic);
  if (encoding) return describeDecoded(instructionOf(encoding, registers, length));
  const warning = mnemonic.startsWith('v') ? VECTOR_RISCV : UNKNOWN_RISCV;
  return { operations: [guess(mnemonic, registers, stated)], length, warning };
}

function instructionOf(encoding: Encoding, registers: number[], length: 2 | 4): Instruction {
  const { mnemonic, operands } = encoding;
  const named = operands.filter((operand) => FIELDS[operand]);
  if (length === 2 && encoding.size === 0 && registers.length < named.length) registers.unshift(registers[0]);
  const fields = { rd: 0, rs1: 0, rs2: 0, rs3: 0 };
  const given = named.slice(0, registers.length);
  // The base is printed last, whatever is left out before it.
  if (named.at(-1)?.endsWith('Address') && given.length > 0)
    given[given.length - 1] = named[named.length - 1];
  given.forEach((operand, index) => {
    // Some versions print x0 as ft0, which this turns back.
    fields[FIELDS[operand]!] = (registers[index] ?? 0) % FIRST_FLOAT_REGISTER;
  });
  const blank = { bits: 0, immediate: 0, csr: 0, rounding: 0 };
  return { ...blank, ...fields, mnemonic, operands: given, length, encoding };
}

const SIZE_LETTERS: Partial<Record<string, number>> = { b: 1, h: 2, w: 4, d: 8, q: 16 };

function guess(
  mnemonic: string,
  printed: number[],
  { kind, flags }: Pick<Operation, 'kind' | 'flags'>,
): Operation {
  const usesFloats = /^[fv]/.test(mnemonic);
  const live = (registers: number[]): number[] =>
    registers.filter((register) => register !== 0 && (usesFloats || register !== FIRST_FLOAT_REGISTER));
  const [first, rest] = [live(printed.slice(0, 1)), live(printed.slice(1))];
  if (kind !== Kind.Load && kind !== Kind.Store)
    return operationOf(kind, { flags, destinations: first, dataSources: rest });
  const elementBits = /ei?(8|16|32|64)/.exec(mnemonic)?.[1];
  const size = elementBits
    ? Number(elementBits) / 8
    : (SIZE_LETTERS[/(.)u?$/.exec(mnemonic)?.[1] ?? ''] ?? 1);
  return kind === Kind.Load
    ? operationOf(kind, { size, addressSources: rest, destinations: first })
    : operationOf(kind, { size, addressSources: rest, dataSources: first });
}

import type { Instruction, Operand } from './decode';

type Fields = Partial<Pick<Instruction, 'rd' | 'rs1' | 'rs2' | 'immediate' | 'csr' | 'length'>>;
type Rule = [
  when: Fields | ((instruction: Instruction) => boolean),
  mnemonic: string,
  ...operands: Operand[],
];

const RA = 1;

const enum Csr {
  Flags = 1,
  Rounding = 2,
  FloatStatus = 3,
  Cycle = 0xc00,
  Time = 0xc01,
  Retired = 0xc02,
}

const signInjection = (name: string, pseudo: string): [string, Rule[]][] =>
  ['s', 'd'].map((f) => [`${name}.${f}`, [[({ rs1, rs2 }) => rs1 === rs2, `${pseudo}.${f}`, 'fd', 'fs1']]]);

const swap = (csr: Csr, pseudo: string): Rule[] => [
  [{ csr, rd: 0 }, pseudo, 'rs1'],
  [{ csr }, pseudo, 'rd', 'rs1'],
];

/** By the real mnemonic. The first rule that fits wins. */
const RULES: Partial<Record<string, Rule[]>> = {
  addi: [
    [{ rd: 0, rs1: 0, immediate: 0 }, 'nop'],
    [{ rs1: 0 }, 'li', 'rd', 'immediate'],
    [{ immediate: 0 }, 'mv', 'rd', 'rs1'],
  ],
  add: [[{ rs1: 0, length: 2 }, 'mv', 'rd', 'rs2']],
  addiw: [[{ immediate: 0 }, 'sext.w', 'rd', 'rs1']],
  'add.uw': [[{ rs2: 0 }, 'zext.w', 'rd', 'rs1']],
  andi: [[{ immediate: 255 }, 'zext.b', 'rd', 'rs1']],
  xori: [[{ immediate: -1 }, 'not', 'rd', 'rs1']],
  sub: [[{ rs1: 0 }, 'neg', 'rd', 'rs2']],
  subw: [[{ rs1: 0 }, 'negw', 'rd', 'rs2']],
  sltiu: [[{ immediate: 1 }, 'seqz', 'rd', 'rs1']],
  sltu: [[{ rs1: 0 }, 'snez', 'rd', 'rs2']],
  slt: [
    [{ rs2: 0 }, 'sltz', 'rd', 'rs1'],
    [{ rs1: 0 }, 'sgtz', 'rd', 'rs2'],
  ],
  beq: [[{ rs2: 0 }, 'beqz', 'rs1', 'branchTarget']],
  bne: [[{ rs2: 0 }, 'bnez', 'rs1', 'branchTarget']],
  blt: [
    [{ rs2: 0 }, 'bltz', 'rs1', 'branchTarget'],
    [{ rs1: 0 }, 'bgtz', 'rs2', 'branchTarget'],
  ],
  bge: [
    [{ rs1: 0 }, 'blez', 'rs2', 'branchTarget'],
    [{ rs2: 0 }, 'bgez', 'rs1', 'branchTarget'],
  ],
  jal: [
    [{ rd: 0 }, 'j', 'jumpTarget'],
    [{ rd: RA }, 'jal', 'jumpTarget'],
  ],
  jalr: [
    [{ rd: 0, rs1: RA, immediate: 0 }, 'ret'],
    [{ rd: 0, immediate: 0 }, 'jr', 'rs1'],
    [{ rd: 0 }, 'jr', 'loadAddress'],
    [{ rd: RA, immediate: 0 }, 'jalr', 'rs1'],
    [{ rd: RA }, 'jalr', 'loadAddress'],
    [{ immediate: 0 }, 'jalr', 'rd', 'rs1'],
  ],
  fence: [
    [{ immediate: 0x0ff }, 'fence'],
    [{ immediate: 0x833 }, 'fence.tso'],
    [{ immediate: 0x010 }, 'pause'],
  ],
  'sfence.vma': [
    [{ rs1: 0, rs2: 0 }, 'sfence.vma'],
    [{ rs2: 0 }, 'sfence.vma', 'rs1'],
  ],
  csrrs: [
    [{ rs1: 0, csr: Csr.Flags }, 'frflags', 'rd'],
    [{ rs1: 0, csr: Csr.Rounding }, 'frrm', 'rd'],
    [{ rs1: 0, csr: Csr.FloatStatus }, 'frcsr', 'rd'],
    [{ rs1: 0, csr: Csr.Cycle }, 'rdcycle', 'rd'],
    [{ rs1: 0, csr: Csr.Time }, 'rdtime', 'rd'],
    [{ rs1: 0, csr: Csr.Retired }, 'rdinstret', 'rd'],
    [{ rs1: 0 }, 'csrr', 'rd', 'csr'],
    [{ rd: 0 }, 'csrs', 'csr', 'rs1'],
  ],
  csrrw: [
    [{ rd: 0, rs1: 0, csr: Csr.Cycle }, 'unimp'],
    ...swap(Csr.Flags, 'fsflags'),
    ...swap(Csr.Rounding, 'fsrm'),
    ...swap(Csr.FloatStatus, 'fscsr'),
    [{ rd: 0 }, 'csrw', 'csr', 'rs1'],
  ],
  csrrc: [[{ rd: 0 }, 'csrc', 'csr', 'rs1']],
  csrrwi: [
    [{ csr: Csr.Flags }, 'fsflagsi', 'rd', 'csrImmediate'],
    [{ csr: Csr.Rounding }, 'fsrmi', 'rd', 'csrImmediate'],
    [{ rd: 0 }, 'csrwi', 'csr', 'csrImmediate'],
  ],
  csrrsi: [[{ rd: 0 }, 'csrsi', 'csr', 'csrImmediate']],
  csrrci: [[{ rd: 0 }, 'csrci', 'csr', 'csrImmediate']],
  ...Object.fromEntries([
    ...signInjection('fsgnj', 'fmv'),
    ...signInjection('fsgnjn', 'fneg'),
    ...signInjection('fsgnjx', 'fabs'),
  ]),
};

/** The assembler's shorthand for the instruction, if it has one. */
export function pseudoInstruction(
  instruction: Instruction,
): Pick<Instruction, 'mnemonic' | 'operands'> | undefined {
  const rule = RULES[instruction.mnemonic]?.find(([when]) =>
    typeof when === 'function'
      ? when(instruction)
      : Object.entries(when).every(([field, value]) => instruction[field as keyof Fields] === value),
  );
  if (!rule) return undefined;
  const [, mnemonic, ...operands] = rule;
  return { mnemonic, operands };
}

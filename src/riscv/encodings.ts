import { Flag, Kind } from '../trace/record';
import { Opcode } from './opcode';

/** The bits of an instruction that each operand takes. All the others are fixed. */
const OPERAND_BITS = {
  rd: 0x00000f80,
  rs1: 0x000f8000,
  rs2: 0x01f00000,
  fd: 0x00000f80,
  fs1: 0x000f8000,
  fs2: 0x01f00000,
  fs3: 0xf8000000,
  immediate: 0xfff00000,
  shift: 0x03f00000,
  wordShift: 0x01f00000,
  upper: 0xfffff000,
  /** `immediate(rs1)` of a load or `jalr`. */
  loadAddress: 0xffff8000,
  /** `immediate(rs1)` of a store. */
  storeAddress: 0xfe0f8f80,
  /** `(rs1)`, with the acquire and release bits. */
  atomicAddress: 0x060f8000,
  branchTarget: 0xfe000f80,
  jumpTarget: 0xfffff000,
  csr: 0xfff00000,
  /** Five bits in the place of `rs1`. */
  csrImmediate: 0x000f8000,
  rounding: 0x00007000,
  /** A fence's mode and its two sets, and the fields that it reserves. */
  ordering: 0xffff8f80,
  /** The fields that `fence.i` reserves; nothing is printed for them. */
  reserved: 0xffff8f80,
} as const;

export type Operand = keyof typeof OPERAND_BITS;

interface Traits {
  readonly kind: Kind;
  readonly flags: number;
  /** Bytes accessed; for a floating-point operation, the bytes of its format. */
  readonly size: number;
  /** The only register width that has the instruction, if just one does. */
  readonly xlen?: 32 | 64;
}

/** For each register field, the record's number of register 0 in the file that it names, or `UNUSED`. */
export type RegisterFiles = Readonly<Record<'rd' | 'rs1' | 'rs2' | 'rs3', number>>;
export const UNUSED = -1;
export const FIRST_FLOAT_REGISTER = 32;

export interface Encoding extends Traits {
  readonly mnemonic: string;
  readonly opcode: Opcode;
  /** In the order of the assembly language. */
  readonly operands: readonly Operand[];
  readonly match: number;
  readonly mask: number;
  // The rest follows from the operands. Worked out here, it keeps decoding short, which a program's start-up needs.
  readonly files: RegisterFiles;
  /** The operand that holds the immediate. */
  readonly constant: Operand | undefined;
  readonly hasCsr: boolean;
  readonly hasRounding: boolean;
}

const WITHOUT_IMMEDIATE = /^(r[ds]|f[ds]|atomicAddress|csr$|rounding|reserved)/;

export function filesOf(operands: readonly Operand[]): RegisterFiles {
  const file = (float: Operand, ...integer: Operand[]): number => {
    if (operands.includes(float)) return FIRST_FLOAT_REGISTER;
    return integer.some((operand) => operands.includes(operand)) ? 0 : UNUSED;
  };
  return {
    rd: file('fd', 'rd'),
    rs1: file('fs1', 'rs1', 'loadAddress', 'storeAddress', 'atomicAddress'),
    rs2: file('fs2', 'rs2'),
    rs3: file('fs3'),
  };
}

type Row = readonly [mnemonic: string, opcode: Opcode, match: number, traits?: Partial<Traits>];

function group(operands: readonly Operand[], shared: Partial<Traits>, rows: readonly Row[]): Encoding[] {
  const mask = ~operands.reduce((taken, operand) => taken | OPERAND_BITS[operand], 0);
  const files = filesOf(operands);
  const constant = operands.find((operand) => !WITHOUT_IMMEDIATE.test(operand));
  const [hasCsr, hasRounding] = [operands.includes('csr'), operands.includes('rounding')];
  return rows.map(([mnemonic, opcode, bits, traits]) => {
    const { kind = Kind.Alu, flags = 0, size = 0, xlen } = { ...shared, ...traits };
    const match = bits | 0;
    return {
      mnemonic,
      opcode,
      operands,
      match,
      mask,
      kind,
      flags,
      size,
      xlen,
      files,
      constant,
      hasCsr,
      hasRounding,
    };
  });
}

const RV32 = { xlen: 32 } as const;
const RV64 = { xlen: 64 } as const;
const MULTIPLY = { kind: Kind.Mul };
const DIVIDE = { kind: Kind.Div };
const SERIAL = { flags: Flag.Serial };
const VARIANT = { flags: Flag.Variant };

const control = (): Encoding[] => [
  ...group(['rd', 'jumpTarget'], { kind: Kind.Jump }, [['jal', Opcode.Jal, 0x6f]]),
  ...group(['rd', 'loadAddress'], { kind: Kind.Jump }, [['jalr', Opcode.Jalr, 0x67]]),
  ...group(['rs1', 'rs2', 'branchTarget'], { kind: Kind.Branch }, [
    ['beq', Opcode.Beq, 0x0063],
    ['bne', Opcode.Bne, 0x1063],
    ['blt', Opcode.Blt, 0x4063],
    ['bge', Opcode.Bge, 0x5063],
    ['bltu', Opcode.Bltu, 0x6063],
    ['bgeu', Opcode.Bgeu, 0x7063],
  ]),
];

const accesses = (): Encoding[] => [
  ...group(['rd', 'loadAddress'], { kind: Kind.Load }, [
    ['lb', Opcode.Lb, 0x0003, { size: 1 }],
    ['lh', Opcode.Lh, 0x1003, { size: 2 }],
    ['lw', Opcode.Lw, 0x2003, { size: 4 }],
    ['ld', Opcode.Ld, 0x3003, { size: 8, ...RV64 }],
    ['lbu', Opcode.Lbu, 0x4003, { size: 1 }],
    ['lhu', Opcode.Lhu, 0x5003, { size: 2 }],
    ['lwu', Opcode.Lwu, 0x6003, { size: 4, ...RV64 }],
  ]),
  ...group(['rs2', 'storeAddress'], { kind: Kind.Store }, [
    ['sb', Opcode.Sb, 0x0023, { size: 1 }],
    ['sh', Opcode.Sh, 0x1023, { size: 2 }],
    ['sw', Opcode.Sw, 0x2023, { size: 4 }],
    ['sd', Opcode.Sd, 0x3023, { size: 8, ...RV64 }],
  ]),
  ...group(['fd', 'loadAddress'], { kind: Kind.Load }, [
    ['flw', Opcode.Flw, 0x2007, { size: 4 }],
    ['fld', Opcode.Ld, 0x3007, { size: 8 }],
  ]),
  ...group(['fs2', 'storeAddress'], { kind: Kind.Store }, [
    ['fsw', Opcode.Sw, 0x2027, { size: 4 }],
    ['fsd', Opcode.Sd, 0x3027, { size: 8 }],
  ]),
];

const withImmediates = (): Encoding[] => [
  ...group(['rd', 'upper'], {}, [
    ['lui', Opcode.Lui, 0x37],
    ['auipc', Opcode.Auipc, 0x17],
  ]),
  ...group(['rd', 'rs1', 'immediate'], {}, [
    ['addi', Opcode.Add, 0x0013],
    ['slti', Opcode.Slt, 0x2013],
    ['sltiu', Opcode.Sltu, 0x3013],
    ['xori', Opcode.Xor, 0x4013],
    ['ori', Opcode.Or, 0x6013],
    ['andi', Opcode.And, 0x7013],
    ['addiw', Opcode.Addw, 0x001b, RV64],
  ]),
  ...group(['rd', 'rs1', 'shift'], {}, [
    ['slli', Opcode.Sll, 0x00001013],
    ['srli', Opcode.Srl, 0x00005013],
    ['srai', Opcode.Sra, 0x40005013],
    ['rori', Opcode.Ror, 0x60005013],
    ['slli.uw', Opcode.SllUw, 0x0800101b, RV64],
    ['bclri', Opcode.Bclr, 0x48001013],
    ['bexti', Opcode.Bext, 0x48005013],
    ['binvi', Opcode.Binv, 0x68001013],
    ['bseti', Opcode.Bset, 0x28001013],
  ]),
  ...group(['rd', 'rs1', 'wordShift'], RV64, [
    ['slliw', Opcode.Sllw, 0x0000101b],
    ['srliw', Opcode.Srlw, 0x0000501b],
    ['sraiw', Opcode.Sraw, 0x4000501b],
    ['roriw', Opcode.Rorw, 0x6000501b],
  ]),
];

const withRegisters = (): Encoding[] => [
  ...group(['rd', 'rs1', 'rs2'], {}, [
    ['add', Opcode.Add, 0x00000033],
    ['sub', Opcode.Sub, 0x40000033],
    ['sll', Opcode.Sll, 0x00001033],
    ['slt', Opcode.Slt, 0x00002033],
    ['sltu', Opcode.Sltu, 0x00003033],
    ['xor', Opcode.Xor, 0x00004033],
    ['srl', Opcode.Srl, 0x00005033],
    ['sra', Opcode.Sra, 0x40005033],
    ['or', Opcode.Or, 0x00006033],
    ['and', Opcode.And, 0x00007033],
    ['mul', Opcode.Mul, 0x02000033, MULTIPLY],
    ['mulh', Opcode.Mulh, 0x02001033, MULTIPLY],
    ['mulhsu', Opcode.Mulhsu, 0x02002033, MULTIPLY],
    ['mulhu', Opcode.Mulhu, 0x02003033, MULTIPLY],
    ['div', Opcode.Div, 0x02004033, DIVIDE],
    ['divu', Opcode.Divu, 0x02005033, DIVIDE],
    ['rem', Opcode.Rem, 0x02006033, DIVIDE],
    ['remu', Opcode.Remu, 0x02007033, DIVIDE],
    ['sh1add', Opcode.Sh1add, 0x20002033],
    ['sh2add', Opcode.Sh2add, 0x20004033],
    ['sh3add', Opcode.Sh3add, 0x20006033],
    ['andn', Opcode.Andn, 0x40007033],
    ['orn', Opcode.Orn, 0x40006033],
    ['xnor', Opcode.Xnor, 0x40004033],
    ['min', Opcode.Min, 0x0a004033],
    ['minu', Opcode.Minu, 0x0a005033],
    ['max', Opcode.Max, 0x0a006033],
    ['maxu', Opcode.Maxu, 0x0a007033],
    ['rol', Opcode.Rol, 0x60001033],
    ['ror', Opcode.Ror, 0x60005033],
    ['bclr', Opcode.Bclr, 0x48001033],
    ['bext', Opcode.Bext, 0x48005033],
    ['binv', Opcode.Binv, 0x68001033],
    ['bset', Opcode.Bset, 0x28001033],
  ]),
  ...group(['rd', 'rs1', 'rs2'], RV64, [
    ['addw', Opcode.Addw, 0x0000003b],
    ['subw', Opcode.Subw, 0x4000003b],
    ['sllw', Opcode.Sllw, 0x0000103b],
    ['srlw', Opcode.Srlw, 0x0000503b],
    ['sraw', Opcode.Sraw, 0x4000503b],
    ['mulw', Opcode.Mulw, 0x0200003b, MULTIPLY],
    ['divw', Opcode.Divw, 0x0200403b, DIVIDE],
    ['divuw', Opcode.Divuw, 0x0200503b, DIVIDE],
    ['remw', Opcode.Remw, 0x0200603b, DIVIDE],
    ['remuw', Opcode.Remuw, 0x0200703b, DIVIDE],
    ['add.uw', Opcode.AddUw, 0x0800003b],
    ['sh1add.uw', Opcode.Sh1addUw, 0x2000203b],
    ['sh2add.uw', Opcode.Sh2addUw, 0x2000403b],
    ['sh3add.uw', Opcode.Sh3addUw, 0x2000603b],
    ['rolw', Opcode.Rolw, 0x6000103b],
    ['rorw', Opcode.Rorw, 0x6000503b],
  ]),
  ...group(['rd', 'rs1'], {}, [
    ['clz', Opcode.Clz, 0x60001013],
    ['ctz', Opcode.Ctz, 0x60101013],
    ['cpop', Opcode.Cpop, 0x60201013],
    ['clzw', Opcode.Clzw, 0x6000101b, RV64],
    ['ctzw', Opcode.Ctzw, 0x6010101b, RV64],
    ['cpopw', Opcode.Cpopw, 0x6020101b, RV64],
    ['sext.b', Opcode.SextB, 0x60401013],
    ['sext.h', Opcode.SextH, 0x60501013],
    ['zext.h', Opcode.ZextH, 0x08004033, RV32],
    ['zext.h', Opcode.ZextH, 0x0800403b, RV64],
    ['orc.b', Opcode.OrcB, 0x28705013],
    ['rev8', Opcode.Rev8, 0x69805013, RV32],
    ['rev8', Opcode.Rev8, 0x6b805013, RV64],
  ]),
];

function atomics(suffix: 'w' | 'd'): Encoding[] {
  const width = suffix === 'w' ? { size: 4 } : { size: 8, ...RV64 };
  const base = suffix === 'w' ? 0x202f : 0x302f;
  const row = (name: string, opcode: Opcode, function5: number): Row => [
    `${name}.${suffix}`,
    opcode,
    base | (function5 << 27),
  ];
  return [
    ...group(['rd', 'atomicAddress'], { kind: Kind.Load, ...width }, [row('lr', Opcode.Lr, 2)]),
    ...group(['rd', 'rs2', 'atomicAddress'], { kind: Kind.Atomic, ...width }, [
      row('sc', Opcode.Sc, 3),
      row('amoswap', Opcode.AmoSwap, 1),
      row('amoadd', Opcode.AmoAdd, 0),
      row('amoxor', Opcode.AmoXor, 4),
      row('amoand', Opcode.AmoAnd, 12),
      row('amoor', Opcode.AmoOr, 8),
      row('amomin', Opcode.AmoMin, 16),
      row('amomax', Opcode.AmoMax, 20),
      row('amominu', Opcode.AmoMinu, 24),
      row('amomaxu', Opcode.AmoMaxu, 28),
    ]),
  ];
}

function floats(f: 's' | 'd'): Encoding[] {
  const isDouble = f === 'd';
  const format = isDouble ? 1 << 25 : 0;
  const inFormat = (operands: Operand[], traits: Partial<Traits>, rows: Row[]): Encoding[] =>
    group(
      operands,
      { kind: Kind.FAdd, size: isDouble ? 8 : 4, ...traits },
      rows.map(([mnemonic, opcode, match, own]) => [mnemonic, opcode, match | format, own]),
    );
  const [moved, moveWidth] = isDouble ? ['d', RV64] : ['w', {}];
  return [
    ...inFormat(['fd', 'fs1', 'fs2', 'fs3', 'rounding'], { kind: Kind.FMul, ...VARIANT }, [
      [`fmadd.${f}`, Opcode.Fmadd, 0x43],
      [`fmsub.${f}`, Opcode.Fmsub, 0x47],
      [`fnmsub.${f}`, Opcode.Fnmsub, 0x4b],
      [`fnmadd.${f}`, Opcode.Fnmadd, 0x4f],
    ]),
    ...inFormat(['fd', 'fs1', 'fs2', 'rounding'], {}, [
      [`fadd.${f}`, Opcode.Fadd, 0x00000053],
      [`fsub.${f}`, Opcode.Fsub, 0x08000053],
      [`fmul.${f}`, Opcode.Fmul, 0x10000053, { kind: Kind.FMul }],
      [`fdiv.${f}`, Opcode.Fdiv, 0x18000053, { kind: Kind.FDiv }],
    ]),
    ...inFormat(['fd', 'fs1', 'rounding'], {}, [
      [`fsqrt.${f}`, Opcode.Fsqrt, 0x58000053, { kind: Kind.FDiv, ...VARIANT }],
      [isDouble ? 'fcvt.d.s' : 'fcvt.s.d', Opcode.FcvtFromFloat, isDouble ? 0x40000053 : 0x40100053],
    ]),
    ...inFormat(['fd', 'fs1', 'fs2'], {}, [
      [`fsgnj.${f}`, Opcode.Fsgnj, 0x20000053, VARIANT],
      [`fsgnjn.${f}`, Opcode.Fsgnjn, 0x20001053, VARIANT],
      [`fsgnjx.${f}`, Opcode.Fsgnjx, 0x20002053, VARIANT],
      [`fmin.${f}`, Opcode.Fmin, 0x28000053],
      [`fmax.${f}`, Opcode.Fmax, 0x28001053],
    ]),
    ...inFormat(['rd', 'fs1', 'fs2'], {}, [
      [`fle.${f}`, Opcode.Fle, 0xa0000053],
      [`flt.${f}`, Opcode.Flt, 0xa0001053],
      [`feq.${f}`, Opcode.Feq, 0xa0002053],
    ]),
    ...inFormat(['rd', 'fs1', 'rounding'], {}, [
      [`fcvt.w.${f}`, Opcode.FcvtToW, 0xc0000053],
      [`fcvt.wu.${f}`, Opcode.FcvtToWu, 0xc0100053],
      [`fcvt.l.${f}`, Opcode.FcvtToL, 0xc0200053, RV64],
      [`fcvt.lu.${f}`, Opcode.FcvtToLu, 0xc0300053, RV64],
    ]),
    ...inFormat(['fd', 'rs1', 'rounding'], {}, [
      [`fcvt.${f}.w`, Opcode.FcvtFromW, 0xd0000053],
      [`fcvt.${f}.wu`, Opcode.FcvtFromWu, 0xd0100053],
      [`fcvt.${f}.l`, Opcode.FcvtFromL, 0xd0200053, RV64],
      [`fcvt.${f}.lu`, Opcode.FcvtFromLu, 0xd0300053, RV64],
    ]),
    ...inFormat(['rd', 'fs1'], VARIANT, [
      [`fmv.x.${moved}`, Opcode.FmvToX, 0xe0000053, moveWidth],
      [`fclass.${f}`, Opcode.Fclass, 0xe0001053],
    ]),
    ...inFormat(['fd', 'rs1'], VARIANT, [[`fmv.${moved}.x`, Opcode.FmvFromX, 0xf0000053, moveWidth]]),
  ];
}

const system = (): Encoding[] => [
  ...group(['ordering'], { kind: Kind.Fence }, [['fence', Opcode.Fence, 0x000f]]),
  ...group(['reserved'], { kind: Kind.Fence, ...SERIAL }, [['fence.i', Opcode.Fence, 0x100f]]),
  ...group([], SERIAL, [
    ['ecall', Opcode.Ecall, 0x00000073],
    ['ebreak', Opcode.Ebreak, 0x00100073],
    ['sret', Opcode.Privileged, 0x10200073, { kind: Kind.Jump, flags: Flag.Serial | Flag.Indirect }],
    ['mret', Opcode.Privileged, 0x30200073, { kind: Kind.Jump, flags: Flag.Serial | Flag.Indirect }],
    ['wfi', Opcode.Privileged, 0x10500073],
  ]),
  ...group(['rs1', 'rs2'], { kind: Kind.Fence, ...SERIAL }, [['sfence.vma', Opcode.Privileged, 0x12000073]]),
  ...group(['rd', 'csr', 'rs1'], SERIAL, [
    ['csrrw', Opcode.Csrrw, 0x1073],
    ['csrrs', Opcode.Csrrs, 0x2073],
    ['csrrc', Opcode.Csrrc, 0x3073],
  ]),
  ...group(['rd', 'csr', 'csrImmediate'], SERIAL, [
    ['csrrwi', Opcode.Csrrw, 0x5073],
    ['csrrsi', Opcode.Csrrs, 0x6073],
    ['csrrci', Opcode.Csrrc, 0x7073],
  ]),
];

/** The 32-bit instructions of I, M, A, F, D, Zicsr, Zifencei, Zba, Zbb and Zbs, and the privileged ones of a log. */
export const ENCODINGS: readonly Encoding[] = [
  ...control(),
  ...accesses(),
  ...withImmediates(),
  ...withRegisters(),
  ...atomics('w'),
  ...atomics('d'),
  ...floats('s'),
  ...floats('d'),
  ...system(),
];

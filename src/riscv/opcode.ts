/**
 * What an instruction does. Atomic and floating-point instructions that differ only in width share an opcode. The
 * numbers are dense, so that a `switch` compiles to a jump table, and the hart tells the groups apart by their order.
 */
// prettier-ignore
export const enum Opcode {
  /** What the emulator makes of bits that are no instruction. */
  None,
  Lui, Auipc, Jal, Jalr, Beq, Bne, Blt, Bge, Bltu, Bgeu,
  Lb, Lh, Lw, Ld, Lbu, Lhu, Lwu, Sb, Sh, Sw, Sd, Flw,
  Add, Sub, Sll, Slt, Sltu, Xor, Srl, Sra, Or, And,
  Addw, Subw, Sllw, Srlw, Sraw,
  Mul, Mulw,
  Fence,

  Mulh, Mulhsu, Mulhu, Div, Divu, Rem, Remu, Divw, Divuw, Remw, Remuw,
  AddUw, Sh1add, Sh2add, Sh3add, Sh1addUw, Sh2addUw, Sh3addUw, SllUw,
  Andn, Orn, Xnor, Clz, Clzw, Ctz, Ctzw, Cpop, Cpopw, Max, Maxu, Min, Minu,
  SextB, SextH, ZextH, Rol, Rolw, Ror, Rorw, OrcB, Rev8,
  Bclr, Bext, Binv, Bset,

  Lr, Sc, AmoSwap, AmoAdd, AmoXor, AmoAnd, AmoOr, AmoMin, AmoMax, AmoMinu, AmoMaxu,

  Fadd, Fsub, Fmul, Fdiv, Fsqrt, Fmadd, Fmsub, Fnmsub, Fnmadd,
  Fsgnj, Fsgnjn, Fsgnjx, Fmin, Fmax, Feq, Flt, Fle, Fclass,
  FcvtToW, FcvtToWu, FcvtToL, FcvtToLu, FcvtFromW, FcvtFromWu, FcvtFromL, FcvtFromLu, FcvtFromFloat,
  FmvToX, FmvFromX,

  Csrrw, Csrrs, Csrrc, Ecall, Ebreak, Privileged,
}

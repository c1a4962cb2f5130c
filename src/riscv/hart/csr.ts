import { Opcode } from '../opcode';
import { Slot } from './decoded-code';
import { At, putNumber } from './registers';
import { Trap } from './trap';

const enum Csr {
  Fflags = 1,
  Frm = 2,
  Fcsr = 3,
  Cycle = 0xc00,
  Instret = 0xc02,
}

/** `cycle`, `time` and `instret` all count instructions, so that a program runs alike on every machine. */
export function accessCsr(registers: Int32Array, code: Int32Array, slot: number, executed: number): Trap {
  const opcode: Opcode = code[slot + Slot.Opcode];
  const csr: Csr = code[slot + Slot.Offset];
  const destination = code[slot + Slot.Destination];
  if (csr >= Csr.Cycle && csr <= Csr.Instret) {
    const writes = opcode === Opcode.Csrrw || (code[slot + Slot.Source1] | code[slot + Slot.Immediate]) !== 0;
    if (writes) return Trap.UnknownCsr;
    putNumber(registers, destination, executed);
    return Trap.None;
  }
  if (csr < Csr.Fflags || csr > Csr.Fcsr) return Trap.UnknownCsr;
  const shift = csr === Csr.Frm ? 5 : 0;
  const mask = csr === Csr.Fflags ? 0x1f : csr === Csr.Frm ? 0xe0 : 0xff;
  const operand = ((registers[code[slot + Slot.Source1]] | code[slot + Slot.Immediate]) << shift) & mask;
  const old = registers[At.Fcsr];
  if (opcode === Opcode.Csrrw) registers[At.Fcsr] = (old & ~mask) | operand;
  else registers[At.Fcsr] = opcode === Opcode.Csrrs ? old | operand : old & ~operand;
  putNumber(registers, destination, (old & mask) >> shift);
  return Trap.None;
}

import { Opcode } from '../opcode';
import { Slot } from './decoded-code';
import { Exception, Rounding } from './exact-float';
import { productError, roundToOdd, sumError } from './float-arithmetic';
import { At, BOX } from './registers';

/**
 * Most of a program's floating point: a sum, product, quotient or fused multiply-add that rounds to nearest, is far
 * from both ends of the range, and so can only be inexact, a flag that is set already. These functions are small
 * enough for V8 to keep their doubles off the heap. The one returned says whether it has executed the slot.
 */
export function createQuickFloat(registers: Int32Array, code: Int32Array): (slot: number) => boolean {
  const doubles = new Float64Array(registers.buffer);
  const singles = new Float32Array(registers.buffer);

  const single = (at: number): number => (registers[at + 1] === BOX ? singles[at] : NaN);

  function basic(opcode: Opcode, x: number, y: number): number {
    if (opcode === Opcode.Fmul) return x * y;
    return opcode === Opcode.Fdiv ? x / y : opcode === Opcode.Fadd ? x + y : x - y;
  }

  const productSign = (opcode: Opcode): number => (opcode >= Opcode.Fnmsub ? -1 : 1);
  const addendSign = (opcode: Opcode): number =>
    opcode === Opcode.Fmsub || opcode === Opcode.Fnmadd ? -1 : 1;

  function executeDouble(opcode: Opcode, slot: number): boolean {
    const x = doubles[code[slot + Slot.Source1] >> 1];
    const y = doubles[code[slot + Slot.Source2] >> 1];
    let result: number;
    if (opcode <= Opcode.Fdiv) result = basic(opcode, x, y);
    else {
      // As in `FloatArithmetic.multiplyAdd`. An overflow on the way ends as a NaN or an infinity.
      const factor = x * productSign(opcode);
      const addend = doubles[code[slot + Slot.Source3] >> 1] * addendSign(opcode);
      const product = factor * y;
      if (Math.abs(product) < 1e-200) return false;
      const head = product + addend;
      const headError = sumError(product, addend, head);
      const lost = productError(factor, y, product);
      const tail = headError + lost;
      if (!Number.isFinite(tail)) return false;
      result = head + roundToOdd(tail, sumError(headError, lost, tail));
    }
    if (!(Math.abs(result) > 1e-200 && Math.abs(result) < 1e200)) return false;
    doubles[code[slot + Slot.Destination] >> 1] = result;
    return true;
  }

  function executeSingle(opcode: Opcode, slot: number): boolean {
    const x = single(code[slot + Slot.Source1]);
    const y = single(code[slot + Slot.Source2]);
    let result: number;
    // For the basic operations, rounding first to a double changes nothing.
    if (opcode <= Opcode.Fdiv) result = basic(opcode, x, y);
    else {
      const product = x * y * productSign(opcode);
      const addend = single(code[slot + Slot.Source3]) * addendSign(opcode);
      if (!Number.isFinite(product + addend)) return false;
      result = roundToOdd(product + addend, sumError(product, addend, product + addend));
    }
    if (!(Math.abs(result) > 1e-37 && Math.abs(result) < 1e38)) return false;
    singles[code[slot + Slot.Destination]] = result;
    registers[code[slot + Slot.Destination] + 1] = BOX;
    return true;
  }

  return (slot) => {
    const opcode: Opcode = code[slot + Slot.Opcode];
    if (opcode > Opcode.Fnmadd || opcode === Opcode.Fsqrt) return false;
    const stated: Rounding = code[slot + Slot.Rounding];
    const mode: Rounding = stated === Rounding.Dynamic ? registers[At.Fcsr] >> 5 : stated;
    if (mode !== Rounding.NearestEven || !(registers[At.Fcsr] & Exception.Inexact)) return false;
    return code[slot + Slot.Size] === 8 ? executeDouble(opcode, slot) : executeSingle(opcode, slot);
  };
}

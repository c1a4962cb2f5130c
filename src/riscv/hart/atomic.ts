import { Opcode } from '../opcode';
import { Slot } from './decoded-code';
import type { GuestMemory } from './memory';
import { At, isBelow, isLess, sumHigh } from './registers';
import { Trap } from './trap';

const old = new Int32Array(2);

/** The A extension. With one hart, only another `lr` or `sc` ends a reservation. */
export function executeAtomic(
  registers: Int32Array,
  memory: GuestMemory,
  code: Int32Array,
  slot: number,
): Trap {
  const opcode: Opcode = code[slot + Slot.Opcode];
  const size = code[slot + Slot.Size];
  const addressLow = registers[code[slot + Slot.Source1]];
  const addressHigh = registers[code[slot + Slot.Source1] + 1];
  if ((addressLow & (size - 1)) !== 0) return Trap.MisalignedAtomic;
  if (!memory.load(addressLow, addressHigh, size, old, 0))
    return opcode === Opcode.Lr ? Trap.Load : Trap.Store;
  const oldLow = old[0];
  const oldHigh = size === 8 ? old[1] : oldLow >> 31;
  let low = registers[code[slot + Slot.Source2]];
  let high = size === 8 ? registers[code[slot + Slot.Source2] + 1] : low >> 31;
  let keepsOld = false;
  switch (opcode) {
    case Opcode.Sc:
      keepsOld =
        registers[At.Reservation] !== addressLow + 1 || registers[At.Reservation + 1] !== addressHigh;
      break;
    case Opcode.AmoAdd:
      high = sumHigh(oldLow, oldHigh, low, high);
      low = (oldLow + low) | 0;
      break;
    case Opcode.AmoXor:
      low ^= oldLow;
      high ^= oldHigh;
      break;
    case Opcode.AmoAnd:
      low &= oldLow;
      high &= oldHigh;
      break;
    case Opcode.AmoOr:
      low |= oldLow;
      high |= oldHigh;
      break;
    case Opcode.AmoMin:
    case Opcode.AmoMax:
      keepsOld = isLess(oldLow, oldHigh, low, high) === (opcode === Opcode.AmoMin);
      break;
    case Opcode.AmoMinu:
    case Opcode.AmoMaxu:
      keepsOld = isBelow(oldLow, oldHigh, low, high) === (opcode === Opcode.AmoMinu);
      break;
  }
  if (opcode === Opcode.Lr) {
    registers[At.Reservation] = addressLow + 1;
    registers[At.Reservation + 1] = addressHigh;
  } else if (
    !memory.store(addressLow, addressHigh, size, keepsOld ? oldLow : low, keepsOld ? oldHigh : high)
  ) {
    return Trap.Store;
  }
  const destination = code[slot + Slot.Destination];
  registers[destination] = opcode === Opcode.Sc ? Number(keepsOld) : oldLow;
  registers[destination + 1] = opcode === Opcode.Sc ? 0 : oldHigh;
  if (opcode === Opcode.Sc) registers[At.Reservation] = 0;
  return Trap.None;
}

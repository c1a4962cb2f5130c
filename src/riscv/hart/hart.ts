import { Opcode } from '../opcode';
import { executeAtomic } from './atomic';
import { funnelLeft, funnelRight, manipulateBits } from './bit-manipulation';
import { accessCsr } from './csr';
import { Slot, createDecodedCode, fillSlot, slotOf } from './decoded-code';
import { createFloatUnit } from './float-unit';
import { type GuestMemory, NOWHERE, Page } from './memory';
import { divide, divideWord, multiplyHigh, productHigh } from './multiply-divide';
import { Access } from './regions';
import { At, borrowOf, carryOf, isBelow, isLess } from './registers';
import { Trap } from './trap';

/** One RV64GC hardware thread in user mode. It knows nothing of records, logs or wrong paths. */
export interface Hart {
  readonly code: Int32Array;
  /** The slot in `code` of the instruction at the PC, or `NOWHERE`. */
  readonly fetch: () => number;
  /** Executes the instruction at the PC, which is in `slot`, and moves the PC on. */
  readonly execute: (slot: number) => Trap;
  /** Whether the conditional branch in `slot` would be taken now. */
  readonly isTaken: (slot: number) => boolean;
  readonly advance: (bytes: number) => void;
}

export function createHart(registers: Int32Array, memory: GuestMemory, clock: { executed: number }): Hart {
  const code = createDecodedCode();
  const executeFloat = createFloatUnit(registers, code);

  function fetch(): number {
    const low = registers[At.Pc];
    const offset = memory.locate(low, registers[At.Pc + 1], Access.Execute);
    if (offset === NOWHERE) return NOWHERE;
    let bits = memory.view.getUint16(offset, true);
    if ((bits & 3) === 3) {
      const rest = (low & (Page.Bytes - 1)) < Page.Bytes - 2 ? offset + 2 : locateNextPage();
      if (rest === NOWHERE) return NOWHERE;
      bits |= memory.view.getUint16(rest, true) << 16;
    }
    const slot = slotOf(low);
    if (code[slot + Slot.Bits] !== bits) fillSlot(code, slot, bits);
    return slot;
  }

  function locateNextPage(): number {
    const low = (registers[At.Pc] + 2) | 0;
    return memory.locate(low, registers[At.Pc + 1] + (low === 0 ? 1 : 0), Access.Execute);
  }

  function advance(bytes: number): void {
    const from = registers[At.Pc];
    const to = (from + bytes) | 0;
    registers[At.Pc] = to;
    registers[At.Pc + 1] += (bytes >> 31) + carryOf(from, bytes, to);
  }

  function isTaken(slot: number): boolean {
    const a = code[slot + Slot.Source1];
    const b = code[slot + Slot.Source2];
    // The conditions come in pairs: equal, less and below, each followed by its opposite.
    const condition = code[slot + Slot.Opcode] - Opcode.Beq;
    const flip = (condition >> 2) << 31;
    const isEqual = ((registers[a] ^ registers[b]) | (registers[a + 1] ^ registers[b + 1])) === 0;
    const isSmaller = isLess(registers[a], registers[a + 1] ^ flip, registers[b], registers[b + 1] ^ flip);
    return (condition < 2 ? isEqual : isSmaller) === ((condition & 1) === 0);
  }

  function execute(slot: number): Trap {
    const opcode: Opcode = code[slot + Slot.Opcode];
    const destination = code[slot + Slot.Destination];
    const immediate = code[slot + Slot.Immediate];
    const offset = code[slot + Slot.Offset];
    const size = code[slot + Slot.Size];
    const a = code[slot + Slot.Source1];
    const b = code[slot + Slot.Source2];
    const aLow = registers[a];
    const aHigh = registers[a + 1];
    const bLow = registers[b] | immediate;
    const bHigh = registers[b + 1] | (immediate >> 31);
    const addressLow = (aLow + offset) | 0;
    const addressHigh = (aHigh + (offset >> 31) + carryOf(aLow, offset, addressLow)) | 0;
    let distance = code[slot + Slot.Length];
    let low = 0;
    let high = 0;
    switch (opcode) {
      case Opcode.Lui:
        low = offset;
        high = low >> 31;
        break;
      case Opcode.Auipc:
      case Opcode.Jal:
      case Opcode.Jalr: {
        const pcLow = registers[At.Pc];
        const ahead = opcode === Opcode.Auipc ? offset : distance;
        low = (pcLow + ahead) | 0;
        high = (registers[At.Pc + 1] + (ahead >> 31) + carryOf(pcLow, ahead, low)) | 0;
        if (opcode === Opcode.Jal) distance = offset;
        if (opcode !== Opcode.Jalr) break;
        registers[At.Pc] = addressLow & ~1;
        registers[At.Pc + 1] = addressHigh;
        distance = 0;
        break;
      }
      case Opcode.Beq:
      case Opcode.Bne:
      case Opcode.Blt:
      case Opcode.Bge:
      case Opcode.Bltu:
      case Opcode.Bgeu:
        if (isTaken(slot)) distance = offset;
        break;
      case Opcode.Lb:
      case Opcode.Lh:
      case Opcode.Lw:
      case Opcode.Ld:
      case Opcode.Lbu:
      case Opcode.Lhu:
      case Opcode.Lwu:
      case Opcode.Flw: {
        if (!memory.load(addressLow, addressHigh, size, registers, destination)) return Trap.Load;
        low = registers[destination];
        high = opcode === Opcode.Flw ? -1 : registers[destination + 1];
        if (opcode > Opcode.Lw) break;
        const unused = 32 - 8 * size;
        low = (low << unused) >> unused;
        high = low >> 31;
        break;
      }
      case Opcode.Sb:
      case Opcode.Sh:
      case Opcode.Sw:
      case Opcode.Sd:
        if (!memory.store(addressLow, addressHigh, size, bLow, bHigh)) return Trap.Store;
        break;
      case Opcode.Add:
        low = (aLow + bLow) | 0;
        high = (aHigh + bHigh + carryOf(aLow, bLow, low)) | 0;
        break;
      case Opcode.Sub:
        low = (aLow - bLow) | 0;
        high = (aHigh - bHigh - borrowOf(aLow, bLow, low)) | 0;
        break;
      case Opcode.Sll:
        low = aLow << bLow;
        high = funnelLeft(aLow, aHigh, bLow);
        if ((bLow & 32) === 0) break;
        high = low;
        low = 0;
        break;
      case Opcode.Srl:
      case Opcode.Sra: {
        const fill = opcode === Opcode.Sra ? aHigh >> 31 : 0;
        low = funnelRight(aLow, aHigh, bLow);
        high = funnelRight(aHigh, fill, bLow);
        if ((bLow & 32) === 0) break;
        low = high;
        high = fill;
        break;
      }
      case Opcode.Slt:
        low = isLess(aLow, aHigh, bLow, bHigh) ? 1 : 0;
        break;
      case Opcode.Sltu:
        low = isBelow(aLow, aHigh, bLow, bHigh) ? 1 : 0;
        break;
      case Opcode.Xor:
        low = aLow ^ bLow;
        high = aHigh ^ bHigh;
        break;
      case Opcode.Or:
        low = aLow | bLow;
        high = aHigh | bHigh;
        break;
      case Opcode.And:
        low = aLow & bLow;
        high = aHigh & bHigh;
        break;
      case Opcode.Addw:
        low = (aLow + bLow) | 0;
        high = low >> 31;
        break;
      case Opcode.Subw:
        low = (aLow - bLow) | 0;
        high = low >> 31;
        break;
      case Opcode.Sllw:
        low = aLow << bLow;
        high = low >> 31;
        break;
      case Opcode.Srlw:
        low = (aLow >>> bLow) | 0;
        high = low >> 31;
        break;
      case Opcode.Sraw:
        low = aLow >> bLow;
        high = low >> 31;
        break;
      case Opcode.Mul:
        low = Math.imul(aLow, bLow);
        high = productHigh(aLow, aHigh, bLow, bHigh);
        break;
      case Opcode.Mulw:
        low = Math.imul(aLow, bLow);
        high = low >> 31;
        break;
      case Opcode.Fence:
        break;
      default: {
        const trap = executeExtension(slot, aLow, aHigh, bLow, bHigh);
        if (trap !== Trap.None) return trap;
        low = registers[destination];
        high = registers[destination + 1];
      }
    }
    registers[destination] = low;
    registers[destination + 1] = high;
    advance(distance);
    return Trap.None;
  }

  /** Kept apart, so that the function for the common instructions is small and soon compiled. */
  function executeExtension(slot: number, aLow: number, aHigh: number, bLow: number, bHigh: number): Trap {
    const opcode: Opcode = code[slot + Slot.Opcode];
    const to = code[slot + Slot.Destination];
    if (opcode === Opcode.None) return Trap.Unknown;
    if (opcode <= Opcode.Mulhu) multiplyHigh(opcode, aLow, aHigh, bLow, bHigh, registers, to);
    else if (opcode <= Opcode.Remu) divide(opcode, aLow, aHigh, bLow, bHigh, registers, to);
    else if (opcode <= Opcode.Remuw) {
      registers[to] = divideWord(opcode, aLow, bLow);
      registers[to + 1] = registers[to] >> 31;
    } else if (opcode <= Opcode.Bset) manipulateBits(opcode, aLow, aHigh, bLow, bHigh, registers, to);
    else if (opcode <= Opcode.AmoMaxu) return executeAtomic(registers, memory, code, slot);
    else if (opcode <= Opcode.FmvFromX) return executeFloat(slot);
    else if (opcode <= Opcode.Csrrc) return accessCsr(registers, code, slot, clock.executed);
    else if (opcode === Opcode.Ecall) return Trap.SystemCall;
    else return opcode === Opcode.Ebreak ? Trap.Breakpoint : Trap.Privileged;
    return Trap.None;
  }

  return { code, fetch, execute, isTaken, advance };
}

import { instructionLength } from '../decode';
import { Opcode } from '../opcode';
import { executeAtomic } from './atomic';
import { funnelLeft, funnelRight, manipulateBits } from './bit-manipulation';
import { accessCsr } from './csr';
import { Slot, createDecodedCode, fillSlot } from './decoded-code';
import { createFloatUnit } from './float-unit';
import { type GuestMemory, NOWHERE, Page } from './memory';
import { divide, divideWord, multiplyHigh, productHigh } from './multiply-divide';
import { Access } from './regions';
import { At, borrowOf, isBelow, isLess, sumHigh } from './registers';
import { Trap } from './trap';

/** One RV64GC hardware thread in user mode. It knows nothing of records, logs or wrong paths. */
export interface Hart {
  readonly code: Int32Array;
  /** The slot in `code` of the instruction at the PC, or `NOWHERE`. */
  readonly fetch: () => number;
  /**
   * Executes the instruction at the PC, which is in `slot`, and those after it: `count` in all, which is a 32-bit
   * number above 0. Stops early at a trap, and before a PC that cannot be fetched or whose low half is `stopLow`. A conditional branch leaves
   * whether it was taken in `At.Discard`.
   */
  readonly run: (slot: number, count: number, stopLow: number) => Trap;
  /** Completes an instruction that trapped. */
  readonly skip: (slot: number) => void;
}

export function createHart(registers: Int32Array, memory: GuestMemory, progress: { executed: number }): Hart {
  const code = createDecodedCode();
  const executeFloat = createFloatUnit(registers, code);

  function fetch(): number {
    const low = registers[At.Pc];
    const offset = memory.locate(low, registers[At.Pc + 1], Access.Execute);
    if (offset === NOWHERE) return NOWHERE;
    let bits: number;
    if ((low & (Page.Bytes - 1)) <= Page.Bytes - 4) bits = memory.view.getInt32(offset, true);
    else {
      bits = memory.view.getUint16(offset, true);
      if (instructionLength(bits) === 4) {
        const rest = memory.locate((low + 2) | 0, sumHigh(low, registers[At.Pc + 1], 2, 0), Access.Execute);
        if (rest === NOWHERE) return NOWHERE;
        bits |= memory.view.getUint16(rest, true) << 16;
      }
    }
    const slot = (low << Slot.PcShift) & Slot.Mask;
    if (code[slot + Slot.Bits] !== bits) fillSlot(code, slot, bits);
    return slot;
  }

  /** To an address less than 2 GiB away, given by its low half. */
  function moveTo(low: number): void {
    const distance = (low - registers[At.Pc]) | 0;
    registers[At.Pc + 1] = sumHigh(registers[At.Pc], registers[At.Pc + 1], distance, distance >> 31);
    registers[At.Pc] = low;
  }

  function skip(slot: number): void {
    moveTo((registers[At.Pc] + code[slot + Slot.Length]) | 0);
    progress.executed++;
  }

  // One long function, with the PC in a variable: calls for each instruction would halve its speed.
  // Masking a slot or a register changes nothing, but proves to V8 that it is in bounds.
  function run(first: number, count: number, stopLow: number): Trap {
    let next = first;
    let pc = registers[At.Pc];
    // `At.Pc` is kept in the same page as `pc`. `frame` is where that page is in memory, once that is known.
    let page = pc & -Page.Bytes;
    let frame = NOWHERE;
    let done = 0;
    let trap = Trap.None;
    for (;;) {
      const slot = next & Slot.Mask;
      const opcode: Opcode = code[slot + Slot.Opcode];
      const destination = code[slot + Slot.Destination] & At.Mask;
      const a = code[slot + Slot.Source1] & At.Mask;
      const b = code[slot + Slot.Source2] & At.Mask;
      const immediate = code[slot + Slot.Immediate];
      const offset = code[slot + Slot.Offset];
      const aLow = registers[a];
      const aHigh = registers[a + 1];
      const bLow = registers[b] | immediate;
      const bHigh = registers[b + 1] | (immediate >> 31);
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
          const ahead = opcode === Opcode.Auipc ? offset : distance;
          low = (pc + ahead) | 0;
          high = sumHigh(pc, registers[At.Pc + 1], ahead, ahead >> 31);
          if (opcode === Opcode.Jal) distance = offset;
          if (opcode !== Opcode.Jalr) break;
          registers[At.Pc] = pc = (aLow + offset) & ~1;
          registers[At.Pc + 1] = sumHigh(aLow, aHigh, offset, offset >> 31);
          page = pc & -Page.Bytes;
          frame = NOWHERE;
          distance = 0;
          break;
        }
        case Opcode.Beq:
        case Opcode.Bne:
          low = (((aLow ^ bLow) | (aHigh ^ bHigh)) === 0) === (opcode === Opcode.Beq) ? 1 : 0;
          if (low !== 0) distance = offset;
          break;
        case Opcode.Blt:
        case Opcode.Bge:
        case Opcode.Bltu:
        case Opcode.Bgeu: {
          const flip = opcode >= Opcode.Bltu ? 1 << 31 : 0;
          const wantsLess = opcode === Opcode.Blt || opcode === Opcode.Bltu;
          low = isLess(aLow, aHigh ^ flip, bLow, bHigh ^ flip) === wantsLess ? 1 : 0;
          if (low !== 0) distance = offset;
          break;
        }
        case Opcode.Lb:
        case Opcode.Lh:
        case Opcode.Lw:
        case Opcode.Ld:
        case Opcode.Lbu:
        case Opcode.Lhu:
        case Opcode.Lwu:
        case Opcode.Flw: {
          const size = code[slot + Slot.Size];
          const addressHigh = sumHigh(aLow, aHigh, offset, offset >> 31);
          if (!memory.load((aLow + offset) | 0, addressHigh, size, registers, destination)) trap = Trap.Load;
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
        case Opcode.Sd: {
          const addressHigh = sumHigh(aLow, aHigh, offset, offset >> 31);
          if (!memory.store((aLow + offset) | 0, addressHigh, code[slot + Slot.Size], bLow, bHigh))
            trap = Trap.Store;
          break;
        }
        case Opcode.Add:
          low = (aLow + bLow) | 0;
          high = sumHigh(aLow, aHigh, bLow, bHigh);
          break;
        case Opcode.Sub:
          low = (aLow - bLow) | 0;
          high = (((aHigh - bHigh) | 0) - borrowOf(aLow, bLow, low)) | 0;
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
        default:
          if (opcode >= Opcode.Csrrw) trap = executeSystem(slot, done);
          else if (opcode >= Opcode.Fadd) trap = executeFloat(slot);
          else trap = executeExtension(slot, aLow, aHigh, bLow, bHigh);
          low = registers[destination];
          high = registers[destination + 1];
      }
      if (trap !== Trap.None) break;
      registers[destination] = low;
      registers[destination + 1] = high;
      pc = (pc + distance) | 0;
      if (++done === count || pc === stopLow) break;

      const within = pc ^ page;
      next = (pc << Slot.PcShift) & Slot.Mask;
      const isNear = frame !== NOWHERE && within >= 0 && within <= Page.Bytes - 4;
      if (isNear && memory.view.getInt32(frame | within, true) === code[next + Slot.Bits]) continue;
      moveTo(pc);
      next = fetch();
      if (next === NOWHERE) break;
      page = pc & -Page.Bytes;
      frame = memory.locate(page, registers[At.Pc + 1], Access.Execute);
    }
    moveTo(pc);
    progress.executed += done;
    return trap;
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
    else return executeAtomic(registers, memory, code, slot);
    return Trap.None;
  }

  /** `uncounted` instructions have run that `progress` does not show yet. */
  function executeSystem(slot: number, uncounted: number): Trap {
    const opcode: Opcode = code[slot + Slot.Opcode];
    if (opcode <= Opcode.Csrrc) return accessCsr(registers, code, slot, progress.executed + uncounted);
    if (opcode === Opcode.Ecall) return Trap.SystemCall;
    return opcode === Opcode.Ebreak ? Trap.Breakpoint : Trap.Privileged;
  }

  return { code, fetch, run, skip };
}

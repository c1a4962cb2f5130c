import { InputError } from '../trace/input-error';
import { hex, joinHalves } from '../trace/words';
import { decode, instructionLength } from './decode';
import type { Elf } from './elf';
import { Slot } from './hart/decoded-code';
import { type GuestMemory, Page, pageOf } from './hart/memory';
import { Access } from './hart/regions';
import { At, unsignedAt } from './hart/registers';
import { Trap } from './hart/trap';
import { MAPPING_CEILING, STACK_TOP } from './linux/loader';
import { Symbols } from './symbols';

const VECTOR_MAJOR_OPCODES = [0x57, 0x07, 0x27];
const REBUILD = 'build the program with -march=rv64gc or -march=rv64gc_zba_zbb';

/** Words the errors that end a program: the cause, the fix and the PC. */
export class Faults {
  constructor(
    private readonly elf: Elf,
    private readonly registers: Int32Array,
    private readonly memory: GuestMemory,
    private readonly code: Int32Array,
  ) {}

  /** About the instruction at the PC. */
  error(causeAndFix: string): InputError {
    return new InputError(`at PC ${this.describe(this.valueAt(At.Pc))}, ${causeAndFix}`, {
      file: this.elf.path,
    });
  }

  explain(trap: Trap, slot: number): InputError {
    return this.error(trap === Trap.Fetch ? this.wildJump() : this.causeOf(trap, slot));
  }

  private valueAt(at: number): bigint {
    return joinHalves(this.registers[at], this.registers[at + 1]);
  }

  private describe(address: bigint): string {
    const symbol = new Symbols(this.elf).at(Number(address));
    return symbol
      ? `${hex(address)} (${symbol.name}${symbol.offset ? `+${hex(symbol.offset)}` : ''})`
      : hex(address);
  }

  private wildJump(): string {
    const caller = `the last call would return to ${this.describe(this.valueAt(At.Ra))}`;
    return `there is no code; ${caller}; look for a bad function pointer, an overwritten return address or a missing exit`;
  }

  private causeOf(trap: Trap, slot: number): string {
    const fetched = this.code[slot + Slot.Bits];
    const bits = instructionLength(fetched) === 4 ? fetched >>> 0 : fetched & 0xffff;
    const mnemonic = decode(bits, 64)?.mnemonic;
    const base = this.valueAt(this.code[slot + Slot.Source1]);
    const address = BigInt.asUintN(64, base + BigInt(this.code[slot + Slot.Offset]));
    const size = this.code[slot + Slot.Size];
    switch (trap) {
      case Trap.Load:
      case Trap.Store: {
        const [verb, access] = trap === Trap.Load ? ['reads', Access.Read] : ['writes', Access.Write];
        const bytes = size === 1 ? '1 byte' : `${size} bytes`;
        return `${mnemonic} ${verb} ${bytes} at ${this.describe(address)}, ${this.wildAccess(Number(address), size, access)}`;
      }
      case Trap.MisalignedAtomic:
        return `${mnemonic} accesses ${hex(address)}, which is not a multiple of ${size}; align the variable`;
      case Trap.Breakpoint:
        return 'the program executes ebreak, as __builtin_trap and undefined behaviour do; fix what leads here';
      case Trap.Privileged:
        return `${mnemonic} is privileged, and the emulator runs user programs; build for Linux, or open a Spike commit log`;
      case Trap.UnknownCsr:
        return (
          `${mnemonic} accesses CSR ${hex(this.code[slot + Slot.Offset])}, and a user program can only use fflags, frm ` +
          'and fcsr and read cycle, time and instret; build for Linux, or open a Spike commit log'
        );
      case Trap.ReservedRounding:
        return `${mnemonic} uses the rounding mode in frm, ${this.registers[At.Fcsr] >> 5}, which is reserved; set frm to 0 to 4`;
      default:
        return unknownInstruction(bits);
    }
  }

  private wildAccess(address: number, size: number, access: Access): string {
    const allowed = address < STACK_TOP ? this.memory.extent(address, size, access) : 0;
    if (allowed === size) return 'and the program has used all 2 GiB of memory; give it a smaller input';
    const region = this.memory.regions.at(pageOf(address + allowed));
    if (region)
      return `which is ${region.allowed & Access.Read ? 'read-only' : 'protected'}; check the pointer`;
    if (address < Page.Bytes) return 'which is not mapped; look for a null pointer';
    const isNearStack = address >= unsignedAt(this.registers, At.Sp) - Page.Bytes;
    if (isNearStack && address > MAPPING_CEILING && address + size <= STACK_TOP) {
      return 'past the end of the stack; recurse less deeply, move large arrays to the heap, or call setrlimit';
    }
    return 'which is not mapped; check the pointer and the index';
  }
}

function unknownInstruction(bits: number): string {
  const text = `0x${bits.toString(16).padStart(2 * instructionLength(bits), '0')}`;
  if (bits === 0) return `${text} is not an instruction; look for a jump into data, or a missing exit`;
  const kind = VECTOR_MAJOR_OPCODES.includes(bits & 127) ? ', perhaps a vector one' : '';
  return `${text} is an unknown instruction${kind}; ${REBUILD}`;
}

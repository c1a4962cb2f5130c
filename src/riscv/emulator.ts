import type { State } from '../state/state';
import { Flag, Kind, Word, kindOf } from '../trace/record';
import { joinHalves } from '../trace/words';
import type { Elf } from './elf';
import { Faults } from './faults';
import { Slot } from './hart/decoded-code';
import { createHart } from './hart/hart';
import { ADDRESS_LIMIT, GuestMemory, LOW_MASKS, NOWHERE } from './hart/memory';
import { Access } from './hart/regions';
import { At, createRegisters, highOf, putNumber, sumHigh, unsignedAt } from './hart/registers';
import { Trap } from './hart/trap';
import { UnsupportedCall } from './linux/errno';
import type { Host } from './linux/host';
import { type ProcessOptions, createKernel } from './linux/kernel';
import { Opcode } from './opcode';
import { UndoLog } from './undo-log';

export interface EmulatorOptions extends ProcessOptions {
  /** How many instructions `undoTo` can take back. */
  undoDepth?: number;
}

/** Unsigned, and as the registers hold them: a single is NaN-boxed. */
export interface Registers {
  x: bigint[];
  f: bigint[];
  fcsr: bigint;
}

/** A Linux process that runs in step with fetch. Instructions are numbered from 0, along the path now taken. */
export interface Emulator {
  /** That of the last step. It is no part of the state. */
  readonly record: Int32Array;
  /** Instructions executed and not undone, those of a wrong path included. */
  readonly executed: number;
  readonly pc: number;
  readonly hasExited: boolean;
  readonly exitCode: number;
  readonly host: Host;
  /** What the program has printed up to here, as far as its first 16 MiB. */
  stdout(): string;
  /** Returns false once the program has exited. A fault throws an InputError and changes nothing. */
  step(): boolean;
  /**
   * Steps along a wrong path. Returns false, having changed only `record`, at a system call and at what cannot be fetched or
   * executed. A wild access does nothing but give 0, and its record has no address.
   */
  stepSpeculatively(): boolean;
  redirect(pc: number): void;
  /** Goes back to just after instruction `executed - 1`, and to where it really led: any redirect after it is gone. */
  undoTo(executed: number): void;
  /** Puts the PC of the next step into `record`, and nothing else. */
  preview(): void;
  /** A system call cannot be undone. */
  isAtSystemCall(): boolean;
  /** Runs without records and empties the undo log. Stops before the instruction at `untilPc`; returns how many ran. */
  fastForward(count: number, untilPc?: number): number;
  registersBefore(executed: number): Registers;
  /** As many of the bytes as are readable. What a system call wrote is not wound back. */
  readMemoryBefore(executed: number, address: number, length: number): Uint8Array;
  /** Closes the files that the program has open. Its exit does so too. */
  close(): void;
}

/** Instructions in one call of the hart. V8 compiles a function better between calls than in the middle of one. */
const STRETCH = 4096;
const DEFAULT_UNDO_DEPTH = 1024;

export function createEmulator(state: State, elf: Elf, options: EmulatorOptions = {}): Emulator {
  const registers = createRegisters(state);
  const memory = new GuestMemory(state);
  const progress = state.variables({ executed: 0, afterLastCall: 0 });
  const kernel = createKernel(state, elf, options, { registers, memory, progress });
  const { exit } = kernel;
  const { code, fetch, run, skip } = createHart(registers, memory, progress);
  const log = new UndoLog(state, options.undoDepth ?? DEFAULT_UNDO_DEPTH, registers, memory);
  const faults = new Faults(elf, registers, memory, code);
  const record = new Int32Array(new ArrayBuffer(Word.Count * 4));
  markSuccessor();

  function markSuccessor(): void {
    registers[At.Successor] = registers[At.Pc];
    registers[At.Successor + 1] = registers[At.Pc + 1];
  }

  /** On the correct path: completes a system call, and throws for any other trap. */
  function handle(trap: Trap, slot: number): void {
    if (trap !== Trap.SystemCall) throw faults.explain(trap, slot);
    try {
      kernel.serve();
    } catch (error) {
      throw error instanceof UnsupportedCall ? faults.error(error.message) : error;
    }
    progress.afterLastCall = progress.executed + 1;
    skip(slot);
  }

  /** On a wrong path: passes over a wild access, and returns false for any other trap. */
  function tolerate(trap: Trap, slot: number): boolean {
    if (trap < Trap.Load) return false;
    const destination = code[slot + Slot.Destination];
    registers[destination] = 0;
    registers[destination + 1] = code[slot + Slot.Opcode] === Opcode.Flw ? -1 : 0;
    record[Word.Header] &= ~Flag.HasAddress;
    record[Word.AddressLow] = record[Word.AddressHigh] = 0;
    log.forgetMemory();
    skip(slot);
    return true;
  }

  /** Fills what must be read before the instruction executes. */
  function openRecord(slot: number, flags: number): void {
    const header = code[slot + Slot.Header];
    record[Word.Header] = header | flags;
    record[Word.Detail] = code[slot + Slot.Detail];
    record[Word.PcLow] = registers[At.Pc];
    record[Word.PcHigh] = registers[At.Pc + 1];
    record[Word.Sources] = code[slot + Slot.Sources];
    record[Word.Destinations] = code[slot + Slot.Destinations];
    const base = code[slot + Slot.AddressBase];
    const offset = header & Flag.HasAddress ? code[slot + Slot.Offset] : 0;
    const low = (registers[base] + offset) | 0;
    record[Word.AddressLow] = kindOf(header) >= Kind.Branch ? low & ~1 : low;
    record[Word.AddressHigh] = sumHigh(registers[base], registers[base + 1], offset, offset >> 31);
  }

  function closeRecord(slot: number): void {
    const size = code[slot + Slot.Detail];
    if (kindOf(record[Word.Header]) === Kind.Atomic) {
      record[Word.Value] = record[Word.Value + 1] = 0;
      if (record[Word.Header] & Flag.HasAddress) {
        memory.load(record[Word.AddressLow], record[Word.AddressHigh], size, record, Word.Value);
      }
      return;
    }
    const from = code[slot + Slot.Value];
    const bytes = size === 0 ? 8 : size;
    record[Word.Value] = registers[from] & LOW_MASKS[bytes];
    record[Word.Value + 1] = registers[from + 1] & -(bytes >> 3);
  }

  /** `flags` is `Flag.WrongPath` or 0. */
  function stepWith(flags: number): boolean {
    if (exit.hasExited) return false;
    const slot = fetch();
    if (slot === NOWHERE) {
      if (flags === 0) handle(Trap.Fetch, slot);
      return false;
    }
    openRecord(slot, flags);
    log.open(code[slot + Slot.Destination]);
    const kind = kindOf(record[Word.Header]);
    if (kind === Kind.Store || kind === Kind.Atomic) {
      log.saveMemory(record[Word.AddressLow], record[Word.AddressHigh], code[slot + Slot.Size]);
    }
    const trap = run(slot, 1, 0);
    if (trap !== Trap.None) {
      if (flags === 0) handle(trap, slot);
      else if (!tolerate(trap, slot)) return false;
    }
    if (kind === Kind.Branch && registers[At.Discard] !== 0) record[Word.Header] |= Flag.Taken;
    closeRecord(slot);
    log.close();
    markSuccessor();
    return true;
  }

  function fastForward(count: number, untilPc = -1): number {
    const start = progress.executed;
    const untilLow = untilPc | 0;
    const untilHigh = highOf(untilPc);
    log.clear();
    try {
      while (progress.executed - start < count && !exit.hasExited) {
        if (registers[At.Pc] === untilLow && registers[At.Pc + 1] === untilHigh) break;
        const slot = fetch();
        if (slot === NOWHERE) throw faults.explain(Trap.Fetch, slot);
        const trap = run(slot, Math.min(Math.ceil(start + count - progress.executed), STRETCH), untilLow);
        if (trap !== Trap.None) handle(trap, fetch());
      }
    } finally {
      markSuccessor();
    }
    return progress.executed - start;
  }

  /** How many instructions lie between then and now. */
  function distanceTo(executed: number): number {
    const count = progress.executed - executed;
    if (count >= 0 && count <= log.length) return count;
    const reach = `${progress.executed - log.length} to ${progress.executed}`;
    throw new RangeError(`instruction ${executed} is outside the undo log, which reaches from ${reach}`);
  }

  function undoTo(executed: number): void {
    const count = distanceTo(executed);
    if (executed < progress.afterLastCall) throw new RangeError('a system call cannot be undone');
    for (let undone = 0; undone < count; undone++) log.undo();
    registers[At.Pc] = registers[At.Successor];
    registers[At.Pc + 1] = registers[At.Successor + 1];
    progress.executed = executed;
  }

  function registersBefore(executed: number): Registers {
    const words = log.registersBefore(distanceTo(executed));
    const file = (first: number): bigint[] =>
      Array.from({ length: 32 }, (_, index) =>
        joinHalves(words[first + 2 * index], words[first + 2 * index + 1]),
      );
    return { x: file(0), f: file(At.FirstFloat), fcsr: BigInt(words[At.Fcsr]) };
  }

  function readMemoryBefore(executed: number, address: number, length: number): Uint8Array {
    const bytes = memory.read(
      address,
      address < ADDRESS_LIMIT ? memory.extent(address, length, Access.Read) : 0,
    );
    log.windMemoryBack(distanceTo(executed), address, bytes);
    return bytes;
  }

  // A class, because V8 keeps an object literal that has getters as a dictionary, which makes every call slow.
  return new (class implements Emulator {
    readonly record = record;
    readonly host = kernel.host;
    readonly stdout = kernel.stdout;
    readonly undoTo = undoTo;
    readonly fastForward = fastForward;
    readonly registersBefore = registersBefore;
    readonly readMemoryBefore = readMemoryBefore;
    readonly close = kernel.close;
    get executed(): number {
      return progress.executed;
    }
    get pc(): number {
      return unsignedAt(registers, At.Pc);
    }
    get hasExited(): boolean {
      return exit.hasExited;
    }
    get exitCode(): number {
      return exit.code;
    }
    step(): boolean {
      return stepWith(0);
    }
    stepSpeculatively(): boolean {
      return stepWith(Flag.WrongPath);
    }
    redirect(pc: number): void {
      putNumber(registers, At.Pc, pc - (pc % 2));
    }
    preview(): void {
      record[Word.PcLow] = registers[At.Pc];
      record[Word.PcHigh] = registers[At.Pc + 1];
    }
    isAtSystemCall(): boolean {
      const slot = exit.hasExited ? NOWHERE : fetch();
      return slot !== NOWHERE && code[slot + Slot.Opcode] === Opcode.Ecall;
    }
  })();
}

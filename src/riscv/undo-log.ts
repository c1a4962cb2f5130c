import { word } from '../state/field';
import type { State } from '../state/state';
import type { GuestMemory } from './hart/memory';
import { At, unsignedAt } from './hart/registers';

/** What one instruction overwrote. */
const enum Entry {
  /** Where the instruction before it led. After a redirect, that is not its own address. */
  Pc = 0,
  Reservation = 2,
  Register = 4,
  Address = 6,
  Memory = 8,
  /** The register's place in the register array. */
  Destination = 10,
  Fcsr,
  /** Bytes of memory, or 0. */
  Size,
  Words,
}

/** A ring with an entry for each of the last instructions. Instructions are counted back from the newest, which is 0. */
export class UndoLog {
  private readonly words: Int32Array;
  /** `next` is the entry being filled. It is a spare one, so an instruction that traps costs the log nothing. */
  private readonly ring: { next: number; length: number };

  constructor(
    state: State,
    private readonly depth: number,
    private readonly registers: Int32Array,
    private readonly memory: GuestMemory,
  ) {
    this.words = state.table('guestUndoLog', (depth + 1) * Entry.Words, { word: word() }).word
      .cells as Int32Array;
    this.ring = state.variables({ next: 0, length: 0 });
  }

  get length(): number {
    return this.ring.length;
  }

  /** Before an instruction executes. */
  open(destination: number): void {
    const { words, registers } = this;
    const entry = this.ring.next;
    words[entry + Entry.Pc] = registers[At.Successor];
    words[entry + Entry.Pc + 1] = registers[At.Successor + 1];
    words[entry + Entry.Reservation] = registers[At.Reservation];
    words[entry + Entry.Reservation + 1] = registers[At.Reservation + 1];
    words[entry + Entry.Register] = registers[destination];
    words[entry + Entry.Register + 1] = registers[destination + 1];
    words[entry + Entry.Destination] = destination;
    words[entry + Entry.Fcsr] = registers[At.Fcsr];
    words[entry + Entry.Size] = 0;
  }

  /** Before it writes memory. */
  saveMemory(low: number, high: number, size: number): void {
    const { words } = this;
    const entry = this.ring.next;
    words[entry + Entry.Address] = low;
    words[entry + Entry.Address + 1] = high;
    words[entry + Entry.Size] = size;
    this.memory.load(low, high, size, words, entry + Entry.Memory);
  }

  /** If the write did not take place. */
  forgetMemory(): void {
    this.words[this.ring.next + Entry.Size] = 0;
  }

  /** After it has executed. */
  close(): void {
    const { ring } = this;
    ring.next += Entry.Words;
    if (ring.next === this.words.length) ring.next = 0;
    ring.length = Math.min(ring.length + 1, this.depth);
  }

  clear(): void {
    this.ring.length = 0;
  }

  /** Takes back the newest instruction. */
  undo(): void {
    const { words } = this;
    const entry = this.entryOf(0);
    const size = words[entry + Entry.Size];
    const address = entry + Entry.Address;
    const old = entry + Entry.Memory;
    if (size > 0) this.memory.store(words[address], words[address + 1], size, words[old], words[old + 1]);
    this.restoreRegisters(entry, this.registers);
    this.ring.next = entry;
    this.ring.length--;
  }

  /** A copy of the register array as it was `count` instructions ago. */
  registersBefore(count: number): Int32Array {
    const registers = this.registers.slice();
    for (let back = 0; back < count; back++) this.restoreRegisters(this.entryOf(back), registers);
    return registers;
  }

  /** Makes `bytes`, which are today's from `address` on, those of `count` instructions ago. */
  windMemoryBack(count: number, address: number, bytes: Uint8Array): void {
    for (let back = 0; back < count; back++) {
      const entry = this.entryOf(back);
      const start = unsignedAt(this.words, entry + Entry.Address) - address;
      const end = Math.min(this.words[entry + Entry.Size], bytes.length - start);
      for (let byte = Math.max(0, -start); byte < end; byte++) {
        bytes[start + byte] = this.words[entry + Entry.Memory + (byte >> 2)] >> (8 * (byte & 3));
      }
    }
  }

  private entryOf(back: number): number {
    return (this.ring.next - (back + 1) * Entry.Words + this.words.length) % this.words.length;
  }

  private restoreRegisters(entry: number, registers: Int32Array): void {
    const { words } = this;
    const destination = words[entry + Entry.Destination];
    registers[At.Successor] = words[entry + Entry.Pc];
    registers[At.Successor + 1] = words[entry + Entry.Pc + 1];
    registers[At.Reservation] = words[entry + Entry.Reservation];
    registers[At.Reservation + 1] = words[entry + Entry.Reservation + 1];
    registers[destination] = words[entry + Entry.Register];
    registers[destination + 1] = words[entry + Entry.Register + 1];
    registers[At.Fcsr] = words[entry + Entry.Fcsr];
  }
}

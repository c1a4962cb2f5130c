/**
 * The record: one micro-op as sixteen 32-bit words. Every reader produces it and fetch consumes it.
 * An instruction is a run of records that ends with `Flag.Last`; a control transfer is always that last one.
 * Addresses and values are little-endian pairs of signed halves.
 */

export const enum Kind {
  Nop,
  Alu,
  Mul,
  Div,
  FAdd,
  FMul,
  FDiv,
  Fence,
  Load,
  /** Reads and writes its bytes in one step. Its value is the one written. */
  Atomic,
  Store,
  /** The conditional one. `Jump`, `Call` and `Return` are always taken. */
  Branch,
  Jump,
  Call,
  Return,
  /** Another core's write. It is no instruction: it has neither `Flag.First` nor `Flag.Last`. */
  Snoop,
}

/** The `.mtrace` keyword of each kind. */
export const KIND_NAMES = [
  'nop',
  'alu',
  'mul',
  'div',
  'fadd',
  'fmul',
  'fdiv',
  'fence',
  'load',
  'atomic',
  'store',
  'branch',
  'jump',
  'call',
  'return',
  'snoop',
] as const;

export const enum Word {
  /** The kind, the flags, the register counts and the instruction's length. */
  Header,
  /** The access size in bytes, and the stated latency. */
  Detail,
  PcLow,
  PcHigh,
  /** The data address, or the target of a control transfer. */
  AddressLow,
  AddressHigh,
  /** Four words: what a load read, a store wrote or an operation computed. */
  Value,
  /** Two words. The address registers come first. */
  Sources = 10,
  /** Two words. */
  Destinations = 12,
  /** The line of the input that describes the record, from 1; 0 in a binary input. */
  Line = 14,
  Count = 16,
}

export const enum Flag {
  First = 1 << 4,
  Last = 1 << 5,
  /** Clear when the trace lacks the address or the target, as for the target of a branch not taken. */
  HasAddress = 1 << 6,
  HasValue = 1 << 7,
  Taken = 1 << 8,
  /** A jump or call whose target comes from a register. */
  Indirect = 1 << 9,
  Miss = 1 << 10,
  Mispredict = 1 << 11,
  /** Follows a control transfer, is fetched only when that is mispredicted, and never retires. */
  WrongPath = 1 << 12,
  /** Makes `FMul` a fused multiply-add, `FDiv` a square root, and `FAdd` a move or a sign injection. */
  Variant = 1 << 13,
  /** Runs alone, like a system call or an access to a control register. */
  Serial = 1 << 14,
}

/** Where the header's small numbers start. */
export const enum Shift {
  SourceCount = 16,
  AddressSourceCount = 19,
  DestinationCount = 22,
  Length = 25,
}

export const enum Limit {
  Sources = 6,
  Destinations = 4,
  AccessBytes = 64,
  ValueBytes = 16,
  Latency = 0xffff,
  InstructionBytes = 15,
  MicroOpsPerInstruction = 64,
}

/** Registers 0 to 255 are the input's own. The temporaries carry values between one instruction's micro-ops. */
export const enum Register {
  FirstTemporary = 256,
  Count = 264,
}

export const kindOf = (header: number): Kind => header & 15;
export const sourceCount = (header: number): number => (header >> Shift.SourceCount) & 7;
export const addressSourceCount = (header: number): number => (header >> Shift.AddressSourceCount) & 7;
export const destinationCount = (header: number): number => (header >> Shift.DestinationCount) & 7;
/** The instruction's length in bytes, or 0 where the format does not give it. */
export const lengthOf = (header: number): number => (header >> Shift.Length) & 15;

export const sizeOf = (detail: number): number => detail & 0xff;
/** Cycles, or 0 for the machine's own latency. For a snoop, its delay. */
export const latencyOf = (detail: number): number => detail >> 8;
export const packDetail = (size: number, latency: number): number => size | (latency << 8);

/** A register list is two words of three ten-bit numbers each. */
export const registerAt = (first: number, second: number, index: number): number =>
  (index < 3 ? first >> (index * 10) : second >> (index * 10 - 30)) & 0x3ff;

/** Puts a register into a list that starts at `words[at]` and was zero. */
export function putRegister(words: Int32Array, at: number, index: number, register: number): void {
  if (index < 3) words[at] |= register << (index * 10);
  else words[at + 1] |= register << (index * 10 - 30);
}

export const readsMemory = (kind: Kind): boolean => kind === Kind.Load || kind === Kind.Atomic;
export const writesMemory = (kind: Kind): boolean => kind === Kind.Store || kind === Kind.Atomic;
export const isControl = (kind: Kind): boolean => kind >= Kind.Branch && kind <= Kind.Return;

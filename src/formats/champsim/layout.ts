import { isPlausiblePc } from '../binary-decoder';

/** Offsets and sizes in bytes. A zero marks an unused slot, in any position. */
export interface Layout {
  name: string;
  recordBytes: number;
  /** How many destination registers, and how many store addresses, a record has room for. */
  outputSlots: number;
  storesAt: number;
  loadsAt: number;
}

/** What is the same in both layouts. The source registers follow the destinations. */
export const enum Field {
  Flags = 8,
  Destinations = 10,
  InputSlots = 4,
}

/** Of the two flag bytes, is-branch and taken, as one number. */
export const enum Mask {
  Taken = 0x0100,
  IllegalFlags = 0xfefe,
}

export const enum Id {
  FirstGeneral = 3,
  StackPointer = 6,
  LastGeneral = 18,
  LastSegment = 24,
  Flags = 25,
  InstructionPointer = 26,
}

export const STOCK: Layout = { name: 'ChampSim', recordBytes: 64, outputSlots: 2, storesAt: 16, loadsAt: 32 };

export const CLOUDSUITE: Layout = {
  name: 'ChampSim (cloudsuite)',
  recordBytes: 96,
  outputSlots: 4,
  storesAt: 24,
  loadsAt: 56,
};

/** What shows that these bytes are no record, if anything does. */
export function faultOf(view: DataView, at: number): string | undefined {
  if (!isPlausiblePc(view.getInt32(at, true), view.getInt32(at + 4, true))) return 'has an impossible PC';
  return view.getUint16(at + Field.Flags, true) & Mask.IllegalFlags ? 'has a branch flag above 1' : undefined;
}

/** The register ids in use among `slots` bytes, each once. */
export const registersAt = (bytes: Uint8Array, at: number, slots: number): number[] =>
  [...new Set(bytes.subarray(at, at + slots))].filter((id) => id !== 0);

export function countAddresses(view: DataView, at: number, slots: number): number {
  let count = 0;
  for (let end = at + slots * 8; at < end; at += 8) if (view.getInt32(at) | view.getInt32(at + 4)) count++;
  return count;
}

import { isPlausiblePc } from '../binary-decoder';

export const enum Class {
  Alu,
  Load,
  Store,
  Conditional,
  DirectJump,
  IndirectJump,
  FloatingPoint,
  SlowAlu,
  Invalid,
  DirectCall,
  IndirectCall,
  Return,
}

export const enum Id {
  Link = 30,
  FirstSimd = 32,
  Flags = 64,
  Zero = 65,
  Count = 66,
}

/** No AArch64 instruction names more, and it keeps an instruction's micro-ops within their limit. */
export const MOST_REGISTERS = 16;

export const isSimd = (id: number): boolean => id >= Id.FirstSimd && id < Id.Flags;

export const isBranch = (type: Class): boolean =>
  (type >= Class.Conditional && type <= Class.IndirectJump) || type >= Class.DirectCall;

export const enum Outcome {
  Read,
  /** The bytes end within the record. */
  Short,
  Damaged,
}

/** One record of either version, read in place of the one before. */
export class CbpRecord {
  type = Class.Alu;
  pcLow = 0;
  pcHigh = 0;
  /** Of the data, or of a taken branch's target. */
  addressLow = 0;
  addressHigh = 0;
  size = 0;
  /** This and `hasOffsetRegister` are false in CVP-1, which does not record them. */
  updatesBase = false;
  hasOffsetRegister = false;
  taken = false;
  sourceCount = 0;
  destinationCount = 0;
  readonly sources = new Uint8Array(MOST_REGISTERS);
  readonly destinations = new Uint8Array(MOST_REGISTERS);
  /** Four words for each destination. */
  readonly values = new Int32Array(MOST_REGISTERS * 4);
  hasValues = true;

  /** Where the next record starts. */
  next = 0;
  fault = '';

  constructor(readonly isCvp: boolean) {}

  read(view: DataView, at: number, end: number): Outcome {
    if (at + 9 > end) return Outcome.Short;
    this.pcLow = view.getInt32(at, true);
    this.pcHigh = view.getInt32(at + 4, true);
    const type: Class = (this.type = view.getUint8(at + 8));
    at += 9;
    if (this.pcLow & 3 || !isPlausiblePc(this.pcLow, this.pcHigh)) return this.reject('has an impossible PC');
    if (type === Class.Invalid || type > (this.isCvp ? Class.SlowAlu : Class.Return))
      return this.reject(`has the unknown class ${type}`);

    let flags = 0;
    if (type === Class.Load || type === Class.Store) {
      const flagBytes = this.isCvp ? 0 : type === Class.Load ? 1 : 2;
      if (at + 9 + flagBytes > end) return Outcome.Short;
      this.readAddress(view, at);
      this.size = view.getUint8(at + 8);
      const base = flagBytes > 0 ? view.getUint8(at + 9) : 0;
      const offset = flagBytes > 1 ? view.getUint8(at + 10) : 0;
      this.updatesBase = base === 1;
      this.hasOffsetRegister = offset === 1;
      flags = base | offset;
      at += 9 + flagBytes;
    } else if (isBranch(type)) {
      if (at >= end) return Outcome.Short;
      flags = view.getUint8(at++);
      this.taken = flags === 1;
      if (this.taken) {
        if (at + 8 > end) return Outcome.Short;
        this.readAddress(view, at);
        at += 8;
      }
    }
    if (flags > 1) return this.reject('has a flag above 1');

    this.next = at;
    let outcome = this.readRegisters(view, end, this.sources);
    if (outcome !== Outcome.Read) return outcome;
    this.sourceCount = this.next - at - 1;
    at = this.next;
    outcome = this.readRegisters(view, end, this.destinations);
    if (outcome !== Outcome.Read) return outcome;
    this.destinationCount = this.next - at - 1;
    return this.readValues(view, end);
  }

  /** Where the destinations name an access's base register, which is its first source; or -1. */
  indexOfBase(): number {
    if (this.sourceCount === 0 || this.sources[0] >= Id.FirstSimd) return -1;
    for (let index = 0; index < this.destinationCount; index++)
      if (this.destinations[index] === this.sources[0]) return index;
    return -1;
  }

  private readAddress(view: DataView, at: number): void {
    this.addressLow = view.getInt32(at, true);
    this.addressHigh = view.getInt32(at + 4, true);
  }

  private readRegisters(view: DataView, end: number, list: Uint8Array): Outcome {
    if (this.next >= end) return Outcome.Short;
    const count = view.getUint8(this.next++);
    if (count > MOST_REGISTERS) return this.reject(`lists ${count} registers`);
    if (this.next + count > end) return Outcome.Short;
    for (let index = 0; index < count; index++) {
      list[index] = view.getUint8(this.next++);
      if (list[index] >= Id.Count) return this.reject(`names the unknown register ${list[index]}`);
    }
    return Outcome.Read;
  }

  private readValues(view: DataView, end: number): Outcome {
    this.hasValues = true;
    for (let index = 0; index < this.destinationCount; index++) {
      const id = this.destinations[index];
      const words = isSimd(id) || (this.isCvp && id === Id.Zero) ? 4 : 2;
      if (this.next + words * 4 > end) return Outcome.Short;
      for (let word = 0; word < 4; word++)
        this.values[index * 4 + word] = word < words ? view.getInt32(this.next + word * 4, true) : 0;
      this.next += words * 4;
    }
    return Outcome.Read;
  }

  private reject(fault: string): Outcome {
    this.fault = fault;
    return Outcome.Damaged;
  }
}

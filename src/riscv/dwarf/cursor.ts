/** Debug information that cannot be read. The message is the cause. */
export class DwarfError extends Error {}

const LONG_LENGTH_FOLLOWS = 0xffff_ffff;

/** Reads DWARF's little-endian encodings, and throws a DwarfError rather than pass its end. */
export class Cursor {
  private readonly bytes: Buffer;

  constructor(
    bytes: Uint8Array,
    /** From the start of the section. */
    public at = 0,
    readonly end = bytes.length,
    /** 4 in 32-bit DWARF, 8 in 64-bit DWARF. */
    readonly offsetSize = 4,
  ) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get done(): boolean {
    return this.at >= this.end;
  }

  /** Returns where the skipped bytes start. */
  skip(count: number): number {
    const start = this.at;
    if (!(start + count <= this.end)) throw new DwarfError('a record runs past its end');
    this.at += count;
    return start;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** Rounded above 2^53. */
  unsigned(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let at = start + size - 1; at >= start; at--) value = value * 256 + this.bytes[at];
    return value;
  }

  offset(): number {
    return this.unsigned(this.offsetSize);
  }

  leb128(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  signedLeb128(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      if (byte < 128) return value + ((byte << 25) >> 25) * scale;
      value += (byte & 127) * scale;
    }
  }

  string(): string {
    const end = this.bytes.indexOf(0, this.at);
    if (end < 0) throw new DwarfError('a name has no end');
    return this.bytes.toString('utf8', this.skip(end + 1 - this.at), end);
  }

  /** Passes over the next `length` bytes, and returns a cursor confined to them. */
  take(length: number, offsetSize = this.offsetSize): Cursor {
    return new Cursor(this.bytes, this.skip(length), this.at, offsetSize);
  }

  /** Takes a unit, whose length field also tells 32-bit DWARF from 64-bit. */
  unit(): Cursor {
    const length = this.unsigned(4);
    return length === LONG_LENGTH_FOLLOWS ? this.take(this.unsigned(8), 8) : this.take(length, 4);
  }

  version(): number {
    const version = this.unsigned(2);
    if (version < 2 || version > 5) throw new DwarfError(`its DWARF version is ${version}, not 2 to 5`);
    return version;
  }
}

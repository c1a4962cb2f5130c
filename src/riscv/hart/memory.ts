import type { SparseTable } from '../../state/sparse-table';
import type { State } from '../../state/state';
import { Access, Regions } from './regions';
import { highOf, unsignedOf } from './registers';

export const enum Page {
  Shift = 12,
  Bytes = 1 << Shift,
  Words = Bytes / 4,
}

/** A user's share of Sv39. */
export const ADDRESS_LIMIT = 2 ** 38;
/** The most that a program can write to, so that an offset into the frames is a 32-bit number. */
export const MEMORY_LIMIT = 2 ** 31;
export const NOWHERE = -1;

export const pageOf = (address: number): number => Math.floor(address / Page.Bytes);
export const pageAfter = (address: number): number => Math.ceil(address / Page.Bytes);

/** An entry of the translation cache, which has a set of entries for each kind of access. */
const enum Entry {
  LowPage,
  High,
  Frame,
  Words = 4,
  PerAccess = 512,
}

const entryOf = (low: number, access: Access): number =>
  ((access >> 1) * Entry.PerAccess + ((low >>> Page.Shift) & (Entry.PerAccess - 1))) * Entry.Words;

/** The guest's address space. A page gets a frame when it is first written; until then it reads frame 0, all zeros. */
export class GuestMemory {
  readonly regions: Regions;
  /** The frames. Translating a write may replace it. */
  view: DataView;
  private readonly frames: SparseTable;
  private readonly translations = new Int32Array(3 * Entry.PerAccess * Entry.Words).fill(-1);
  private readonly straddler = new DataView(new ArrayBuffer(8));
  private readonly straddlerBytes = new Uint8Array(this.straddler.buffer);

  constructor(state: State) {
    this.regions = new Regions(state);
    this.frames = state.sparseTable(Page.Words);
    this.view = new DataView(this.frames.rows.words.buffer);
    state.afterRestore(() => {
      this.view = new DataView(this.frames.rows.words.buffer);
      this.translations.fill(-1);
    });
  }

  /** The address as an offset into `view`, or `NOWHERE` if it does not allow the access. */
  locate(low: number, high: number, access: Access): number {
    const { translations } = this;
    const entry = entryOf(low, access);
    const hits = translations[entry] === low >>> Page.Shift && translations[entry + Entry.High] === high;
    if (!hits && !this.translate(low, high, access)) return NOWHERE;
    return translations[entry + Entry.Frame] | (low & (Page.Bytes - 1));
  }

  /** Puts the bytes, extended with zeros, into two words. A failure changes nothing. */
  load(low: number, high: number, size: number, into: Int32Array, at: number): boolean {
    let offset = this.locate(low, high, Access.Read);
    if (offset === NOWHERE) return false;
    let { view } = this;
    // Every load reads eight bytes and masks them, so that one path serves all sizes.
    if ((low & (Page.Bytes - 1)) > Page.Bytes - 8) {
      if (!this.gather(low, high, size, offset)) return false;
      view = this.straddler;
      offset = 0;
    }
    into[at] = view.getInt32(offset, true) & LOW_MASKS[size];
    into[at + 1] = view.getInt32(offset + 4, true) & -(size >> 3);
    return true;
  }

  /** A failure changes nothing. */
  store(low: number, high: number, size: number, valueLow: number, valueHigh: number): boolean {
    const offset = this.locate(low, high, Access.Write);
    if (offset === NOWHERE) return false;
    if ((low & (Page.Bytes - 1)) + size > Page.Bytes)
      return this.scatter(low, high, size, valueLow, valueHigh);
    const { view } = this;
    this.frames.rows.touch(offset >> 2);
    if (size >= 4) view.setInt32(offset, valueLow, true);
    else view.setInt8(offset, valueLow);
    if (size === 8) view.setInt32(offset + 4, valueHigh, true);
    else if (size === 2) view.setInt8(offset + 1, valueLow >> 8);
    return true;
  }

  /** How many of the bytes, from the first on, allow the access. `Access.None` asks only that they be mapped. */
  extent(address: number, length: number, access: Access): number {
    let end = address;
    while (end < address + length) {
      const region = this.regions.at(pageOf(end));
      if (!region || (region.allowed & access) !== access) break;
      end = region.end * Page.Bytes;
    }
    return Math.min(length, end - address);
  }

  /** Whatever the pages allow. */
  read(address: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    this.eachPiece(address, length, (page, offset, done, size) => {
      bytes.set(new Uint8Array(this.view.buffer, this.frames.find(page, 0) * 4 + offset, size), done);
    });
    return bytes;
  }

  /** Whatever the pages allow. Writes nothing, and returns false, if that could pass `MEMORY_LIMIT`. */
  write(address: number, bytes: Uint8Array): boolean {
    let fresh = 0;
    this.eachPiece(address, bytes.length, (page) => (fresh += this.frames.find(page, 0) === 0 ? 1 : 0));
    if (!this.hasRoomFor(fresh)) return false;
    this.eachPiece(address, bytes.length, (page, offset, done, size) => {
      const frame = this.openFrame(page);
      new Uint8Array(this.view.buffer, frame + offset, size).set(bytes.subarray(done, done + size));
    });
    return true;
  }

  /** Copies pages to unmapped ones from `target` on. Returns false, as `write` does, for lack of room. */
  copy(first: number, end: number, target: number): boolean {
    const written: number[] = [];
    for (let page = first; page < end; page++) if (this.frames.find(page, 0) !== 0) written.push(page);
    if (!this.hasRoomFor(written.length)) return false;
    for (const page of written) {
      this.write((target + page - first) * Page.Bytes, this.read(page * Page.Bytes, Page.Bytes));
    }
    return true;
  }

  /** Maps the pages, keeping what they hold. As on RISC-V hardware, what can be written can be read. */
  allow(first: number, end: number, allowed: number): void {
    this.regions.set(first, end, allowed & Access.Write ? allowed | Access.Read : allowed);
    this.translations.fill(-1);
  }

  unmap(first: number, end: number): void {
    this.clear(first, end);
    this.regions.set(first, end);
    this.translations.fill(-1);
  }

  clear(first: number, end: number): void {
    for (const region of this.regions.within(first, end)) {
      for (let page = region.first; page < region.end; page++) {
        if (this.frames.find(page, 0) === 0) continue;
        const row = this.frames.open(page, 0);
        this.frames.rows.words.fill(0, row, row + Page.Words);
      }
    }
  }

  private hasRoomFor(frames: number): boolean {
    return (this.frames.size + frames) * Page.Bytes < MEMORY_LIMIT;
  }

  private translate(low: number, high: number, access: Access): boolean {
    if (high < 0 || high >= highOf(ADDRESS_LIMIT)) return false;
    const page = (high << (32 - Page.Shift)) | (low >>> Page.Shift);
    if (((this.regions.at(page)?.allowed ?? 0) & access) === 0) return false;
    let frame = this.frames.find(page, 0) * 4;
    if (frame === 0 && access === Access.Write) {
      if (!this.hasRoomFor(1)) return false;
      frame = this.openFrame(page);
    }
    const entry = entryOf(low, access);
    this.translations[entry + Entry.LowPage] = low >>> Page.Shift;
    this.translations[entry + Entry.High] = high;
    this.translations[entry + Entry.Frame] = frame;
    return true;
  }

  private openFrame(page: number): number {
    const frame = this.frames.open(page, 0) * 4;
    const { buffer } = this.frames.rows.words;
    if (this.view.buffer !== buffer) this.view = new DataView(buffer);
    // These may still lead to the frame of zeros.
    this.translations[entryOf(page << Page.Shift, Access.Read)] = -1;
    this.translations[entryOf(page << Page.Shift, Access.Execute)] = -1;
    return frame;
  }

  /** Copies an access near the end of a page, which starts at `offset`, into `straddler`. */
  private gather(low: number, high: number, size: number, offset: number): boolean {
    const here = Page.Bytes - (low & (Page.Bytes - 1));
    const nextLow = (low + here) | 0;
    const next = size > here ? this.locate(nextLow, nextLow === 0 ? high + 1 : high, Access.Read) : 0;
    if (next === NOWHERE) return false;
    for (let byte = 0; byte < size; byte++) {
      this.straddlerBytes[byte] = this.view.getUint8(byte < here ? offset + byte : next + byte - here);
    }
    return true;
  }

  private scatter(low: number, high: number, size: number, valueLow: number, valueHigh: number): boolean {
    const address = unsignedOf(low, high);
    this.straddler.setInt32(0, valueLow, true);
    this.straddler.setInt32(4, valueHigh, true);
    return (
      this.extent(address, size, Access.Write) === size &&
      this.write(address, this.straddlerBytes.subarray(0, size))
    );
  }

  private eachPiece(
    address: number,
    length: number,
    visit: (page: number, offset: number, done: number, size: number) => void,
  ): void {
    for (let done = 0; done < length;) {
      const offset = (address + done) % Page.Bytes;
      const size = Math.min(length - done, Page.Bytes - offset);
      visit(pageOf(address + done), offset, done, size);
      done += size;
    }
  }
}

/** By the size of an access, the bits that it has in the low word. */
export const LOW_MASKS = Int32Array.of(0, 0xff, 0xffff, 0, -1, 0, 0, 0, -1);

/** Reads a static RV64 executable: its segments for the emulator, its sections and symbols for the debugger. */
import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { decompress as unzstd } from 'fzstd';
import { InputError } from '../trace/input-error';
import { describeSystemError } from '../trace/system-error';

export interface Segment {
  address: number;
  /** A view of the file. The rest, up to `memorySize`, is zero. */
  bytes: Uint8Array;
  memorySize: number;
  readable: boolean;
  writable: boolean;
  executable: boolean;
}

export interface ElfSymbol {
  /** As linked, so mangled. */
  name: string;
  address: number;
  size: number;
  /** Declared a function. An assembly label is not, unless `.type` says so. */
  isFunction: boolean;
  /** Global or weak. */
  isGlobal: boolean;
}

/** Every address in here is a run-time address: `base` has been added. */
export interface Elf {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Where a static PIE is loaded; 0 for any other executable. */
  readonly base: number;
  readonly entry: number;
  readonly segments: readonly Segment[];
  /** For the auxiliary vector. The address is 0 when no segment loads them. */
  readonly programHeaders: { address: number; entrySize: number; count: number };
  /** The executable sections in order of address, or the executable segments of a file without sections. */
  readonly code: readonly { address: number; bytes: Uint8Array }[];
  /** Functions, variables and labels. None if the file is stripped or its table is damaged. */
  readonly symbols: readonly ElfSymbol[];
  /** Decompressed. Throws an InputError if the section is damaged. */
  section(name: string): Uint8Array | undefined;
}

/** A static PIE relocates itself. A round base keeps the offsets that objdump prints readable. */
const PIE_BASE = 0x1000_0000;

const enum Size {
  Header = 64,
  ProgramHeader = 56,
  SectionHeader = 64,
  Symbol = 24,
  DynamicEntry = 16,
  CompressionHeader = 24,
  GnuCompressionHeader = 12,
}

const enum FileType {
  Relocatable = 1,
  Executable = 2,
  Shared = 3,
  Core = 4,
}

const enum SegmentType {
  Load = 1,
  Dynamic = 2,
  Interpreter = 3,
}

const enum SectionType {
  Symbols = 2,
  NoBits = 8,
}

const enum SectionFlag {
  Allocated = 2,
  Executable = 4,
  Compressed = 0x800,
}

const enum SymbolType {
  Label = 0,
  Variable = 1,
  Function = 2,
  IndirectFunction = 10,
}

const enum SectionIndex {
  Undefined = 0,
  FirstReserved = 0xff00,
  /** The real index is elsewhere. */
  Extended = 0xffff,
}

const enum Compression {
  Zlib = 1,
  Zstd = 2,
}

const enum DynamicTag {
  Needed = 1,
  LibraryName = 14,
}

const RISCV = 243;
const OTHER_MACHINES: Record<number, string> = {
  2: 'SPARC',
  3: '32-bit x86',
  8: 'MIPS',
  20: 'PowerPC',
  21: 'PowerPC',
  22: 'IBM Z',
  40: '32-bit ARM',
  43: 'SPARC',
  62: 'x86-64',
  183: 'AArch64',
  258: 'LoongArch',
};

const BUILD = 'riscv64-linux-gnu-gcc -static';

interface ProgramHeader {
  type: number;
  flags: number;
  offset: number;
  address: number;
  fileSize: number;
  memorySize: number;
}

interface SectionHeader {
  name: string;
  type: number;
  flags: number;
  address: number;
  offset: number;
  size: number;
  link: number;
}

export const isElf = (firstBytes: Uint8Array): boolean =>
  firstBytes[0] === 0x7f && firstBytes[1] === 0x45 && firstBytes[2] === 0x4c && firstBytes[3] === 0x46;

export function readElf(path: string): Elf {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(describeSystemError(error), { file: path });
  }
  return new ElfFile(path, bytes);
}

/** Rounded above 2^53, which every check of a range then refuses. */
const readWord = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;

function readString(bytes: Buffer, at: number): string {
  const end = bytes.indexOf(0, at);
  return end < 0 ? '' : bytes.toString('utf8', at, end);
}

class ElfFile implements Elf {
  readonly base: number;
  readonly entry: number;
  readonly segments: Segment[];
  readonly programHeaders: Elf['programHeaders'];
  private sectionHeaders?: SectionHeader[];
  private codeRanges?: Elf['code'];
  private symbolTable?: ElfSymbol[];
  private readonly contents = new Map<string, Uint8Array>();

  constructor(
    readonly path: string,
    readonly bytes: Buffer,
  ) {
    this.checkMachine();
    const type = this.fileType();
    const headers = this.readProgramHeaders();
    this.checkStatic(headers);
    const loads = headers.filter((header) => header.type === SegmentType.Load && header.memorySize > 0);
    if (loads.length === 0) throw this.damaged('it has no segment to load');
    this.base = type === FileType.Shared && loads.some(({ address }) => address === 0) ? PIE_BASE : 0;
    this.segments = loads.map((header) => this.segmentOf(header));
    this.entry = this.base + readWord(bytes, 24);
    this.checkEntry();
    const offset = readWord(bytes, 32);
    const home = loads.find((load) => load.offset <= offset && offset < load.offset + load.fileSize);
    this.programHeaders = {
      address: home ? this.base + home.address + offset - home.offset : 0,
      entrySize: Size.ProgramHeader,
      count: headers.length,
    };
  }

  get code(): Elf['code'] {
    if (this.codeRanges) return this.codeRanges;
    const wanted = SectionFlag.Allocated | SectionFlag.Executable;
    const sections = this.sections()
      .filter(({ flags, type, size }) => (flags & wanted) === wanted && type !== SectionType.NoBits && size)
      .map((header) => ({ address: this.base + header.address, bytes: this.stored(header) }));
    const ranges = sections.length > 0 ? sections : this.segments.filter(({ executable }) => executable);
    return (this.codeRanges = ranges.sort((a, b) => a.address - b.address));
  }

  get symbols(): ElfSymbol[] {
    return (this.symbolTable ??= this.readSymbols());
  }

  section(name: string): Uint8Array | undefined {
    const known = this.contents.get(name);
    if (known) return known;
    const gnuName = name.replace(/^\.debug/, '.zdebug');
    const header = this.sections().find((header) => header.name === name || header.name === gnuName);
    if (!header || header.type === SectionType.NoBits) return undefined;
    const content = this.unpack(header);
    this.contents.set(name, content);
    return content;
  }

  private refusal(reason: string): InputError {
    return new InputError(reason, { file: this.path });
  }

  private damaged(cause: string): InputError {
    return this.refusal(`this ELF file is damaged: ${cause}; build or copy it again`);
  }

  private slice(what: string, offset: number, size: number): Buffer {
    if (offset + size > this.bytes.length)
      throw this.damaged(`it ends after ${this.bytes.length} bytes, before the end of ${what}`);
    return this.bytes.subarray(offset, offset + size);
  }

  private checkMachine(): void {
    if (!isElf(this.bytes)) throw this.refusal(`this is not an ELF executable; build one with ${BUILD}`);
    const start = this.slice('its header', 0, 20);
    const [width, order] = [start[4], start[5]];
    if (![1, 2].includes(width) || ![1, 2].includes(order))
      throw this.damaged('its header gives no valid word size and byte order');
    const machine = order === 1 ? start.readUInt16LE(18) : start.readUInt16BE(18);
    if (machine !== RISCV)
      throw this.refusal(
        `this program is for ${OTHER_MACHINES[machine] ?? `ELF machine ${machine}`}, and the emulator runs ` +
          `64-bit RISC-V; build it with ${BUILD}, or open a trace of it`,
      );
    if (width === 1)
      throw this.refusal(
        'this program is for 32-bit RISC-V, and the emulator runs RV64; ' +
          'build it with -march=rv64gc -mabi=lp64d, or open a Spike commit log of it',
      );
    if (order === 2) throw this.refusal('this program is big-endian; build it again with -mlittle-endian');
    this.slice('its header', 0, Size.Header);
  }

  private fileType(): FileType {
    const type = this.bytes.readUInt16LE(16);
    if (type === FileType.Relocatable)
      throw this.refusal(`this is an object file, not an executable; link it with ${BUILD}`);
    if (type === FileType.Core) throw this.refusal('this is a core dump; open the executable instead');
    if (type !== FileType.Executable && type !== FileType.Shared)
      throw this.damaged(`its type is ${type}, which is no kind of executable`);
    return type;
  }

  private readProgramHeaders(): ProgramHeader[] {
    const [size, count] = [this.bytes.readUInt16LE(54), this.bytes.readUInt16LE(56)];
    if (count > 0 && size !== Size.ProgramHeader)
      throw this.damaged(`a program header has ${size} bytes, not ${Size.ProgramHeader}`);
    const table = this.slice('its program headers', readWord(this.bytes, 32), size * count);
    return Array.from({ length: count }, (_, index) => ({
      type: table.readUInt32LE(index * size),
      flags: table.readUInt32LE(index * size + 4),
      offset: readWord(table, index * size + 8),
      address: readWord(table, index * size + 16),
      fileSize: readWord(table, index * size + 32),
      memorySize: readWord(table, index * size + 40),
    }));
  }

  private checkStatic(headers: ProgramHeader[]): void {
    const content = (type: SegmentType): Buffer | undefined => {
      const header = headers.find((header) => header.type === type);
      return header && this.slice('a segment', header.offset, header.fileSize);
    };
    const interpreter = content(SegmentType.Interpreter);
    if (interpreter)
      throw this.refusal(
        `this program is dynamically linked (it asks for ${JSON.stringify(readString(interpreter, 0))}); ` +
          'link it with -static, or for Rust with -C target-feature=+crt-static',
      );
    const dynamic = content(SegmentType.Dynamic);
    if (!dynamic) return;
    let isLibrary = readWord(this.bytes, 24) === 0;
    for (let at = 0; at + Size.DynamicEntry <= dynamic.length; at += Size.DynamicEntry) {
      const tag = readWord(dynamic, at);
      if (tag === 0) break;
      isLibrary ||= tag === DynamicTag.Needed || tag === DynamicTag.LibraryName;
    }
    if (isLibrary)
      throw this.refusal(`this is a shared library, not an executable; link a program with ${BUILD}`);
  }

  private segmentOf({ flags, offset, address, fileSize, memorySize }: ProgramHeader): Segment {
    if (fileSize > memorySize) throw this.damaged('a segment is larger in the file than in memory');
    if (!Number.isSafeInteger(this.base + address + memorySize))
      throw this.refusal(
        "a segment reaches past address 2^53, as a kernel's does; the emulator runs user programs, " +
          `so link it at a low address, as ${BUILD} does`,
      );
    return {
      address: this.base + address,
      bytes: fileSize > 0 ? this.slice('a segment', offset, fileSize) : new Uint8Array(),
      memorySize,
      readable: (flags & 4) !== 0,
      writable: (flags & 2) !== 0,
      executable: (flags & 1) !== 0,
    };
  }

  private checkEntry(): void {
    const holdsEntry = ({ address, bytes, executable }: Segment): boolean =>
      executable && address <= this.entry && this.entry < address + bytes.length;
    if (!this.segments.some(holdsEntry))
      throw this.refusal(
        `the entry point, 0x${this.entry.toString(16)}, is not in the file's code; ` +
          'link it with a _start, or, if these are only the debug symbols, open the executable',
      );
  }

  /** A program runs without its sections, so a table that cannot be read counts as none. */
  private sections(): SectionHeader[] {
    if (this.sectionHeaders) return this.sectionHeaders;
    const { bytes } = this;
    const start = readWord(bytes, 40);
    const room = start > 0 ? Math.floor((bytes.length - start) / Size.SectionHeader) : 0;
    if (room < 1) return (this.sectionHeaders = []);
    // Counts that overflow the file header's 16 bits are in the first section header.
    const count = Math.min(room, bytes.readUInt16LE(60) || readWord(bytes, start + 32));
    const shortIndex = bytes.readUInt16LE(62);
    const namesIndex = shortIndex === SectionIndex.Extended ? bytes.readUInt32LE(start + 40) : shortIndex;
    const starts = Array.from({ length: count }, (_, index) => start + index * Size.SectionHeader);
    const extent = (at: number): { offset: number; size: number } => ({
      offset: readWord(bytes, at + 24),
      size: readWord(bytes, at + 32),
    });
    const names = namesIndex < count ? this.stored(extent(starts[namesIndex])) : Buffer.alloc(0);
    return (this.sectionHeaders = starts.map((at) => ({
      name: readString(names, bytes.readUInt32LE(at)),
      type: bytes.readUInt32LE(at + 4),
      flags: bytes.readUInt32LE(at + 8),
      address: readWord(bytes, at + 16),
      ...extent(at),
      link: bytes.readUInt32LE(at + 40),
    })));
  }

  /** As much of a section as the file has. */
  private stored({ offset, size }: { offset: number; size: number }): Buffer {
    return this.bytes.subarray(offset, offset + size);
  }

  private unpack({ name, flags, offset, size }: SectionHeader): Uint8Array {
    const stored = this.slice(`section ${name}`, offset, size);
    try {
      if (name.startsWith('.zdebug')) return inflateSync(stored.subarray(Size.GnuCompressionHeader));
      if (!(flags & SectionFlag.Compressed)) return stored;
      const [method, packed] = [stored.readUInt32LE(0), stored.subarray(Size.CompressionHeader)];
      if (method === Compression.Zlib) return inflateSync(packed, { maxOutputLength: readWord(stored, 8) });
      if (method === Compression.Zstd) return unzstd(packed);
    } catch {
      throw this.damaged(`section ${name} cannot be decompressed`);
    }
    throw this.refusal(`section ${name} is compressed by an unknown method; link it with -gz=none`);
  }

  private readSymbols(): ElfSymbol[] {
    const sections = this.sections();
    const header = sections.find(({ type }) => type === SectionType.Symbols);
    if (!header || header.link >= sections.length) return [];
    const [table, names] = [this.stored(header), this.stored(sections[header.link])];
    const symbols: ElfSymbol[] = [];
    for (let at = 0; at + Size.Symbol <= table.length; at += Size.Symbol) {
      const [type, binding, home] = [table[at + 4] & 15, table[at + 4] >> 4, table.readUInt16LE(at + 6)];
      const isFunction = type === SymbolType.Function || type === SymbolType.IndirectFunction;
      if (!isFunction && type !== SymbolType.Variable && type !== SymbolType.Label) continue;
      const isAbsolute = home >= SectionIndex.FirstReserved && home !== SectionIndex.Extended;
      if (home === SectionIndex.Undefined || isAbsolute) continue;
      const name = readString(names, table.readUInt32LE(at));
      const address = this.base + readWord(table, at + 8);
      // The assembler's own marks: $x and $d part code from data, and .L starts a local label.
      if (/^($|\$x|\$d(\.|$)|\.L)/.test(name) || !Number.isSafeInteger(address)) continue;
      symbols.push({ name, address, size: readWord(table, at + 16), isFunction, isGlobal: binding !== 0 });
    }
    return symbols;
  }
}

/** What a guest's descriptor can stand for. All of it is on the host's side of the journal. */
import * as fs from 'node:fs';
import { fail } from './errno';

/** Linux's flags of `open`. */
export const enum Open {
  AccessMode = 3,
  ReadOnly = 0,
  WriteOnly = 1,
  ReadWrite = 2,
  Create = 0x40,
  Exclusive = 0x80,
  Truncate = 0x200,
  Append = 0x400,
  Directory = 0x10000,
  NoFollow = 0x20000,
  Temporary = 0x400000,
}

export interface Status {
  mode: number;
  size: number;
  /** Equal for one file. */
  identity: string;
}

export interface OpenFile {
  flags: number;
  /** Without `offset`, reads and writes go to the file's position and move it. */
  read(length: number, offset?: number): Uint8Array;
  write(bytes: Uint8Array, offset?: number): void;
  seek(offset: number, whence: number): number;
  status(): Status;
  close(): void;
}

const PIPE_MODE = 0o010600;
const DEVICE_MODE = 0o020666;

function stream(identity: string, mode: number, parts: Partial<OpenFile> & { flags: number }): OpenFile {
  return {
    read: () => fail('EBADF'),
    write: () => fail('EBADF'),
    seek: () => (mode === PIPE_MODE ? fail('ESPIPE') : 0),
    status: () => ({ mode, size: 0, identity }),
    close: () => undefined,
    ...parts,
  };
}

export function inputPipe(source: Uint8Array | (() => Uint8Array)): OpenFile {
  let rest: Uint8Array | undefined;
  return stream('input', PIPE_MODE, {
    flags: Open.ReadOnly,
    read(length, offset) {
      if (offset !== undefined) fail('ESPIPE');
      rest ??= typeof source === 'function' ? source() : source;
      const taken = rest.subarray(0, length);
      rest = rest.subarray(taken.length);
      return taken;
    },
  });
}

export const outputPipe = (name: string, sink: (bytes: Uint8Array) => void): OpenFile =>
  stream(name, PIPE_MODE, {
    flags: Open.WriteOnly,
    write: (bytes, offset) => (offset === undefined ? sink(bytes) : fail('ESPIPE')),
  });

/** Discards what is written to it. */
export const device = (name: string, flags: number, read: (length: number) => Uint8Array): OpenFile =>
  stream(name, DEVICE_MODE, { flags, read, write: () => undefined });

export const statusOf = ({ mode, size, dev, ino }: fs.BigIntStats): Status => ({
  mode: Number(mode),
  size: Number(size),
  identity: `${dev}:${ino}`,
});

function seekTarget(offset: number, whence: number, position: number, size: number): number {
  const target = offset + [0, position, size][whence];
  return target >= 0 && Number.isSafeInteger(target) ? target : fail('EINVAL');
}

export class RegularFile implements OpenFile {
  private readonly descriptor: number;
  private position = 0;

  constructor(
    path: string,
    public flags: number,
  ) {
    const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_NOFOLLOW } = fs.constants;
    const hostFlags =
      [O_RDONLY, O_WRONLY, O_RDWR, O_RDWR][flags & Open.AccessMode] |
      (flags & Open.Create ? O_CREAT | (flags & Open.Exclusive ? O_EXCL : 0) : 0) |
      (flags & Open.Truncate ? O_TRUNC : 0);
    // Whatever mode the guest asks for, it makes nothing executable.
    this.descriptor = fs.openSync(path, hostFlags | O_NOFOLLOW, 0o666);
  }

  read(length: number, offset?: number): Uint8Array {
    const start = offset ?? this.position;
    const { size } = this.status();
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - start)));
    if ((this.flags & Open.AccessMode) === Open.WriteOnly) fail('EBADF');
    const count = bytes.length > 0 ? fs.readSync(this.descriptor, bytes, 0, bytes.length, start) : 0;
    if (offset === undefined) this.position += count;
    return bytes.subarray(0, count);
  }

  write(bytes: Uint8Array, offset?: number): void {
    const start = this.flags & Open.Append ? this.status().size : (offset ?? this.position);
    if (!Number.isSafeInteger(start + bytes.length)) fail('EFBIG');
    for (let done = 0; done < bytes.length;) {
      done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, start + done);
    }
    if (offset === undefined) this.position = start + bytes.length;
  }

  seek(offset: number, whence: number): number {
    return (this.position = seekTarget(offset, whence, this.position, this.status().size));
  }

  truncate(size: number): void {
    fs.ftruncateSync(this.descriptor, size);
  }

  status(): Status {
    return statusOf(fs.fstatSync(this.descriptor, { bigint: true }));
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}

const enum DirectoryEntry {
  NameOffset = 19,
  Unknown = 0,
  Folder = 4,
  File = 8,
  Link = 10,
}

export class Folder implements OpenFile {
  flags = Open.ReadOnly | Open.Directory;
  private readonly opened: Status;
  private readonly entries: { name: string; type: DirectoryEntry }[];
  private position = 0;

  constructor(readonly path: string) {
    const typeOf = (entry: fs.Dirent): DirectoryEntry => {
      if (entry.isSymbolicLink()) return DirectoryEntry.Link;
      if (entry.isDirectory()) return DirectoryEntry.Folder;
      return entry.isFile() ? DirectoryEntry.File : DirectoryEntry.Unknown;
    };
    const listed = fs.readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    this.opened = statusOf(fs.statSync(path, { bigint: true }));
    this.entries = [
      ...['.', '..'].map((name) => ({ name, type: DirectoryEntry.Folder })),
      ...listed.map((entry) => ({ name: entry.name, type: typeOf(entry) })),
    ];
  }

  /** As many of the next entries as fit, laid out as `getdents64` gives them. */
  list(room: number): Uint8Array {
    const pieces: Buffer[] = [];
    for (; this.position < this.entries.length; this.position++) {
      const { name, type } = this.entries[this.position];
      const piece = Buffer.alloc((DirectoryEntry.NameOffset + Buffer.byteLength(name) + 8) & ~7);
      room -= piece.length;
      if (room < 0) return pieces.length > 0 ? Buffer.concat(pieces) : fail('EINVAL');
      piece.writeUInt32LE(this.position + 1, 0);
      piece.writeUInt32LE(this.position + 1, 8);
      piece.writeUInt16LE(piece.length, 16);
      piece.writeUInt8(type, 18);
      piece.write(name, DirectoryEntry.NameOffset);
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  }

  read(): never {
    return fail('EISDIR');
  }

  write(): never {
    return fail('EBADF');
  }

  seek(offset: number, whence: number): number {
    return (this.position = seekTarget(offset, whence, this.position, this.entries.length));
  }

  status(): Status {
    return this.opened;
  }

  close(): void {}
}

import * as fs from 'node:fs';
import { MEMORY_LIMIT } from '../hart/memory';
import { Access } from '../hart/regions';
import { type Call, type Handlers, longs } from './call';
import { fail } from './errno';
import { type FileSystem, type Location, WORKING_FOLDER } from './file-system';
import type { Journal } from './journal';
import { Open, RegularFile, type Status } from './open-file';
import { Sys, USER_ID } from './numbers';

const enum AtFlag {
  NoFollow = 0x100,
  RemoveFolder = 0x200,
  EmptyPath = 0x1000,
}

const enum Control {
  Duplicate = 0,
  GetFlags = 3,
  SetFlags = 4,
  LastLockCommand = 7,
  DuplicateCloseOnExec = 1030,
}

const enum Poll {
  InOrOut = 5,
  Invalid = 0x20,
}

const MOST_VECTORS = 1024;
const STATUS_BYTES = 128;
const BLOCK_BYTES = 4096;
const MAY_WRITE = 2;

interface Span {
  address: number;
  length: number;
}

/** newlib numbers the flags as BSD does, unless it was built with Linux's, whose flag to create it never sets. */
function fromNewlib(flags: number): number {
  if (flags & Open.Create) return flags;
  const pairs = [
    [0x008, Open.Append],
    [0x200, Open.Create],
    [0x400, Open.Truncate],
    [0x800, Open.Exclusive],
  ];
  return pairs.reduce((all, [theirs, ours]) => (flags & theirs ? all | ours : all), flags & Open.AccessMode);
}

/** The calls on descriptors and paths. */
export function fileCalls(call: Call, journal: Journal, files: FileSystem, programName: string): Handlers {
  const ask = (request: () => number): number => journal.ask(request).result;
  const act = (action: () => void): number => ask(() => (action(), 0));
  const at = (index: number): Location => ({ folder: call.int(index), path: call.path(index + 1) });
  const named = (index: number): Location => ({ folder: WORKING_FOLDER, path: call.path(index) });
  const buffer = (): Span[] => [{ address: call.unsigned(1), length: call.unsigned(2) }];
  const place = (index: number): number => {
    const offset = call.signed(index);
    return offset >= 0 && Number.isSafeInteger(offset) ? offset : fail('EINVAL');
  };

  function vectors(): Span[] {
    if (call.unsigned(2) > MOST_VECTORS) fail('EINVAL');
    const fields = call.readLongs(call.unsigned(1), 2 * call.int(2));
    if (fields.some((field) => field < 0)) fail('EINVAL');
    return Array.from({ length: call.int(2) }, (_, index) => ({
      address: fields[2 * index],
      length: fields[2 * index + 1],
    }));
  }

  function checkedLength(spans: Span[], access: Access): number {
    for (const { address, length } of spans) call.check(address, length, access);
    const total = spans.reduce((sum, { length }) => sum + length, 0);
    return total < MEMORY_LIMIT ? total : fail('EINVAL');
  }

  /** Fills the spans, in order, with what the host gives for their total length. */
  function receive(spans: Span[], request: (length: number) => Uint8Array): number {
    const total = checkedLength(spans, Access.Write);
    const { result, bytes } = journal.ask(() => request(total));
    let done = 0;
    for (const { address, length } of spans) {
      if (bytes) call.write(address, bytes.subarray(done, (done += length)));
    }
    return result;
  }

  const read = (spans: Span[], offset?: number): number =>
    receive(spans, (length) => files.file(call.int(0)).read(length, offset));

  function write(spans: Span[], offset?: number): number {
    const total = checkedLength(spans, Access.Read);
    const bytes = Buffer.concat(spans.map(({ address, length }) => call.read(address, length)));
    return ask(() => (files.file(call.int(0)).write(bytes, offset), total));
  }

  /** Times are left at zero, so that a run does not depend on when its files were made. */
  function giveStatus(address: number, request: () => Status): number {
    const result = receive([{ address, length: STATUS_BYTES }], () => {
      const status = request();
      const [modeAndLinks, userAndGroup] = [status.mode + 2 ** 32, USER_ID + USER_ID * 2 ** 32];
      const sizes = [status.size, BLOCK_BYTES, Math.ceil(status.size / 512)];
      return longs([1, files.inodeOf(status), modeAndLinks, userAndGroup, 0, 0, ...sizes], STATUS_BYTES);
    });
    return Math.min(result, 0);
  }

  const pathStatus = (location: Location, address: number, follows: boolean): number =>
    giveStatus(address, () => files.status(location, 'read', follows));
  const open = (location: Location, flags: number): number => ask(() => files.open(location, flags));
  const access = (location: Location, mode: number): number =>
    act(() => files.status(location, mode & MAY_WRITE ? 'write' : 'read', true));
  const change = (location: Location, action: (path: string) => void): number =>
    act(() => action(files.resolve(location, 'entry')));

  function enter(path: string): void {
    if (!fs.statSync(path).isDirectory()) fail('ENOTDIR');
    files.workingFolder = path;
  }

  function control(descriptor: number, command: Control, argument: number): number {
    const file = files.file(descriptor);
    if (command === Control.Duplicate || command === Control.DuplicateCloseOnExec) {
      return files.duplicate(descriptor, argument);
    }
    if (command === Control.GetFlags) return file.flags;
    if (command === Control.SetFlags) file.flags = (file.flags & ~Open.Append) | (argument & Open.Append);
    return command <= Control.LastLockCommand ? 0 : fail('EINVAL');
  }

  /** Nothing ever blocks, so every open descriptor is ready. */
  function poll(): number {
    const requests = call.read(call.unsigned(0), 8 * call.unsigned(1));
    let ready = 0;
    for (let entry = 0; entry < requests.length; entry += 8) {
      const descriptor = requests.readInt32LE(entry);
      const wanted = requests.readUInt16LE(entry + 4) & Poll.InOrOut;
      const events = descriptor < 0 ? 0 : act(() => files.file(descriptor)) === 0 ? wanted : Poll.Invalid;
      requests.writeUInt16LE(events, entry + 6);
      if (events !== 0) ready++;
    }
    return call.write(call.unsigned(0), requests) + ready;
  }

  const needsOnlyDescriptor = (): number => act(() => files.file(call.int(0)));

  return {
    [Sys.Read]: () => read(buffer()),
    [Sys.Readv]: () => read(vectors()),
    [Sys.Pread]: () => read(buffer(), place(3)),
    [Sys.Preadv]: () => read(vectors(), place(3)),
    [Sys.Write]: () => write(buffer()),
    [Sys.Writev]: () => write(vectors()),
    [Sys.Pwrite]: () => write(buffer(), place(3)),
    [Sys.Pwritev]: () => write(vectors(), place(3)),
    [Sys.Lseek]: () => ask(() => files.file(call.int(0)).seek(call.signed(1), call.int(2))),
    [Sys.Openat]: () => open(at(0), call.int(2)),
    [Sys.Close]: () => act(() => files.close(call.int(0))),
    [Sys.Dup]: () => ask(() => files.duplicate(call.int(0), 0)),
    [Sys.Dup3]: () => ask(() => files.duplicateTo(call.int(0), call.int(1))),
    [Sys.Fcntl]: () => ask(() => control(call.int(0), call.int(1), call.int(2))),
    [Sys.Ioctl]: () => needsOnlyDescriptor() || fail('ENOTTY'),
    [Sys.Flock]: needsOnlyDescriptor,
    [Sys.Fsync]: needsOnlyDescriptor,
    [Sys.Fdatasync]: needsOnlyDescriptor,
    [Sys.Fadvise]: needsOnlyDescriptor,
    [Sys.Ppoll]: poll,
    [Sys.Ftruncate]: () =>
      act(() => {
        const file = files.file(call.int(0));
        return file instanceof RegularFile ? file.truncate(place(1)) : fail('EINVAL');
      }),
    [Sys.Getdents]: () => receive(buffer(), (length) => files.folder(call.int(0)).list(length)),
    [Sys.Fstat]: () => giveStatus(call.unsigned(1), () => files.file(call.int(0)).status()),
    [Sys.Fstatat]() {
      const [location, address, flags] = [at(0), call.unsigned(2), call.int(3)];
      if (location.path === '' && flags & AtFlag.EmptyPath) {
        return giveStatus(address, () => files.file(location.folder).status());
      }
      return pathStatus(location, address, !(flags & AtFlag.NoFollow));
    },
    [Sys.Faccessat]: () => access(at(0), call.int(2)),
    [Sys.Readlinkat]() {
      const location = at(0);
      return receive([{ address: call.unsigned(2), length: call.unsigned(3) }], (length) => {
        const isSelf = location.path === '/proc/self/exe';
        const target = isSelf ? `/${programName}` : fs.readlinkSync(files.resolve(location, 'read', false));
        return Buffer.from(target).subarray(0, length);
      });
    },
    [Sys.Getcwd]: () =>
      receive([{ address: call.unsigned(0), length: call.unsigned(1) }], (length) => {
        const bytes = Buffer.from(`${files.workingFolder}\0`);
        return bytes.length <= length ? bytes : fail('ERANGE');
      }),
    [Sys.Chdir]() {
      const location = named(0);
      return act(() => enter(files.resolve(location, 'read')));
    },
    [Sys.Fchdir]: () => act(() => enter(files.folder(call.int(0)).path)),
    [Sys.Mkdirat]: () => change(at(0), fs.mkdirSync),
    [Sys.Unlinkat]: () => change(at(0), call.int(2) & AtFlag.RemoveFolder ? fs.rmdirSync : fs.unlinkSync),
    [Sys.Renameat2]() {
      if (call.int(4) !== 0) fail('EINVAL');
      const target = at(2);
      return change(at(0), (path) => fs.renameSync(path, files.resolve(target, 'entry')));
    },
    [Sys.NewlibOpen]: () => open(named(0), fromNewlib(call.int(1))),
    [Sys.NewlibUnlink]: () => change(named(0), fs.unlinkSync),
    [Sys.NewlibMkdir]: () => change(named(0), fs.mkdirSync),
    [Sys.NewlibAccess]: () => access(named(0), call.int(1)),
    [Sys.NewlibStat]: () => pathStatus(named(0), call.unsigned(1), true),
    [Sys.NewlibLstat]: () => pathStatus(named(0), call.unsigned(1), false),
  };
}

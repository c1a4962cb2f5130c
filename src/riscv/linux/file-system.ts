import * as fs from 'node:fs';
import { isAbsolute } from 'node:path';
import { fail } from './errno';
import { Folder, Open, type OpenFile, RegularFile, type Status, device, statusOf } from './open-file';
import { randomBytes } from './random';
import type { Purpose, Sandbox } from './sandbox';

/** In place of a folder's descriptor: the working folder. */
export const WORKING_FOLDER = -100;
export const DESCRIPTOR_LIMIT = 256;

const STANDARD_PATHS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
/** Far from the bytes that `getrandom` gives. */
const RANDOM_DEVICE_START = 2 ** 31;

/** A path, and the descriptor of the folder that it is relative to. */
export interface Location {
  folder: number;
  path: string;
}

/** The guest's descriptors and its view of the host's files. It is reached only through the journal. */
export class FileSystem {
  private readonly descriptors: (OpenFile | undefined)[];
  private readonly inodes = new Map<string, number>();
  private randomPosition = RANDOM_DEVICE_START;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly standard: readonly OpenFile[],
    public workingFolder: string,
  ) {
    this.descriptors = [...standard];
  }

  file(descriptor: number): OpenFile {
    return this.descriptors[descriptor] ?? fail('EBADF');
  }

  folder(descriptor: number): Folder {
    const file = this.file(descriptor);
    return file instanceof Folder ? file : fail('ENOTDIR');
  }

  resolve({ folder, path }: Location, purpose: Purpose, follows = purpose !== 'entry'): string {
    const base =
      folder === WORKING_FOLDER || isAbsolute(path) ? this.workingFolder : this.folder(folder).path;
    return this.sandbox.resolve(base, path, purpose, follows);
  }

  open(location: Location, flags: number): number {
    const descriptor = this.firstFree(0);
    this.descriptors[descriptor] = this.special(location.path, flags) ?? this.openOnHost(location, flags);
    return descriptor;
  }

  /** Copies a descriptor to the first free one from `least` on. */
  duplicate(descriptor: number, least: number): number {
    return this.duplicateTo(descriptor, this.firstFree(least));
  }

  duplicateTo(descriptor: number, target: number): number {
    const file = this.file(descriptor);
    if (target < 0 || target >= DESCRIPTOR_LIMIT) fail('EBADF');
    if (target === descriptor) fail('EINVAL');
    if (this.descriptors[target]) this.close(target);
    this.descriptors[target] = file;
    return target;
  }

  close(descriptor: number): void {
    const file = this.file(descriptor);
    this.descriptors[descriptor] = undefined;
    if (!this.descriptors.includes(file)) file.close();
  }

  closeAll(): void {
    this.descriptors.forEach((file, descriptor) => file && this.close(descriptor));
  }

  status(location: Location, purpose: Purpose, follows: boolean): Status {
    const special = this.special(location.path, Open.ReadOnly);
    return (
      special?.status() ?? statusOf(fs.lstatSync(this.resolve(location, purpose, follows), { bigint: true }))
    );
  }

  /** Numbered in the order of their use, so that they are the same on every host. */
  inodeOf({ identity }: Status): number {
    if (!this.inodes.has(identity)) this.inodes.set(identity, this.inodes.size + 1);
    return this.inodes.get(identity)!;
  }

  private firstFree(least: number): number {
    if (least < 0) fail('EINVAL');
    let descriptor = least;
    while (this.descriptors[descriptor]) descriptor++;
    return descriptor < DESCRIPTOR_LIMIT ? descriptor : fail('EMFILE');
  }

  /** The devices are the emulator's own. */
  private special(path: string, flags: number): OpenFile | undefined {
    if (path === '/dev/null') return device(path, flags, () => new Uint8Array());
    if (path === '/dev/zero') return device(path, flags, (length) => new Uint8Array(length));
    if (path !== '/dev/urandom' && path !== '/dev/random') return this.standard[STANDARD_PATHS.indexOf(path)];
    return device(path, flags, (length) => randomBytes((this.randomPosition += length) - length, length));
  }

  private openOnHost(location: Location, flags: number): OpenFile {
    if (flags & Open.Temporary) fail('EISDIR');
    const writes = (flags & (Open.AccessMode | Open.Create | Open.Truncate)) !== 0;
    const path = this.resolve(location, writes ? 'write' : 'read', !(flags & Open.NoFollow));
    const found = fs.lstatSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory()) return writes ? fail('EISDIR') : new Folder(path);
    if (flags & Open.Directory) fail(found ? 'ENOTDIR' : 'ENOENT');
    // A pipe or a device of the host could block the simulator.
    if (found && !found.isFile()) fail(found.isSymbolicLink() ? 'ELOOP' : 'EACCES');
    return new RegularFile(path, flags);
  }
}

import { lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../../trace/input-error';
import { describeSystemError } from '../../trace/system-error';
import { fail } from './errno';

/** `entry` adds, removes or renames the name itself, so it is a write to the folder that holds it. */
export type Purpose = 'read' | 'write' | 'entry';

/** Libraries look in these unasked, and do without. */
const SYSTEM_PATH = /^\/(proc|sys|etc|usr\/(share|lib))\//;

function realFolder(folder: string): string {
  try {
    if (statSync(folder).isDirectory()) return realpathSync.native(folder);
  } catch (error) {
    throw new InputError(`cannot open this folder to the program: ${describeSystemError(error)}`, {
      file: folder,
    });
  }
  throw new InputError('this is a file; name the folder that holds it', { file: folder });
}

function isUnder(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return rest !== '..' && !rest.startsWith(`..${sep}`) && !isAbsolute(rest);
}

/** The real path of the longest start of `path` that has one, and how many names follow that start. */
function realStart(path: string): { real: string; missing: number; error?: unknown } {
  try {
    return { real: realpathSync.native(path), missing: 0 };
  } catch (error) {
    if (dirname(path) === path) throw error;
    const { real, missing } = realStart(dirname(path));
    return { real, missing: missing + 1, error };
  }
}

/** Decides which of the host's files a guest may touch. Paths are judged after the host has resolved links and `..`. */
export class Sandbox {
  private readonly readable: string[];
  private readonly writable: string[];
  private readonly reported = new Set<string>();

  constructor(
    readable: readonly string[],
    writable: readonly string[],
    private readonly onRefusal?: (message: string) => void,
  ) {
    this.writable = writable.map(realFolder);
    this.readable = [...readable.map(realFolder), ...this.writable];
  }

  /**
   * The host's path for `path`, which is relative to the folder `base`. Its last name need not exist, and is a link
   * only if `follows` is false. Outside the folders the error is always EACCES, whether or not the file exists.
   */
  resolve(base: string, path: string, purpose: Purpose, follows: boolean): string {
    if (path === '') fail('ENOENT');
    // Not `join`, which would cancel `link/..` without looking at the link.
    const whole = isAbsolute(path) ? path : `${base}${sep}${path}`;
    const name = basename(whole);
    const keepsName = !follows && name !== '.' && name !== '..';
    const { real, missing, error } = realStart(keepsName ? dirname(whole) : whole);
    const isWhole = missing === 0 && !keepsName;
    const isComplete = missing + Number(keepsName) <= 1;
    const resolved = isWhole || !isComplete ? real : join(real, name);
    const folders = purpose === 'read' ? this.readable : this.writable;
    const judged = purpose === 'entry' && isComplete ? dirname(resolved) : resolved;
    if (![real, judged].every((place) => folders.some((folder) => isUnder(folder, place)))) {
      const isFolderItself = purpose !== 'entry' && missing === 0 && folders.includes(resolved);
      if (!isFolderItself) this.refuse(path, purpose);
    }
    if (!isComplete || (error && (error as NodeJS.ErrnoException).code !== 'ENOENT')) throw error;
    // A link that leads nowhere: creating the file would follow it.
    if (error && lstatSync(resolved, { throwIfNoEntry: false })) this.refuse(path, purpose);
    return resolved;
  }

  private refuse(path: string, purpose: Purpose): never {
    const [verb, adjective] = purpose === 'read' ? ['read', 'readable'] : ['write', 'writable'];
    const message = `the program may not ${verb} ${JSON.stringify(path)}; to allow that, name its folder as ${adjective}`;
    if (!this.reported.has(message) && !SYSTEM_PATH.test(path)) this.onRefusal?.(message);
    this.reported.add(message);
    return fail('EACCES');
  }
}

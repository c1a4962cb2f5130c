import { randomBytes } from 'node:crypto';
import {
  type Stats,
  closeSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '../trace/input-error';
import { describeSystemError } from '../trace/system-error';

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether both paths lead to one regular file, through links too. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [statusOf(first), statusOf(second)];
  return a !== undefined && b !== undefined && a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

/**
 * Gives the file what `produce` writes, or leaves it as it was: the text goes to a draft beside it, which takes
 * its name at the end. A pipe or a device, which a rename would replace, is written directly.
 */
export function writeWhole<Result>(path: string, produce: (write: (text: string) => void) => Result): Result {
  const attempt = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw new InputError(`cannot write: ${describeSystemError(error)}`, { file: path });
    }
  };
  const existing = statusOf(path);
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft =
    !existing || existing.isFile() ? `${target}.${randomBytes(4).toString('hex')}.partial` : undefined;
  const descriptor = attempt(() => (draft ? openSync(draft, 'wx', existing?.mode) : openSync(path, 'w')));
  try {
    let result: Result;
    try {
      result = produce((text) => attempt(() => writeFileSync(descriptor, text)));
      if (draft) attempt(() => fsyncSync(descriptor));
    } finally {
      closeSync(descriptor);
    }
    if (draft) attempt(() => renameSync(draft, target));
    return result;
  } finally {
    if (draft) rmSync(draft, { force: true });
  }
}

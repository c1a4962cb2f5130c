import { readFileSync, statSync } from 'node:fs';
import { encodingOf } from '../language/text-lines';
import { InputError } from '../trace/input-error';
import { describeSystemError } from '../trace/system-error';

/** `what` names the file in an error, as in "the machine file". */
export function readBytes(file: string, what: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read ${what}: ${describeSystemError(error)}`, { file });
  }
}

/** In UTF-8 or UTF-16, with or without a byte order mark. */
export function readText(file: string, what: string): string {
  const bytes = readBytes(file, what);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** A path that cannot be followed is none, so that reading it as a file tells the cause. */
export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

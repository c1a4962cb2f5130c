import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from './input-error';
import { describeSystemError } from './system-error';

/** A temporary file that only grows. It is made by the first write and has no name, so it goes however the process ends. */
export class ScratchFile {
  private descriptor: number | undefined;
  private size = 0;

  /** `purpose` completes "cannot keep". */
  constructor(private readonly purpose: string) {}

  /** Returns where the bytes start. */
  append(bytes: Uint8Array): number {
    const start = this.size;
    try {
      this.descriptor ??= createUnlinked();
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, start + done);
    } catch (error) {
      const reason = `cannot keep ${this.purpose}: ${describeSystemError(error)}; set TMPDIR to another folder`;
      throw new InputError(reason, { file: tmpdir() });
    }
    this.size += bytes.length;
    return start;
  }

  read(start: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.descriptor!, bytes, 0, length, start);
    return bytes;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

function createUnlinked(): number {
  const path = join(tmpdir(), `misspec-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

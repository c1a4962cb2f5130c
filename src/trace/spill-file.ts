import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { CHUNK_WORDS } from './chunk-builder';
import { InputError } from './input-error';
import { Word } from './record';
import { describeSystemError } from './system-error';
import type { Chunk } from './trace';

interface Extent {
  offset: number;
  bytes: number;
  count: number;
  firstInstruction: number;
}

export const pack = (words: Int32Array, count: number): Uint8Array =>
  deflateRawSync(words.subarray(0, count * Word.Count), { level: 1 });

/** Chunks on disk, in order from the first. The file has no name, so it goes however the process ends. */
export class SpillFile {
  private descriptor: number | undefined;
  private readonly extents: Extent[] = [];
  private size = 0;

  append({ words, count, firstInstruction, packed = pack(words, count) }: Chunk): void {
    try {
      this.descriptor ??= createUnlinked();
      for (let done = 0; done < packed.length;)
        done += writeSync(this.descriptor, packed, done, packed.length - done, this.size + done);
    } catch (error) {
      const reason = `cannot keep the trace here for going back: ${describeSystemError(error)}; set TMPDIR to another folder`;
      throw new InputError(reason, { file: tmpdir() });
    }
    this.extents.push({ offset: this.size, bytes: packed.length, count, firstInstruction });
    this.size += packed.length;
  }

  read(index: number): Chunk {
    const { offset, bytes, count, firstInstruction } = this.extents[index];
    const packed = Buffer.allocUnsafe(bytes);
    readSync(this.descriptor!, packed, 0, bytes, offset);
    // With room for it all, the output is one buffer of its own.
    const { buffer, byteOffset } = inflateRawSync(packed, { chunkSize: CHUNK_WORDS * 4 + 1 });
    return { words: new Int32Array(buffer, byteOffset, count * Word.Count), count, firstInstruction };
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

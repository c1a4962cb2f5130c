import { type FileHandle, open } from 'node:fs/promises';
import { type Compression, compressionOf, decompress } from './decompress';
import { InputError } from './input-error';
import { describeSystemError } from './system-error';

const MAGIC_BYTES = 16;
const TAIL_BYTES = 4;
const RAW_BLOCK_BYTES = 256 * 1024;
/** Small, since progress is told from the blocks that a decompressor has taken. */
const COMPRESSED_BLOCK_BYTES = 16 * 1024;

/** Bytes in pieces of any size. Leaving the iteration frees what lies behind it. */
export type Blocks = AsyncGenerator<Uint8Array, void, void>;

/** A file's content, unpacked. The file may be a pipe, but then progress is unknown. */
export interface ByteStream {
  readonly compression: Compression;
  readonly blocks: Blocks;
  /** The share of the file that holds the first `bytes` of the content, which were read already. */
  progress(bytes: number): number | undefined;
  close(): Promise<void>;
}

/** Joins blocks until there are `size` bytes or more. The result is shorter only if the blocks have ended. */
export async function takeHead(blocks: Blocks, size: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let length = 0; length < size;) {
    const { done, value } = await blocks.next();
    if (done) break;
    parts.push(Uint8Array.from(value));
    length += value.length;
  }
  return Buffer.concat(parts);
}

export async function openBytes(path: string): Promise<ByteStream> {
  const refuse = (error: unknown): never => {
    throw new InputError(describeSystemError(error), { file: path });
  };
  const file: FileHandle = await open(path).catch(refuse);
  let blockBytes = MAGIC_BYTES;
  let bytesRead = 0;

  async function* read(): Blocks {
    for (;;) {
      const block = Buffer.allocUnsafeSlow(blockBytes);
      const { bytesRead: length } = await file.read(block, 0, block.length, null).catch(refuse);
      if (length === 0) return;
      bytesRead += length;
      yield block.subarray(0, length);
    }
  }

  try {
    const status = await file.stat();
    if (status.isDirectory()) refuse({ code: 'EISDIR' });
    const rest = read();
    const magic = await takeHead(rest, MAGIC_BYTES);
    const compression = compressionOf(magic);
    blockBytes = compression === 'none' ? RAW_BLOCK_BYTES : COMPRESSED_BLOCK_BYTES;
    const stored = (async function* (): Blocks {
      yield magic;
      yield* rest;
    })();
    const sized = status.isFile() && status.size > 0;
    const tail = sized ? Buffer.alloc(TAIL_BYTES) : undefined;
    if (tail) await file.read(tail, 0, TAIL_BYTES, Math.max(0, status.size - TAIL_BYTES)).catch(refuse);
    const { blocks, size } =
      compression === 'none'
        ? { blocks: stored, size: status.size }
        : decompress(compression, stored, { path, magic, tail });
    return {
      compression,
      blocks,
      progress: (bytes) =>
        sized ? Math.min(1, bytesRead / status.size, size && bytes <= size ? bytes / size : 1) : undefined,
      async close() {
        await blocks.return();
        await file.close();
      },
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}

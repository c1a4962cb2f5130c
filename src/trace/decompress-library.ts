/** Decompression within the process. */
import { Readable, pipeline } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import { createGunzip } from 'node:zlib';
import { Decompress } from 'fzstd';
import { XzReadableStream } from 'xz-decompress';
import type { Blocks } from './byte-stream';
import { InputError } from './input-error';

export async function* gunzip(stored: Blocks): Blocks {
  const source = Readable.from(stored, { objectMode: false });
  // A failure of either stream reaches the reader through the last one.
  yield* pipeline(source, createGunzip({ chunkSize: 128 * 1024 }), () => {}) as AsyncIterable<Buffer>;
}

/** All that one push unpacks is in memory at once, and a trace can shrink to a thousandth. */
const ZSTD_PUSH_BYTES = 1024;

export async function* unzstd(stored: Blocks): Blocks {
  const unpacked: Uint8Array[] = [];
  const decompressor = new Decompress((block) => unpacked.push(block));
  for await (const block of stored) {
    for (let at = 0; at < block.length; at += ZSTD_PUSH_BYTES) {
      decompressor.push(block.subarray(at, at + ZSTD_PUSH_BYTES));
      yield* unpacked.splice(0);
    }
  }
  decompressor.push(new Uint8Array(), true);
  yield* unpacked;
}

/** The `xz_ret` values of XZ Embedded, which the library puts in its messages. */
const enum XzStatus {
  UnsupportedCheck = 2,
  UnsupportedOptions = 6,
  NoProgress = 8,
}

export async function* unxz(stored: Blocks, file: string): Blocks {
  const streams = new XzStreams(stored);
  try {
    do yield* new XzReadableStream(streams.next()) as AsyncIterable<Uint8Array>;
    while (await streams.hasNext());
  } catch (error) {
    const status = Number(/error code (\d+)/.exec((error as Error).message)?.[1]);
    if (Number.isNaN(status)) throw error;
    if (status >= XzStatus.UnsupportedCheck && status <= XzStatus.UnsupportedOptions)
      throw new InputError('this xz file uses a check or a filter that needs the xz program on PATH', {
        file,
      });
    const cause = status === XzStatus.NoProgress ? 'unexpected end of input' : 'the data is corrupt';
    throw new Error(cause, { cause: error });
  }
}

const XZ_MAGIC = Buffer.from('fd377a585a00', 'hex');

/** Cuts a file into its xz streams, since the library stops at the end of the first without a word. */
class XzStreams {
  private pending = Buffer.alloc(0);
  private inStream = false;

  constructor(private readonly stored: Blocks) {}

  next(): ReadableStream<Uint8Array> {
    return new ReadableStream(
      {
        pull: async (controller) => {
          const block = await this.take(!this.inStream);
          this.inStream = true;
          if (block) controller.enqueue(block);
          else controller.close();
        },
      },
      { highWaterMark: 0 },
    );
  }

  /** Passes over the padding of the stream that has ended. */
  async hasNext(): Promise<boolean> {
    while (await this.take(false));
    this.inStream = false;
    return this.pending.length > 0;
  }

  /** More of the current stream, if it has more. */
  private async take(atStart: boolean): Promise<Uint8Array | undefined> {
    let length = this.pending.indexOf(XZ_MAGIC, atStart ? 1 : 0);
    if (length < 0 && this.pending.length <= XZ_MAGIC.length) {
      const { done, value } = await this.stored.next();
      if (done) length = this.pending.length;
      else {
        this.pending = Buffer.concat([this.pending, value]);
        return this.take(atStart);
      }
    }
    // The last bytes wait, as they may be the start of a magic number.
    if (length < 0) length = this.pending.length - XZ_MAGIC.length;
    const block = this.pending.subarray(0, length);
    this.pending = this.pending.subarray(length);
    return length > 0 ? block : undefined;
  }
}

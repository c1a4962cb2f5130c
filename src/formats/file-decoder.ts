import { stat } from 'node:fs/promises';
import { type ByteStream, takeHead } from '../trace/byte-stream';
import { ChunkBuilder } from '../trace/chunk-builder';
import { InputError } from '../trace/input-error';
import { LARGEST_TEXT_BYTES } from '../trace/trace';
import { HEAD_BYTES, detectFormat, noInstructions } from './detect';
import type { Decoder, Format, ReadOptions } from './format';
import type { Filled } from './worker-protocol';

/** Joins a file's bytes to the decoder of its format, a chunk at a time. */
export class FileDecoder {
  private readonly chunk = new ChunkBuilder(new Int32Array());
  private isFed = false;
  private chunks = 0;
  private warningsTold = 0;

  private constructor(
    private readonly path: string,
    private readonly stream: ByteStream,
    private readonly format: Format,
    private readonly decoder: Decoder,
  ) {}

  static async start(path: string, stream: ByteStream, options: ReadOptions): Promise<FileDecoder> {
    const bytes = await takeHead(stream.blocks, HEAD_BYTES);
    // Cut to a fixed size, so that no choice depends on how the blocks happened to come.
    const head = { bytes: Buffer.from(bytes.subarray(0, HEAD_BYTES)), isWhole: bytes.length < HEAD_BYTES };
    const format = detectFormat(path, head);
    if (options.cpu !== undefined && !format.hasCpus) {
      const reason = `a ${format.name} trace holds one CPU; leave out --cpu ("cpu" in launch.json)`;
      throw new InputError(reason, { file: path });
    }
    const started = new FileDecoder(path, stream, format, format.createDecoder(path, head, options));
    started.feed(bytes);
    return started;
  }

  async fill(words: Int32Array): Promise<Filled> {
    const { chunk, decoder, stream, format } = this;
    const isFirst = this.chunks++ === 0;
    const progress = decoder.position === undefined ? undefined : stream.progress(decoder.position);
    const firstInstruction = chunk.instructions;
    chunk.begin(words);
    let isLast = false;
    while (!isLast && !decoder.fill(chunk)) {
      if (this.isFed) isLast = true;
      else this.feed((await stream.blocks.next()).value ?? undefined);
    }
    if (isLast && chunk.instructions === 0) throw noInstructions(this.path);

    const filled: Filled = { type: 'filled', count: chunk.count, firstInstruction, isLast, progress };
    if (isFirst) {
      const { compression } = stream;
      const isPlainText =
        format.isText && compression === 'none' && (await stat(this.path)).size <= LARGEST_TEXT_BYTES;
      filled.description = { format: format.name, compression, isPlainText, preamble: decoder.preamble };
    }
    if (isFirst || isLast) filled.expectations = decoder.expectations;
    if (decoder.warnings.length > this.warningsTold) filled.warnings = decoder.warnings;
    this.warningsTold = decoder.warnings.length;
    return filled;
  }

  private feed(bytes: Uint8Array | undefined): void {
    this.decoder.feed(bytes);
    this.isFed = !bytes;
  }
}

import { CHUNK_WORDS, ChunkBuilder } from '../trace/chunk-builder';
import type { ChunkSource } from '../trace/chunk-store';
import { Word } from '../trace/record';
import type { Chunk, Trace } from '../trace/trace';
import { noInstructions } from './detect';
import { TextTraceDecoder, mtrace } from './mtrace';
import type { Description } from './worker-protocol';

/** One for all texts. Most fill little of it, and what they fill is copied out. */
let scratch: Int32Array | undefined;

/** The chunks of `.mtrace` text, decoded on the caller's thread as they are asked for. */
export class TextSource implements ChunkSource {
  readonly warnings: Trace['warnings'] = [];
  readonly progress = undefined;

  private readonly decoder: TextTraceDecoder;
  private readonly chunk = new ChunkBuilder((scratch ??= new Int32Array(CHUNK_WORDS)));
  private isFed = false;
  private failure: Error | undefined;

  constructor(
    text: string,
    private readonly name: string,
  ) {
    this.decoder = new TextTraceDecoder(name);
    this.decoder.feed(Buffer.from(text));
  }

  get description(): Description {
    return { format: mtrace.name, compression: 'none', isPlainText: true, preamble: this.decoder.preamble };
  }

  get expectations(): Trace['expectations'] {
    return this.decoder.expectations;
  }

  next(): Chunk | undefined {
    if (this.failure) throw this.failure;
    const { chunk } = this;
    const firstInstruction = chunk.instructions;
    try {
      this.fill();
    } catch (error) {
      throw (this.failure = error as Error);
    }
    const { count } = chunk;
    return count > 0
      ? { words: chunk.words.slice(0, count * Word.Count), count, firstInstruction }
      : undefined;
  }

  recycle(): void {}

  close(): void {}

  private fill(): void {
    const { chunk, decoder } = this;
    chunk.begin(chunk.words);
    if (decoder.fill(chunk)) return;
    if (!this.isFed) decoder.feed(undefined);
    this.isFed = true;
    if (!decoder.fill(chunk) && chunk.instructions === 0) throw noInstructions(this.name);
  }
}

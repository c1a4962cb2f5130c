import { Limit, Word } from './record';
import { ChunkSize } from './trace';

export const CHUNK_WORDS = ChunkSize.Records * Word.Count;

/** The chunk that a decoder is filling. Its words may hold an earlier chunk, so a record is written whole. */
export class ChunkBuilder {
  count = 0;
  /** Of the correct path, in this chunk and all before it. */
  instructions = 0;

  constructor(public words: Int32Array) {}

  /** Whether the largest instruction fits. Every format cuts here, so conversion keeps all positions. */
  get hasRoom(): boolean {
    return this.count <= ChunkSize.Records - Limit.MicroOpsPerInstruction;
  }

  begin(words: Int32Array): void {
    this.words = words;
    this.count = 0;
  }
}

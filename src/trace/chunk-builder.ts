import { Limit, Word } from './record';
import { ChunkSize } from './trace';

export const CHUNK_WORDS = ChunkSize.Records * Word.Count;

/**
 * The chunk that a decoder is filling. Its words are zero or hold an earlier chunk of the same format,
 * so a decoder writes each record's every word that the format ever uses.
 */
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

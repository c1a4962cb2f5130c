import { pack, unpack } from './packing';
import { ScratchFile } from './scratch-file';
import type { Chunk } from './trace';

interface Extent {
  offset: number;
  bytes: number;
  count: number;
  firstInstruction: number;
}

/** Chunks on disk, in order from the first. */
export class SpillFile {
  private readonly file = new ScratchFile('the trace here for going back');
  private readonly extents: Extent[] = [];

  append({ words, count, firstInstruction, packed = pack(words, count) }: Chunk): void {
    this.extents.push({ offset: this.file.append(packed), bytes: packed.length, count, firstInstruction });
  }

  read(index: number): Chunk {
    const { offset, bytes, count, firstInstruction } = this.extents[index];
    return { words: unpack(this.file.read(offset, bytes), count), count, firstInstruction };
  }

  close(): void {
    this.file.close();
  }
}

import { SpillFile } from './spill-file';
import type { Chunk } from './trace';

/** Half a megabyte each. */
const CACHED_CHUNKS = 16;

/** Gives each chunk once, in order. */
export interface ChunkSource {
  next(): Chunk | undefined;
  /** Takes back a chunk that nobody reads any more, to fill its words again. */
  recycle(chunk: Chunk): void;
}

/** Random access to the chunks of a source. */
export interface ChunkStore {
  chunk(index: number): Chunk | undefined;
  release(index: number): void;
  close(): void;
}

/** For one pass: a released chunk is gone, and its words will hold a later one. */
export class ForwardStore implements ChunkStore {
  private readonly held: Chunk[] = [];
  private first = 0;
  private released = 0;

  constructor(private readonly source: ChunkSource) {}

  chunk(index: number): Chunk | undefined {
    if (index < this.released)
      throw new Error(`Chunk ${index} was released, and the trace is not rewindable.`);
    while (index >= this.first + this.held.length) {
      const chunk = this.source.next();
      if (!chunk) return undefined;
      this.held.push(chunk);
      this.release(this.released);
    }
    return this.held[index - this.first];
  }

  release(index: number): void {
    this.released = Math.max(this.released, index);
    for (; this.first < this.released && this.held.length > 0; this.first++)
      this.source.recycle(this.held.shift()!);
  }

  close(): void {
    this.held.length = 0;
  }
}

/**
 * For time travel. The chunks used last stay in memory and the rest go to disk, released or not, so a jump far
 * ahead takes no memory either. Only the words of a chunk before the latest `release` may be filled again.
 */
export class RewindableStore implements ChunkStore {
  /** In order of use, the latest last. */
  private readonly cache = new Map<number, Chunk>();
  private readonly spill = new SpillFile();
  /** The newest chunks, which are not on disk. A short trace never gets there. */
  private readonly unspilled: Chunk[] = [];
  private spilled = 0;
  private released = 0;

  constructor(private readonly source: ChunkSource) {}

  chunk(index: number): Chunk | undefined {
    if (index < this.spilled) return this.reload(index);
    while (index >= this.spilled + this.unspilled.length) {
      if (this.unspilled.length === CACHED_CHUNKS) this.spillOldest();
      const chunk = this.source.next();
      if (!chunk) return undefined;
      this.unspilled.push(chunk);
    }
    return this.unspilled[index - this.spilled];
  }

  release(index: number): void {
    this.released = index;
  }

  close(): void {
    this.cache.clear();
    this.unspilled.length = 0;
    this.spill.close();
  }

  private spillOldest(): void {
    this.spill.append(this.unspilled[0]);
    const chunk = this.unspilled.shift()!;
    if (this.spilled++ < this.released) this.source.recycle(chunk);
  }

  private reload(index: number): Chunk {
    const chunk = this.cache.get(index) ?? this.spill.read(index);
    this.cache.delete(index);
    this.cache.set(index, chunk);
    if (this.cache.size > CACHED_CHUNKS) this.cache.delete(this.cache.keys().next().value!);
    return chunk;
  }
}

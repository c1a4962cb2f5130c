import { type Cells, count, word } from '../../state/field';
import type { State } from '../../state/state';

export interface CacheShape {
  size: number;
  ways: number;
  mshrs: number;
}

export const NO_WAY = -1;

/**
 * The tags of a set-associative LRU cache, and its miss registers. A line is named by the 64-bit address shifted
 * down. Its tag goes in when it is asked for, with the cycle in which its data will be there.
 */
export class Cache {
  readonly readyAt: Cells;
  private readonly tagLow: Cells;
  private readonly tagHigh: Cells;
  /** 0 in an empty way. */
  private readonly usedAt: Cells;
  private readonly mshrFreeAt: Cells;
  private readonly uses: { count: number };
  private readonly sets: number;
  private readonly ways: number;
  private readonly mshrs: number;

  constructor(state: State, name: string, { size, ways, mshrs }: CacheShape, lineSize: number) {
    this.sets = Math.floor(size / lineSize / ways);
    this.ways = ways;
    this.mshrs = mshrs;
    const tags = state.arrays(`${name}Tags`, this.sets * ways, {
      tagLow: word(),
      tagHigh: word(),
      usedAt: count(),
      readyAt: count(),
    });
    this.tagLow = tags.tagLow;
    this.tagHigh = tags.tagHigh;
    this.usedAt = tags.usedAt;
    this.readyAt = tags.readyAt;
    this.mshrFreeAt = state.arrays(`${name}Mshrs`, mshrs, { freeAt: count() }).freeAt;
    this.uses = state.variables({ count: 0 });
  }

  /** The line's row, which becomes the most recently used; or `NO_WAY`. */
  find(line: number, high: number): number {
    const first = (line % this.sets) * this.ways;
    for (let row = first; row < first + this.ways; row++) {
      if (this.tagLow[row] === line && this.tagHigh[row] === high && this.usedAt[row] !== 0) {
        this.usedAt[row] = ++this.uses.count;
        return row;
      }
    }
    return NO_WAY;
  }

  install(line: number, high: number, readyAt: number): void {
    const first = (line % this.sets) * this.ways;
    let victim = first;
    for (let row = first + 1; row < first + this.ways; row++) {
      if (this.usedAt[row] < this.usedAt[victim]) victim = row;
    }
    this.tagLow[victim] = line;
    this.tagHigh[victim] = high;
    this.usedAt[victim] = ++this.uses.count;
    this.readyAt[victim] = readyAt;
  }

  invalidate(line: number, high: number): void {
    const row = this.find(line, high);
    if (row !== NO_WAY) this.usedAt[row] = 0;
  }

  /** The miss register that comes free first. */
  nextMshr(): number {
    let best = 0;
    for (let mshr = 1; mshr < this.mshrs; mshr++) {
      if (this.mshrFreeAt[mshr] < this.mshrFreeAt[best]) best = mshr;
    }
    return best;
  }

  freeAt(mshr: number): number {
    return this.mshrFreeAt[mshr];
  }

  reserve(mshr: number, until: number): void {
    this.mshrFreeAt[mshr] = until;
  }
}

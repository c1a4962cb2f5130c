import type { SparseTable } from '../../state/sparse-table';
import type { State } from '../../state/state';

/** Numbered as `mmap` numbers them. */
export const enum Access {
  None = 0,
  Read = 1,
  Write = 2,
  Execute = 4,
}

/** Pages from `first` up to, but without, `end`. */
export interface Region {
  readonly first: number;
  readonly end: number;
  /** A set of `Access` bits. */
  readonly allowed: number;
}

/** Which pages are mapped, and what may be done with them. */
export class Regions {
  private readonly stored: SparseTable;
  private readonly size: { regions: number };
  /** What `stored` holds: in order, and with like neighbours merged. */
  private list: Region[] = [];

  constructor(state: State) {
    this.stored = state.sparseTable(4);
    this.size = state.variables({ regions: 0 });
    state.afterRestore(() => {
      const { words } = this.stored.rows;
      this.list = Array.from({ length: this.size.regions }, (_, index) => {
        const row = this.stored.find(index, 0);
        return { first: words[row], end: words[row + 1], allowed: words[row + 2] };
      });
    });
  }

  at(page: number): Region | undefined {
    let [from, to] = [0, this.list.length];
    while (from < to) {
      const middle = (from + to) >> 1;
      const region = this.list[middle];
      if (page < region.first) to = middle;
      else if (page >= region.end) from = middle + 1;
      else return region;
    }
    return undefined;
  }

  /** The mapped parts of a range. */
  within(first: number, end: number): Region[] {
    return this.list
      .map((region) => ({ ...region, first: Math.max(first, region.first), end: Math.min(end, region.end) }))
      .filter((region) => region.first < region.end);
  }

  /** The first page of the highest free stretch that ends at or below `ceiling`. Page 0 is never given. */
  findFree(pages: number, ceiling: number): number | undefined {
    let end = ceiling;
    for (const region of this.list.toReversed()) {
      if (region.end + pages <= end) break;
      end = Math.min(end, region.first);
    }
    return end > pages ? end - pages : undefined;
  }

  /** Without `allowed`, unmaps the range. */
  set(first: number, end: number, allowed?: number): void {
    const middle = allowed === undefined || first === end ? [] : [{ first, end, allowed }];
    const merged: Region[] = [];
    for (const region of [...this.within(0, first), ...middle, ...this.within(end, Infinity)]) {
      const last = merged.at(-1);
      if (last?.end !== region.first || last.allowed !== region.allowed) merged.push(region);
      else merged[merged.length - 1] = { ...last, end: region.end };
    }
    this.list = merged;
    this.size.regions = merged.length;
    merged.forEach((region, index) => {
      const row = this.stored.open(index, 0);
      this.stored.rows.words.set([region.first, region.end, region.allowed], row);
    });
  }
}

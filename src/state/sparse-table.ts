import { PagedWords } from './paged-words';

/** A bucket of the open-addressed index. */
const enum Bucket {
  KeyLow,
  KeyHigh,
  Row,
  Words = 4,
}

const FIRST_BUCKETS = 256;

/**
 * An unbounded table: rows of words, found by a 64-bit key. A row is named by the index of its first word in
 * `rows.words`, which is never 0.
 */
export class SparseTable {
  readonly rows = new PagedWords();
  readonly index = new PagedWords();
  readonly size = { rows: 0, buckets: FIRST_BUCKETS };

  /** `rowWords` is a power of two, so that no row lies across two pages. */
  constructor(private readonly rowWords: number) {}

  /** The key's row, or 0. */
  find(low: number, high: number): number {
    return this.index.words[this.bucketOf(low, high) + Bucket.Row];
  }

  /** The key's row, zeroed if it is new, and ready to be written. It may move `rows.words`. */
  open(low: number, high: number): number {
    const row = this.find(low, high) || this.add(low, high);
    this.rows.touch(row);
    return row;
  }

  private bucketOf(low: number, high: number): number {
    const { words } = this.index;
    const mask = this.size.buckets * Bucket.Words - 1;
    const hash = Math.imul(low ^ Math.imul(high, 0x2c1b3c6d), 0x61c88647);
    let at = ((hash ^ (hash >>> 15)) << 2) & mask;
    while (words[at + Bucket.Row] !== 0 && (words[at] !== low || words[at + Bucket.KeyHigh] !== high)) {
      at = (at + Bucket.Words) & mask;
    }
    return at;
  }

  private add(low: number, high: number): number {
    const row = ++this.size.rows * this.rowWords;
    this.rows.reserve(row + this.rowWords);
    if (this.size.rows * 2 > this.size.buckets) this.growIndex();
    this.enter(low, high, row);
    return row;
  }

  private enter(low: number, high: number, row: number): void {
    const at = this.bucketOf(low, high);
    this.index.touch(at);
    this.index.words[at + Bucket.KeyLow] = low;
    this.index.words[at + Bucket.KeyHigh] = high;
    this.index.words[at + Bucket.Row] = row;
  }

  private growIndex(): void {
    const old = this.index.words.slice(0, this.size.buckets * Bucket.Words);
    this.size.buckets *= 2;
    this.index.reserve(this.size.buckets * Bucket.Words);
    this.index.wipe();
    for (let at = 0; at < old.length; at += Bucket.Words) {
      if (old[at + Bucket.Row] !== 0) this.enter(old[at], old[at + Bucket.KeyHigh], old[at + Bucket.Row]);
    }
  }
}

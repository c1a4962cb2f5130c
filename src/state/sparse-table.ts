import { type PagedImage, PagedWords } from './paged-words';

/** A bucket of the open-addressed index. */
const enum Bucket {
  KeyLow,
  KeyHigh,
  Row,
  Words = 4,
}

const FIRST_BUCKETS = 256;

export type SparseImage = readonly [rows: PagedImage, keys: PagedImage, size: number];

/**
 * An unbounded table: rows of words, found by a 64-bit key. A row is named by the index of its first word in
 * `rows.words`, which is never 0.
 */
export class SparseTable {
  readonly rows = new PagedWords();
  /** How many rows there are. */
  size = 0;
  /** Two words for each row, in the order of their arrival. */
  private readonly keys = new PagedWords();
  /**
   * No snapshot holds it, since new keys would land on all of its pages. It is always what entering `keys` in order
   * gives, so taking the last one out leaves no gap in any other's search.
   */
  private index = new Int32Array(FIRST_BUCKETS * Bucket.Words);
  private mask = FIRST_BUCKETS * Bucket.Words - 1;

  /** `rowWords` is a power of two, so that no row lies across two pages. */
  constructor(private readonly rowWords: number) {}

  /** The key's row, or 0. */
  find(low: number, high: number): number {
    return this.index[this.bucketOf(low, high) + Bucket.Row];
  }

  /** The key's row, zeroed if it is new, and ready to be written. It may move `rows.words`. */
  open(low: number, high: number): number {
    const row = this.find(low, high) || this.add(low, high);
    this.rows.touch(row);
    return row;
  }

  save(): SparseImage {
    return [this.rows.save(), this.keys.save(), this.size];
  }

  restore([rows, keys, size]: SparseImage): void {
    const shared = Math.min(this.keys.sharedWith(keys) >> 1, size);
    while (this.size > shared) this.index[this.bucketOfKey(--this.size) + Bucket.Row] = 0;
    this.rows.restore(rows);
    this.keys.restore(keys);
    while (this.size < size) this.enter(this.size++);
  }

  private bucketOf(low: number, high: number): number {
    const { index, mask } = this;
    const hash = Math.imul(low ^ Math.imul(high, 0x2c1b3c6d), 0x61c88647);
    let at = ((hash ^ (hash >>> 15)) << 2) & mask;
    while (index[at + Bucket.Row] !== 0 && (index[at] !== low || index[at + Bucket.KeyHigh] !== high)) {
      at = (at + Bucket.Words) & mask;
    }
    return at;
  }

  private bucketOfKey(key: number): number {
    return this.bucketOf(this.keys.words[2 * key], this.keys.words[2 * key + 1]);
  }

  private add(low: number, high: number): number {
    const { keys, rowWords } = this;
    const key = this.size++;
    this.rows.reserve((key + 2) * rowWords);
    keys.reserve(2 * key + 2);
    keys.touch(2 * key);
    keys.words[2 * key] = low;
    keys.words[2 * key + 1] = high;
    if (2 * this.size * Bucket.Words > this.index.length) this.growIndex(key);
    this.enter(key);
    return (key + 1) * rowWords;
  }

  private enter(key: number): void {
    const { index, keys } = this;
    const at = this.bucketOfKey(key);
    index[at + Bucket.KeyLow] = keys.words[2 * key];
    index[at + Bucket.KeyHigh] = keys.words[2 * key + 1];
    index[at + Bucket.Row] = (key + 1) * this.rowWords;
  }

  /** It never shrinks, and so has room for the keys of any snapshot. */
  private growIndex(keys: number): void {
    this.index = new Int32Array(2 * this.index.length);
    this.mask = this.index.length - 1;
    for (let key = 0; key < keys; key++) this.enter(key);
  }
}

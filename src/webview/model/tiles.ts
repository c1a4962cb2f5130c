import type { TimelineRow } from '../../formats/timeline/model';
import type { RemoteSource } from '../messages';

export const TILE_ROWS = 256;
export const MOST_TILES = 64;
/** A source answers in turn, so more would only make the newest wish wait. */
export const MOST_REQUESTS = 2;

interface Tile {
  readonly rows: readonly TimelineRow[];
  readonly edition: number;
}

const tileOf = (row: number): number => Math.floor(row / TILE_ROWS);

/** The rows near those in sight. */
export class Tiles {
  /** The least recently wanted comes first. */
  private readonly tiles = new Map<number, Tile>();
  private readonly requested = new Set<number>();
  private readonly refused = new Set<number>();
  private wanted: number[] = [];
  private inSight: number[] = [];
  private edition = 0;
  /** Tiles of earlier editions are of another run. */
  private firstEdition = 0;

  constructor(
    private readonly read: RemoteSource['rows'],
    private readonly onAnswer: (error?: Error) => void,
  ) {}

  /** Whether rows in sight are still to come. */
  get isLoading(): boolean {
    return this.inSight.some((index) => this.isDue(index));
  }

  row(row: number): TimelineRow | undefined {
    return this.tiles.get(tileOf(row))?.rows[row % TILE_ROWS];
  }

  /** Those that are here of the rows from `from` up to `to`. */
  between(from: number, to: number): TimelineRow[] {
    const rows: TimelineRow[] = [];
    for (let index = Math.max(0, Math.floor(from)); index < to; index++) {
      const row = this.row(index);
      if (row) rows.push(row);
    }
    return rows;
  }

  isCurrent(row: number): boolean {
    return this.tiles.get(tileOf(row))?.edition === this.edition;
  }

  /** Nothing unless all of them are here, and up to date. */
  current(first: number, count: number): TimelineRow[] | undefined {
    const rows = this.between(first, first + count);
    return rows.length === count && rows.every(({ row }) => this.isCurrent(row)) ? rows : undefined;
  }

  /** Asks for the rows in sight, and then for their neighbours. What was wanted before and not yet asked for is dropped. */
  want(from: number, to: number, total: number): void {
    const tilesOf = (first: number, end: number): number[] => {
      const [low, high] = [tileOf(Math.max(0, first)), tileOf(Math.ceil(Math.min(end, total)) - 1)];
      return Array.from({ length: high - low + 1 }, (_, index) => low + index);
    };
    this.inSight = tilesOf(from, to);
    this.wanted = [...new Set([...this.inSight, ...tilesOf(from - TILE_ROWS / 2, to + TILE_ROWS)])];
    for (const index of this.wanted) {
      const tile = this.tiles.get(index);
      if (tile) this.keep(index, tile);
    }
    this.request();
  }

  /** The source answers again. */
  retry(): void {
    this.refused.clear();
  }

  /** The run has gone on. The old rows are shown until the new ones come. */
  outdate(): void {
    this.edition++;
  }

  clear(): void {
    this.firstEdition = ++this.edition;
    this.tiles.clear();
    this.wanted = this.inSight = [];
  }

  private isDue(index: number): boolean {
    return this.tiles.get(index)?.edition !== this.edition && !this.refused.has(index);
  }

  private keep(index: number, tile: Tile): void {
    this.tiles.delete(index);
    this.tiles.set(index, tile);
    if (this.tiles.size > MOST_TILES) this.tiles.delete(this.tiles.keys().next().value!);
  }

  private request(): void {
    for (const index of this.isLoading ? this.inSight : this.wanted)
      if (this.requested.size < MOST_REQUESTS && this.isDue(index) && !this.requested.has(index))
        void this.load(index);
  }

  private async load(index: number): Promise<void> {
    const { edition } = this;
    let failure: Error | undefined;
    this.requested.add(index);
    const rows = await this.read(index * TILE_ROWS, TILE_ROWS).catch(
      (error: Error) => void (failure = error),
    );
    this.requested.delete(index);
    if (rows && edition >= this.firstEdition) this.keep(index, { rows, edition });
    if (!rows && edition === this.edition) this.refused.add(index);
    this.onAnswer(failure);
    this.request();
  }
}

const REMEMBERED_IDS = 1 << 17;

/** The row of each id of a file. Ids that count up by one take no memory; of others, the latest are remembered. */
export class RowIds {
  private firstId = 0;
  /** How many rows from the start have ids that count up. */
  private counted = 0;
  private newer = new Map<number, number>();
  private older = new Map<number, number>();

  /** Rows come in order. An id that is used again means its latest row. */
  add(id: number, row: number): void {
    if (row === 0) this.firstId = id;
    if (row === this.counted && id === this.firstId + row) return void this.counted++;
    if (this.newer.size === REMEMBERED_IDS)
      [this.older, this.newer] = [this.newer, new Map<number, number>()];
    this.newer.set(id, row);
  }

  rowOf(id: number): number | undefined {
    const counted = id - this.firstId;
    return (
      this.newer.get(id) ??
      this.older.get(id) ??
      (counted >= 0 && counted < this.counted ? counted : undefined)
    );
  }
}

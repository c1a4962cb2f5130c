import { type Cells, word } from '../../state/field';
import type { State } from '../../state/state';
import type { OpQueue } from '../op-queue';

const enum Granule {
  Shift = 3,
  Buckets = 4096,
}

/**
 * Spares the simulator most searches of a queue; the modelled hardware has no such thing. For a hash of each
 * 8-byte granule, it keeps a number at or after that of the youngest entry noted there. Numbers are those of the
 * queue, so it needs no clearing when entries leave or are squashed.
 */
export class AddressFilter {
  private readonly youngest: Cells;

  constructor(
    state: State,
    name: string,
    private readonly queue: OpQueue,
  ) {
    this.youngest = state.arrays(name, Granule.Buckets, { youngest: word() }).youngest;
  }

  note(low: number, size: number, number: number): void {
    const granules = ((low & 7) + size + 7) >> Granule.Shift;
    for (let granule = 0; granule < granules; granule++) {
      const bucket = ((low >> Granule.Shift) + granule) & (Granule.Buckets - 1);
      if (((number - this.youngest[bucket]) | 0) > 0) this.youngest[bucket] = number;
    }
  }

  /** No entry after this one overlaps the bytes. It is before the head if none does. */
  bound(low: number, size: number): number {
    const { head, tail } = this.queue.ends;
    const granules = ((low & 7) + size + 7) >> Granule.Shift;
    let furthest = -1;
    for (let granule = 0; granule < granules; granule++) {
      const noted = this.youngest[((low >> Granule.Shift) + granule) & (Granule.Buckets - 1)];
      furthest = Math.max(furthest, (noted - head) | 0);
    }
    return (head + Math.min(furthest, ((tail - head) | 0) - 1)) | 0;
  }
}

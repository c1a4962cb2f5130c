import type { Framing } from '../messages';
import { extentOf } from './layout';
import type { Viewer } from './viewer';

/** Keeps two machines' timelines on the same instruction, at the same scale. */
export class Link {
  /** Set while the moves in this timeline are the user's, and not those of a stop or of the other timeline. */
  isLeading = false;
  private last = '';

  constructor(private readonly viewer: Viewer) {}

  /** Nothing unless the user has changed it since the last call. */
  news(): Framing | undefined {
    const { camera, rowsInSight } = this.viewer;
    const first = rowsInSight.find(({ instruction }) => instruction !== undefined);
    const extent = first && extentOf(first);
    if (!this.isLeading || !extent) return undefined;
    const { top, left, rowHeight, cycleWidth } = camera;
    const place = { rowsAbove: first.row - top, cyclesAfter: left - extent.from };
    const framing = { instruction: first.instruction!, ...place, rowHeight, cycleWidth };
    return this.last === (this.last = JSON.stringify(framing)) ? undefined : framing;
  }

  /** `row` is where this machine retires the instruction. */
  follow(row: number, { rowsAbove, cyclesAfter, rowHeight, cycleWidth }: Framing): void {
    const { viewer } = this;
    this.isLeading = false;
    Object.assign(viewer.camera, { rowHeight, cycleWidth, top: row - rowsAbove });
    viewer.placeBy(row, cyclesAfter);
  }
}

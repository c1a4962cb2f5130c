/** Pixels. */
export const ROW_HEIGHT = { least: 1, usual: 20, most: 40 };
export const CYCLE_WIDTH = { least: 0.01, usual: 18, most: 120 };
const MARGIN = 24;

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

/** Where a window of `size` starts if it is to hold `from` to `to`, and moves as little as it can. `from` comes first. */
function startToHold(start: number, size: number, from: number, to: number, margin: number): number {
  const room = clamp((size - (to - from)) / 2, 0, margin);
  return Math.min(Math.max(start, to + room - size), from - room);
}

/** Which rows and cycles are in sight. Pixels count from the corner of the grid, without the labels and the ruler. */
export class Camera {
  /** The row and the cycle in the corner, with their fractions. */
  top = 0;
  left = 0;
  rowHeight = ROW_HEIGHT.usual;
  cycleWidth = CYCLE_WIDTH.usual;
  width = 0;
  height = 0;

  get bottom(): number {
    return this.rowAt(this.height);
  }

  get right(): number {
    return this.cycleAt(this.width);
  }

  x(cycle: number): number {
    return (cycle - this.left) * this.cycleWidth;
  }

  y(row: number): number {
    return (row - this.top) * this.rowHeight;
  }

  cycleAt(x: number): number {
    return this.left + x / this.cycleWidth;
  }

  rowAt(y: number): number {
    return this.top + y / this.rowHeight;
  }

  /** What is at the point stays there. */
  zoom(factor: number, x: number, y: number): void {
    const row = this.rowAt(y);
    const rowHeight = clamp(this.rowHeight * factor, ROW_HEIGHT.least, ROW_HEIGHT.most);
    this.stretch(rowHeight / this.rowHeight, x);
    this.rowHeight = rowHeight;
    this.top = row - y / rowHeight;
  }

  /** Zooms the cycles alone. */
  stretch(factor: number, x: number): void {
    const cycle = this.cycleAt(x);
    this.cycleWidth = clamp(this.cycleWidth * factor, CYCLE_WIDTH.least, CYCLE_WIDTH.most);
    this.left = cycle - x / this.cycleWidth;
  }

  /** A near row is scrolled to, and a far one gets room around it. */
  showRows(from: number, to: number): void {
    const size = this.bottom - this.top;
    if (from >= this.top && to <= this.bottom) return;
    const isFar = from > this.bottom + 2 || to < this.top - 2;
    if (isFar) this.top = from - Math.max(0, size - (to - from)) / 3;
    else this.top = startToHold(this.top, size, from, to, 1);
  }

  showCycles(from: number, to: number): void {
    if (from >= this.left && to <= this.right) return;
    this.left = startToHold(this.left, this.right - this.left, from, to, MARGIN / this.cycleWidth);
  }

  /** The width of a cycle at which so many fill the grid. */
  widthToFit(cycles: number): number {
    return clamp((this.width - 2 * MARGIN) / cycles, CYCLE_WIDTH.least, CYCLE_WIDTH.most);
  }

  /** Puts a cycle just inside the left edge. */
  startAt(cycle: number): void {
    this.left = cycle - MARGIN / 2 / this.cycleWidth;
  }

  keepWithin(rows: number, firstCycle: number, lastCycle: number): void {
    this.top = clamp(this.top, 0, rows - (this.bottom - this.top) / 2);
    const earliest = firstCycle - MARGIN / this.cycleWidth;
    this.left = clamp(this.left, earliest, lastCycle + 1 - (this.right - this.left) / 8);
  }

  /** Goes a part of the way to `goal`, or all of it if that is very near or far. Tells whether any is left. */
  approach(goal: Camera, part: number): boolean {
    const distance = Math.max(
      ...[goal.top, goal.bottom].map((row) => Math.abs(this.y(row) - goal.y(row))),
      ...[goal.left, goal.right].map((cycle) => Math.abs(this.x(cycle) - goal.x(cycle))),
    );
    const isResized = goal.width !== this.width || goal.height !== this.height;
    if (part >= 1 || isResized || distance < 0.5 || distance > 2 * (goal.width + goal.height)) {
      Object.assign(this, goal);
      return false;
    }
    const mix = (from: number, to: number): number => from + (to - from) * part;
    this.top = mix(this.top, goal.top);
    this.left = mix(this.left, goal.left);
    // Mixing the inverses keeps the centre of a zoom still.
    this.rowHeight = 1 / mix(1 / this.rowHeight, 1 / goal.rowHeight);
    this.cycleWidth = 1 / mix(1 / this.cycleWidth, 1 / goal.cycleWidth);
    return true;
  }
}

import type { Sample, TimelineRow } from '../../formats/timeline/model';
import type { Position, RemoteSource, Scene } from '../messages';
import { CYCLE_WIDTH, Camera, ROW_HEIGHT, clamp } from './camera';
import { type Place, extentOf } from './layout';
import { estimateCycle } from './samples';
import type { Matcher } from './search';
import { Tiles } from './tiles';

const NOTHING: Sample = { cycle: 0, rows: 0, retired: 0, squashed: 0, events: {} };
/** Pixels. A stop narrows the cycles no further than this to get its rows into sight. */
const NARROWEST_BY_ITSELF = 1.5;
const LINKED_CYCLE_WIDTH = 4;

export interface Listener {
  /** Something is to be drawn anew. */
  readonly onChange: () => void;
  readonly onError: (message: string) => void;
  /** The selection has moved, and its row is here. */
  readonly onSelect: (row: TimelineRow, cycle?: number) => void;
}

/** What is in sight and selected, and every way to move it. */
export class Viewer {
  readonly camera = new Camera();
  readonly tiles: Tiles;
  samples: readonly Sample[] = [NOTHING];
  position: Position | undefined;
  selection: Place | undefined;
  hovered: Place | undefined;
  showsAllArrows = false;
  /** Of the search box. */
  matches: Matcher | undefined;
  /** The cycle whose row the source is looking for. */
  sought: number | undefined;

  private run: string | undefined;
  private isSeeking = false;
  private isZoomedByHand = false;
  /** The rest of a move, which waits for a row. */
  private pending: { row: number; finish: (row: TimelineRow) => void } | undefined;
  /** Cycles from the top row's start to the left edge, while a scroll waits for its rows. */
  private lead: number | undefined;

  constructor(
    private readonly source: RemoteSource,
    private readonly listener: Listener,
  ) {
    this.tiles = new Tiles(source.rows, (error) => {
      if (error) listener.onError(error.message);
      listener.onChange();
    });
  }

  get end(): Sample {
    return this.samples.at(-1)!;
  }

  get rowsInSight(): TimelineRow[] {
    return this.tiles.between(this.camera.top, this.camera.bottom);
  }

  show({ run, overview, position, isLinked = false }: Scene): void {
    const isNew = run !== this.run;
    const last = { end: this.end, position: this.position };
    this.run = run;
    this.samples = overview.samples.length > 0 ? overview.samples : [NOTHING];
    this.position = position;
    this.tiles.retry();
    if (isNew) {
      // Two timelines that each fitted their own stop could not be compared.
      this.isZoomedByHand ||= isLinked;
      if (isLinked) this.camera.cycleWidth = LINKED_CYCLE_WIDTH;
      this.tiles.clear();
      this.selection = this.hovered = this.sought = undefined;
      this.camera.top = 0;
      this.camera.startAt(this.samples[0].cycle);
      this.begin({ row: 0, finish: (row) => this.camera.startAt(extentOf(row)?.from ?? this.camera.left) });
    } else if (this.end.cycle !== last.end.cycle) this.tiles.outdate();
    if (isNew || JSON.stringify(position) !== JSON.stringify(last.position)) this.showPresent();
    this.listener.onChange();
  }

  /** Before each drawing: finishes the moves whose rows have come, and asks for those in sight. */
  settle(): void {
    const { camera, tiles, pending } = this;
    const row = pending && tiles.isCurrent(pending.row) && tiles.row(pending.row);
    if (row) {
      this.pending = undefined;
      pending.finish(row);
    }
    this.followDiagonal();
    camera.keepWithin(this.end.rows, this.samples[0].cycle, this.end.cycle);
    if (this.sought === undefined) tiles.want(camera.top, camera.bottom, this.end.rows);
  }

  /** By pixels. */
  pan(x: number, y: number): void {
    this.begin();
    this.camera.left += x / this.camera.cycleWidth;
    this.camera.top += y / this.camera.rowHeight;
  }

  /** Moves down by pixels, and sideways as far as the rows do. */
  scroll(y: number): void {
    const { camera } = this;
    const lead = this.lead ?? camera.left - (this.startOfTop() ?? estimateCycle(this.samples, camera.top));
    this.begin();
    this.lead = lead;
    camera.top += y / camera.rowHeight;
    camera.keepWithin(this.end.rows, this.samples[0].cycle, this.end.cycle);
  }

  /** About a point of the grid, or else about the selection or the corner. */
  zoom(factor: number, axes: 'both' | 'cycles', at = this.anchor()): void {
    this.isZoomedByHand = true;
    if (axes === 'both') this.camera.zoom(factor, at.x, at.y);
    else this.camera.stretch(factor, at.x);
    this.listener.onChange();
  }

  resetZoom(): void {
    const at = this.anchor();
    this.zoom(ROW_HEIGHT.usual / this.camera.rowHeight, 'both', at);
    this.zoom(CYCLE_WIDTH.usual / this.camera.cycleWidth, 'cycles', at);
    this.isZoomedByHand = false;
  }

  /** Makes the rows in sight fill the width. */
  fit(): void {
    const extents = this.rowsInSight.flatMap((row) => extentOf(row) ?? []);
    if (extents.length === 0) return;
    const from = Math.min(...extents.map((extent) => extent.from));
    const to = Math.max(...extents.map((extent) => extent.to));
    this.begin();
    this.isZoomedByHand = true;
    this.camera.cycleWidth = Math.min(this.camera.widthToFit(to - from), 3 * CYCLE_WIDTH.usual);
    this.camera.startAt(from);
  }

  /** Selects what is in sight already. */
  point(place: Place | undefined): void {
    this.selection = place;
    const row = place && this.tiles.row(place.row);
    if (row) this.listener.onSelect(row, place.cycle);
    this.listener.onChange();
  }

  /** Selects a place, and brings it into sight. */
  select({ row: wanted, cycle }: Place): void {
    if (this.end.rows === 0) return;
    const { camera } = this;
    const row = clamp(wanted, 0, this.end.rows - 1);
    this.selection = { row, cycle };
    camera.showRows(row, row + 1);
    if (!this.tiles.row(row)) camera.startAt(cycle ?? estimateCycle(this.samples, row));
    const finish = (found: TimelineRow): void => {
      const extent = extentOf(found);
      if (extent && (cycle === undefined || cycle < camera.left || cycle + 1 > camera.right)) {
        const fits = extent.to - extent.from < camera.right - camera.left;
        if (fits || cycle === undefined) camera.showCycles(extent.from, extent.to);
      }
      if (cycle !== undefined) camera.showCycles(cycle, cycle + 1);
      this.listener.onSelect(found, cycle);
    };
    this.begin({ row, finish });
  }

  /** Puts the left edge so many cycles after the start of a row in sight, once that has come. */
  placeBy(row: number, cycles: number): void {
    const { camera } = this;
    this.begin({ row, finish: (found) => (camera.left = (extentOf(found)?.from ?? camera.left) + cycles) });
  }

  /** Shows a cycle in the middle, and the oldest row in flight then at the top. */
  seek(cycle: number): void {
    this.begin();
    this.sought = clamp(Math.round(cycle), this.samples[0].cycle, this.end.cycle);
    if (!this.isSeeking) void this.findSought();
  }

  /** Brings the present cycle and the stop's rows into sight, and moves nothing if they are. */
  showPresent(): void {
    const { camera, position } = this;
    if (!position || this.end.rows === 0) return;
    const { cycle, rows } = position;
    if (rows.length === 0) return this.seek(cycle);
    const [focus] = rows;
    const near = rows.filter((row) => Math.abs(row - focus) < (camera.bottom - camera.top) / 2 - 1);
    const isChosen = this.selection?.row === focus && cycle >= camera.left && cycle + 1 <= camera.right;
    camera.showRows(Math.min(...near), Math.max(...near) + 1);
    camera.showCycles(cycle, cycle + 1);
    const finish = (found: TimelineRow): void => {
      const starts = near.map((row) => extentOf(this.tiles.row(row) ?? found)?.from ?? cycle);
      const from = Math.min(cycle, ...starts);
      if (!this.isZoomedByHand) this.narrowTo(cycle + 1 - from);
      if (cycle + 1 - from < camera.right - camera.left) camera.showCycles(from, cycle + 1);
      else camera.showCycles(cycle, cycle + 1);
    };
    // After a double click, what was clicked stays under the mouse.
    this.begin(isChosen ? undefined : { row: focus, finish });
  }

  /** Leaves some room, so that the next steps change nothing. */
  private narrowTo(cycles: number): void {
    const { camera } = this;
    const fitting = camera.widthToFit(cycles);
    if (fitting >= camera.cycleWidth && fitting < 3 * camera.cycleWidth) return;
    camera.cycleWidth = clamp(0.8 * fitting, NARROWEST_BY_ITSELF, CYCLE_WIDTH.usual);
  }

  /** A new move takes the place of any that is unfinished. */
  private begin(pending?: Viewer['pending']): void {
    this.pending = pending;
    this.lead = this.sought = undefined;
    this.listener.onChange();
  }

  private anchor(): { x: number; y: number } {
    const { camera, selection } = this;
    if (!selection || selection.row < camera.top || selection.row >= camera.bottom) return { x: 0, y: 0 };
    const row = this.tiles.row(selection.row);
    const cycle = selection.cycle ?? (row && extentOf(row)?.from) ?? camera.left;
    return { x: clamp(camera.x(cycle), 0, camera.width), y: camera.y(selection.row) };
  }

  /** Between the starts of two rows, so that a slow scroll does not jump. */
  private startOfTop(): number | undefined {
    const { top } = this.camera;
    const [start, next = start] = [0, 1].map((offset) => {
      const row = this.tiles.row(Math.floor(top) + offset);
      return row && extentOf(row)?.from;
    });
    return start === undefined ? undefined : start + (next! - start) * (top % 1);
  }

  private followDiagonal(): void {
    const { camera, lead } = this;
    if (lead === undefined) return;
    const start = this.startOfTop();
    camera.left = (start ?? estimateCycle(this.samples, camera.top)) + lead;
    if (start === undefined) return;
    this.lead = undefined;
    const extents = this.rowsInSight.flatMap((row) => extentOf(row) ?? []);
    if (!extents.some(({ from, to }) => from < camera.right && to > camera.left)) camera.startAt(start);
  }

  /** One question at a time, however fast the overview is dragged; the last wish is the one that counts. */
  private async findSought(): Promise<void> {
    const { camera } = this;
    this.isSeeking = true;
    while (this.sought !== undefined) {
      const cycle = this.sought;
      const row = await this.source
        .rowAt(cycle)
        .catch(({ message }: Error) => this.listener.onError(message));
      if (this.sought === undefined) break;
      if (this.sought === cycle) this.sought = undefined;
      if (row !== undefined) {
        camera.top = Math.max(0, row - (camera.bottom - camera.top) / 4);
        camera.left = cycle - (camera.right - camera.left) / 2;
        this.selection = { row, cycle };
        this.pending = { row, finish: (found) => this.listener.onSelect(found, cycle) };
        this.tiles.want(camera.top, camera.bottom, this.end.rows);
      }
      this.listener.onChange();
    }
    this.isSeeking = false;
  }
}

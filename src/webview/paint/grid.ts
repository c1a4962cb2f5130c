/** The rows' stages, marks and arrows. */
import type { TimelineRow } from '../../formats/timeline/model';
import { type Camera, ROW_HEIGHT, clamp } from '../model/camera';
import { arrowsOf, bandOf, captionOf, extentOf } from '../model/layout';
import { TILE_ROWS } from '../model/tiles';
import type { Viewer } from '../model/viewer';
import { CAPTION_COLORS, paintArrow, paintEnd, paintMark, paintSpan, paintUndone } from './glyphs';
import { ticksOf } from './ruler';
import { type Brush, fill, outline, write } from './theme';

/** Pixels. A lower span has no caption. */
const LEAST_CAPTION_HEIGHT = 9;
/** Pixels beyond the edge at which a shape is cut, since a canvas is slow with very large ones. */
const OVERHANG = 20;
const ARROW_OVERHANG = 3000;

const markRadius = ({ rowHeight }: Camera): number => clamp(rowHeight * 0.27, 3, 7);

function paintSpans(
  brush: Brush,
  camera: Camera,
  row: TimelineRow,
  characterWidth: number,
  isFaded: boolean,
): void {
  const { context, theme, snap, width } = brush;
  const padding = camera.rowHeight >= 6 ? Math.max(0.5, camera.rowHeight / 10) : 0;
  const [top, height] = [camera.y(row.row) + padding, camera.rowHeight - 2 * padding];
  for (const span of row.spans) {
    const [from, to] = [camera.x(span.from), camera.x(span.to)];
    if (to < 0 || from > width) continue;
    const [offset, share] = bandOf(row, span);
    const x = snap(Math.max(from, -OVERHANG));
    const w = Math.max(1, snap(Math.min(to, width + OVERHANG)) - x - (camera.cycleWidth >= 4 ? 1 : 0));
    const y = snap(top + offset * height) + (span.lane > 0 && padding ? 1 : 0);
    const h = Math.max(0.5, snap(top + (offset + share) * height) - y);
    context.globalAlpha = isFaded ? theme.faded : 1;
    if (span.undone) paintUndone(brush, x, y, w, h);
    else paintSpan(brush, span.phase, x, y, w, h);
    context.globalAlpha = 1;
    if (h < LEAST_CAPTION_HEIGHT || span.undone) continue;
    const marks = row.events.map(({ cycle }) => camera.x(cycle + 0.5) + markRadius(camera));
    const start = Math.max(x, 0, ...marks.filter((end) => end < x + 4 * markRadius(camera)));
    const caption = captionOf(span, Math.floor((x + w - start - 3) / characterWidth));
    const indent = Math.min(4, (x + w - start - caption.length * characterWidth) / 2);
    if (caption)
      write(
        brush,
        isFaded ? 'on faded' : CAPTION_COLORS[span.phase],
        caption,
        start + indent,
        y + h / 2 + 0.5,
      );
  }
}

/** A row that lies wholly to one side says on which. */
function paintWhereabouts(brush: Brush, camera: Camera, row: TimelineRow): void {
  const extent = extentOf(row);
  const y = camera.y(row.row + 0.5);
  if (extent && extent.to <= camera.left) write(brush, 'faint', '‹', 3, y);
  if (extent && extent.from >= camera.right) write(brush, 'faint', '›', brush.width - 10, y);
}

function paintRows(brush: Brush, camera: Camera, viewer: Viewer, rows: readonly TimelineRow[]): void {
  const { context, theme } = brush;
  context.font = `${clamp(Math.round(camera.rowHeight * 0.55), 9, 12)}px ${theme.code}`;
  const characterWidth = context.measureText('0').width;
  const studied = [viewer.selection?.row, ...(viewer.position?.rows ?? [])];
  for (const row of rows) {
    const isLost = row.fate === 'squashed' || row.wrongPath === true;
    paintSpans(brush, camera, row, characterWidth, isLost && !studied.includes(row.row));
    if (camera.rowHeight < 6) continue;
    if (row.endedAt !== undefined) {
      // Where a stage has the same cycle, the sign keeps clear of its caption.
      const isTaken = row.spans.some(
        ({ lane, to, phase }) => !lane && phase !== 'write' && to > row.endedAt!,
      );
      const x = isTaken ? camera.x(row.endedAt + 1) + 4 : camera.x(row.endedAt + 0.5);
      paintEnd(brush, row.fate, x, camera.y(row.row + 0.5), Math.min(8, camera.rowHeight * 0.35));
    }
    paintWhereabouts(brush, camera, row);
  }
}

function paintArrows(brush: Brush, camera: Camera, viewer: Viewer): void {
  const { tiles, hovered, selection, showsAllArrows } = viewer;
  const isPointedAt = (row: number): boolean => row === hovered?.row || row === selection?.row;
  // An arrow that starts in sight belongs to a row that may lie below.
  const rows = tiles.between(camera.top, camera.bottom + TILE_ROWS);
  const scale = Math.min(1, camera.rowHeight / ROW_HEIGHT.usual);
  const pointOf = (cycle: number, row: number): [number, number] => [
    clamp(camera.x(cycle + 0.5), -ARROW_OVERHANG, brush.width + ARROW_OVERHANG),
    clamp(camera.y(row + 0.5), -ARROW_OVERHANG, brush.height + ARROW_OVERHANG),
  ];
  const arrows = arrowsOf(rows, (row) => tiles.row(row), showsAllArrows ? () => true : isPointedAt);
  for (const { kind, fromRow, fromCycle, toRow, toCycle } of arrows) {
    const isStrong = kind === 'violation' || isPointedAt(fromRow) || isPointedAt(toRow);
    if (fromRow >= camera.bottom || (!isStrong && toRow >= camera.bottom)) continue;
    brush.context.globalAlpha = isStrong ? 1 : 0.55;
    const size = isStrong ? Math.max(scale, 0.6) : Math.min(scale, 0.5);
    paintArrow(brush, kind, pointOf(fromCycle, fromRow), pointOf(toCycle, toRow), size);
  }
  brush.context.globalAlpha = 1;
}

/** A line after the present cycle, and a veil over those that the machine has gone back from. */
function paintPresent(brush: Brush, camera: Camera, cycle: number): void {
  const { context, theme, width, height } = brush;
  const x = brush.snap(clamp(camera.x(cycle + 1), -OVERHANG, width + OVERHANG));
  context.globalAlpha = 0.7 - theme.faded;
  fill(brush, 'background', x, 0, width - x, height);
  context.globalAlpha = 1;
  fill(brush, 'present', x - 1, 0, 2, height);
}

export function paintGrid(brush: Brush, camera: Camera, viewer: Viewer, rows: readonly TimelineRow[]): void {
  const { snap, height } = brush;
  const { position, selection, hovered } = viewer;
  const cellWidth = Math.max(1, camera.cycleWidth);
  for (const cycle of ticksOf(camera)) fill(brush, 'rule', snap(camera.x(cycle)) - 1, 0, 1, height);
  if (hovered?.cycle !== undefined) fill(brush, 'hover', snap(camera.x(hovered.cycle)), 0, cellWidth, height);
  paintRows(brush, camera, viewer, rows);
  if (position) paintPresent(brush, camera, position.cycle);
  paintArrows(brush, camera, viewer);
  for (const { row, events } of rows)
    for (const { kind, cycle } of events)
      paintMark(brush, kind, camera.x(cycle + 0.5), camera.y(row + 0.5), markRadius(camera));
  if (selection?.cycle === undefined) return;
  const [x, y] = [snap(camera.x(selection.cycle)), snap(camera.y(selection.row))];
  for (const rim of [1, 2])
    outline(brush, 'focus', x - rim, y - rim + 1, cellWidth + 2 * rim - 1, camera.rowHeight + 2 * rim - 2);
}

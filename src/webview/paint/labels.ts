import type { TimelineRow } from '../../formats/timeline/model';
import { type Camera, clamp } from '../model/camera';
import type { Viewer } from '../model/viewer';
import { paintFrame, paintMark } from './glyphs';
import { type Brush, fill, write } from './theme';

/** Pixels. Lower rows have a label only here and there. */
const LEAST_TEXT_HEIGHT = 9;
const GUTTER = 17;

const cut = (text: string, room: number): string =>
  text.length <= room ? text : `${text.slice(0, Math.max(0, room - 1))}…`;

/** Squashed rows are struck through, and those of the wrong path are set in and in italics. */
export function paintLabel(brush: Brush, row: TimelineRow, x: number, y: number, size: number): void {
  const { context, theme, snap, width } = brush;
  context.font = `${row.wrongPath ? 'italic ' : ''}${size}px ${theme.code}`;
  const characterWidth = context.measureText('0').width;
  const start = x + (row.wrongPath ? characterWidth : 0);
  const room = Math.floor((width - start - (row.events.length > 0 ? 16 : 4)) / characterWidth);
  const label = cut(row.label.replace(/\s+/g, ' '), room);
  const color = row.fate === 'squashed' || row.wrongPath ? 'faint' : 'text';
  write(brush, color, label, start, y);
  if (row.wrongPath) fill(brush, 'branch misprediction', x, snap(y - size * 0.7), 2, snap(size * 1.4));
  if (row.fate === 'squashed') {
    context.globalAlpha = 0.6;
    fill(brush, color, start, snap(y), label.length * characterWidth, 1);
    context.globalAlpha = 1;
  }
  if (row.where && row.where.length + 2 <= room - label.length)
    write(brush, 'faint', row.where, start + (room - row.where.length) * characterWidth, y);
}

export function paintLabels(
  brush: Brush,
  camera: Camera,
  viewer: Viewer,
  rows: readonly TimelineRow[],
): void {
  const { rowHeight } = camera;
  const size = clamp(Math.floor(rowHeight * 0.75), 8, 12);
  const every = rowHeight >= LEAST_TEXT_HEIGHT ? 1 : 2 ** Math.ceil(Math.log2(24 / rowHeight));
  const radius = clamp(rowHeight * 0.22, 2.5, 4.5);
  for (const row of rows) {
    const y = camera.y(row.row + 0.5);
    if (row.row % every === 0) paintLabel(brush, row, GUTTER, y + 0.5, every > 1 ? 10 : size);
    if (row.events.length > 0) paintMark(brush, row.events[0].kind, brush.width - 10, y, radius);
  }
  viewer.position?.rows.forEach((row, depth) => paintFrame(brush, depth === 0, 9, camera.y(row + 0.5), 4.5));
}

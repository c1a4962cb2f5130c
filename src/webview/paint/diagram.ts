import type { Camera } from '../model/camera';
import type { Viewer } from '../model/viewer';
import { grouped } from '../model/wording';
import { paintGrid } from './grid';
import { paintLabels } from './labels';
import { paintRuler } from './ruler';
import { type Brush, type Color, fill, outline, within, write } from './theme';

/** Pixels. */
export const RULER_HEIGHT = 20;

/** What lies behind whole rows: stripes, highlights, and bars in place of the rows that have not come. */
function paintBands(brush: Brush, camera: Camera, viewer: Viewer, labelWidth: number): void {
  const { snap, width } = brush;
  const { tiles, position, hovered, selection, matches } = viewer;
  const boxOf = (row: number, w = width): [number, number, number, number] => {
    const y = snap(camera.y(row));
    return [0, y, w, Math.max(2, snap(camera.y(row + 1)) - y)];
  };
  const band = (color: Color, row: number, w?: number): void => fill(brush, color, ...boxOf(row, w));
  for (let index = Math.floor(camera.top); index < Math.min(camera.bottom, viewer.end.rows); index++) {
    const row = tiles.row(index);
    if (index % 2 === 1 && camera.rowHeight >= 6) band('stripe', index);
    if (row && matches?.(row)) band('match', index, labelWidth);
    if (!row) fill(brush, 'rule', 17, camera.y(index + 0.3), labelWidth * 0.6, camera.rowHeight * 0.4);
  }
  position?.rows.forEach((row, depth) => band(depth === 0 ? 'top frame' : 'cause', row));
  if (hovered) band('hover', hovered.row);
  if (selection) {
    band('selection', selection.row);
    outline(brush, 'focus', ...boxOf(selection.row));
  }
}

/** `camera` is where the picture is, which may still be on its way to the viewer's. */
export function paintDiagram(brush: Brush, camera: Camera, viewer: Viewer): void {
  const { context, theme, width, height } = brush;
  const labelWidth = width - camera.width;
  const rows = viewer.tiles.between(camera.top, camera.bottom);
  within(brush, [0, RULER_HEIGHT, width, camera.height], (part) =>
    paintBands(part, camera, viewer, labelWidth),
  );
  within(brush, [0, RULER_HEIGHT, labelWidth, camera.height], (part) =>
    paintLabels(part, camera, viewer, rows),
  );
  within(brush, [labelWidth, RULER_HEIGHT, camera.width, camera.height], (part) =>
    paintGrid(part, camera, viewer, rows),
  );
  within(brush, [labelWidth, 0, camera.width, RULER_HEIGHT], (part) => paintRuler(part, camera, viewer));
  within(brush, [0, 0, labelWidth, RULER_HEIGHT], (part) => {
    context.font = `11px ${theme.prose}`;
    write(part, 'faint', `From row ${grouped(Math.round(camera.top))}`, 17, RULER_HEIGHT / 2);
  });
  fill(brush, 'rule', 0, RULER_HEIGHT - 1, width, 1);
  fill(brush, 'rule', labelWidth - 1, 0, 1, height);
}

/** The shapes of the diagram and its legend. Each differs from the others in form as well as in colour. */
import type { EventKind, Link, Phase, TimelineRow } from '../../formats/timeline/model';
import { type Brush, type Color, fill, outline } from './theme';

type Point = readonly [number, number];

export const CAPTION_COLORS: Record<Phase, Color> = {
  'front end': 'on front end',
  wait: 'faint',
  execute: 'on execute',
  done: 'text',
  write: 'on write',
  other: 'text',
};

function trace({ context }: Brush, points: readonly Point[]): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.closePath();
}

export function polygon(brush: Brush, color: Color, ...points: Point[]): void {
  trace(brush, points);
  brush.context.fillStyle = brush.theme.colors[color];
  brush.context.fill();
}

export function paintSpan(brush: Brush, phase: Phase, x: number, y: number, w: number, h: number): void {
  const { context, theme } = brush;
  if (h < 5 || w < 3) {
    const inset = phase === 'wait' || phase === 'done' ? brush.snap(h * 0.35) : 0;
    return fill(brush, phase, x, y + inset, w, Math.max(h - 2 * inset, Math.min(h, 1)));
  }
  switch (phase) {
    case 'front end':
      context.fillStyle = theme.colors[phase];
      context.beginPath();
      context.roundRect(x, y, w, h, 4);
      return context.fill();
    case 'wait':
      return outline(brush, phase, x, y, w, h);
    case 'execute':
      return fill(brush, phase, x, y, w, h);
    case 'done':
      return fill(brush, phase, x, y + h - 2, w, 2);
    case 'write': {
      const neck = x + w - Math.min(5, w / 2);
      return polygon(brush, phase, [x, y], [neck, y], [x + w, y + h / 2], [neck, y + h], [x, y + h]);
    }
    case 'other':
      context.setLineDash([2, 2]);
      outline(brush, phase, x, y, w, h);
      return context.setLineDash([]);
  }
}

/** An attempt that was taken back is hollow and hatched. */
export function paintUndone(brush: Brush, x: number, y: number, w: number, h: number): void {
  if (h < 5 || w < 3) return fill(brush, 'replay', x, y, w, h);
  const { context } = brush;
  outline(brush, 'replay', x, y, w, h);
  context.beginPath();
  for (let start = x - h; start < x + w; start += 5) {
    const [from, to] = [Math.max(start, x), Math.min(start + h, x + w)];
    context.moveTo(from, y + h - (from - start));
    context.lineTo(to, y + h - (to - start));
  }
  context.stroke();
}

/** A bar where a row retired, and a cross where it was squashed. */
export function paintEnd(
  brush: Brush,
  fate: TimelineRow['fate'],
  x: number,
  y: number,
  radius: number,
): void {
  const { context, theme, snap } = brush;
  if (fate === 'retired') return fill(brush, 'text', snap(x - 1), snap(y - radius), 2, snap(2 * radius));
  const reach = radius * 0.6;
  context.strokeStyle = theme.colors.text;
  context.lineWidth = 1.5;
  context.beginPath();
  for (const side of [-reach, reach]) {
    context.moveTo(x - reach, y + side);
    context.lineTo(x + reach, y - side);
  }
  context.stroke();
}

const MARKS: Record<EventKind, readonly Point[]> = {
  violation: [
    [0, -1.2],
    [1.2, 0],
    [0, 1.2],
    [-1.2, 0],
  ],
  replay: Array.from({ length: 16 }, (_, step) => [
    Math.cos((step * Math.PI) / 8),
    Math.sin((step * Math.PI) / 8),
  ]),
  'false dependence': [
    [-0.85, -0.85],
    [0.85, -0.85],
    [0.85, 0.85],
    [-0.85, 0.85],
  ],
  'branch misprediction': [
    [0, -1.1],
    [1.1, 0.9],
    [-1.1, 0.9],
  ],
};

/** It has a rim in the background's colour, to stand out on any span. */
export function paintMark(brush: Brush, kind: EventKind, x: number, y: number, radius: number): void {
  const { context, theme } = brush;
  trace(
    brush,
    MARKS[kind].map(([across, down]) => [x + across * radius, y + down * radius]),
  );
  context.strokeStyle = theme.colors.background;
  context.lineWidth = radius / 2;
  context.stroke();
  context.fillStyle = theme.colors[kind];
  context.fill();
}

export function paintArrow(
  brush: Brush,
  kind: Link['kind'],
  [x0, y0]: Point,
  [x1, y1]: Point,
  scale = 1,
): void {
  const { context, theme } = brush;
  const color = kind === 'violation' ? kind : 'arrow';
  const thickness = Math.max(0.75, scale * { register: 1.25, memory: 1.5, violation: 2.5 }[kind]);
  const head = Math.max(3, scale * (kind === 'violation' ? 9 : 6.5));
  // It leaves downwards and arrives sideways, unless there is no room to turn.
  const isSteep = Math.abs(x1 - x0) < 2 * head;
  const [dx, dy] = isSteep ? [0, Math.sign(y1 - y0)] : [Math.sign(x1 - x0), 0];
  const [neckX, neckY] = [x1 - dx * head, y1 - dy * head];
  context.beginPath();
  context.moveTo(x0, y0);
  context.quadraticCurveTo(isSteep ? x1 : x0, isSteep ? y0 : y1, neckX, neckY);
  if (scale > 0.5) {
    context.strokeStyle = theme.colors.background;
    context.lineWidth = thickness + 2;
    context.stroke();
  }
  context.strokeStyle = theme.colors[color];
  context.lineWidth = thickness;
  context.setLineDash(kind === 'memory' ? [4, 3] : []);
  context.stroke();
  context.setLineDash([]);
  const [wingX, wingY] = [(dy * head) / 2, (dx * head) / 2];
  polygon(brush, color, [x1, y1], [neckX + wingX, neckY + wingY], [neckX - wingX, neckY - wingY]);
  context.beginPath();
  context.arc(x0, y0, thickness + 0.75, 0, 2 * Math.PI);
  context.fill();
}

/** As VS Code marks them in the margin: solid for the top frame, and hollow for its causes. */
export function paintFrame(brush: Brush, isTop: boolean, x: number, y: number, radius: number): void {
  trace(brush, [
    [x - radius, y - radius],
    [x + radius, y],
    [x - radius, y + radius],
  ]);
  brush.context.fillStyle = brush.context.strokeStyle = brush.theme.colors.present;
  brush.context.lineWidth = 1.25;
  if (isTop) brush.context.fill();
  else brush.context.stroke();
}

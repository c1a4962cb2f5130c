import { type Camera, clamp } from '../model/camera';
import { tickStep } from '../model/layout';
import type { Viewer } from '../model/viewer';
import { grouped } from '../model/wording';
import { type Brush, type Color, fill, write } from './theme';

/** The cycles that get a number, as far apart as their digits need. */
export function ticksOf({ left, right, cycleWidth }: Camera): number[] {
  const step = tickStep((grouped(Math.ceil(right)).length * 7 + 40) / cycleWidth);
  const first = Math.max(0, Math.floor(left / step));
  return Array.from({ length: Math.ceil(right / step) - first }, (_, index) => (first + index) * step);
}

export function paintRuler(brush: Brush, camera: Camera, { position, hovered, selection }: Viewer): void {
  const { context, theme, snap, width, height } = brush;
  context.font = `11px ${theme.prose}`;
  const flags: { text: string; color: Color; x: number; w: number }[] = [];
  const isFree = (from: number, size: number): boolean =>
    flags.every(({ x, w }) => from + size < x || from > x + w);
  const flag = (text: string, color: Color, centre: number): void => {
    const w = Math.ceil(context.measureText(text).width) + 10;
    const x = snap(clamp(centre - w / 2, 0, width - w));
    if (isFree(x, w)) flags.push({ text, color, x, w });
  };

  const pointed = hovered?.cycle ?? selection?.cycle;
  if (
    pointed !== undefined &&
    pointed !== position?.cycle &&
    pointed + 1 > camera.left &&
    pointed < camera.right
  )
    flag(grouped(pointed), 'text', camera.x(pointed + 0.5));
  if (position) {
    const x = camera.x(position.cycle + 1);
    flag(`${x < 0 ? '‹ ' : ''}now ${grouped(position.cycle)}${x > width ? ' ›' : ''}`, 'present', x);
  }

  for (const cycle of ticksOf(camera)) {
    const x = snap(camera.x(cycle));
    const text = grouped(cycle);
    fill(brush, 'faint', x - 1, height - 6, 1, 6);
    if (x >= 0 && isFree(x + 3, context.measureText(text).width))
      write(brush, 'faint', text, x + 3, height / 2);
  }
  for (const { text, color, x, w } of flags) {
    fill(brush, color, x, 2, w, height - 3);
    write(brush, 'background', text, x + 5, height / 2 + 1);
  }
}

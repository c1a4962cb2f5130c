/** The canvas's colours and fonts, which media/timeline.css declares for each kind of theme. */

const COLORS = [
  'background',
  'text',
  'faint',
  'rule',
  'stripe',
  'hover',
  'selection',
  'focus',
  'top frame',
  'cause',
  'present',
  'match',
  'ipc',
  'arrow',
  'front end',
  'on front end',
  'wait',
  'execute',
  'on execute',
  'done',
  'write',
  'on write',
  'other',
  'on faded',
  'violation',
  'replay',
  'false dependence',
  'branch misprediction',
] as const;

export type Color = (typeof COLORS)[number];

export interface Theme {
  readonly colors: Readonly<Record<Color, string>>;
  /** Font families. */
  readonly code: string;
  readonly prose: string;
  /** The opacity of what was squashed. */
  readonly faded: number;
}

/** What every painter is handed. */
export interface Brush {
  readonly context: CanvasRenderingContext2D;
  readonly theme: Theme;
  /** The nearest edge of a device pixel. */
  readonly snap: (pixels: number) => number;
  readonly width: number;
  readonly height: number;
}

export function readTheme(): Theme {
  const style = getComputedStyle(document.body);
  const read = (name: string): string => style.getPropertyValue(`--${name.replaceAll(' ', '-')}`).trim();
  return {
    colors: Object.fromEntries(COLORS.map((name) => [name, read(name)])) as Theme['colors'],
    code: read('code font'),
    prose: style.fontFamily,
    faded: Number(read('faded')),
  };
}

/** Clears a canvas, and gives it a pixel for each of the device's. Sizes stay in CSS pixels. */
export function brushFor(
  canvas: HTMLCanvasElement,
  theme: Theme,
  width = canvas.clientWidth,
  height = canvas.clientHeight,
): Brush {
  const ratio = window.devicePixelRatio;
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const context = canvas.getContext('2d')!;
  context.reset();
  context.scale(ratio, ratio);
  context.textBaseline = 'middle';
  return { context, theme, width, height, snap: (pixels) => Math.round(pixels * ratio) / ratio };
}

/** Paints inside a rectangle, whose corner is the origin meanwhile. */
export function within(
  brush: Brush,
  [x, y, width, height]: readonly number[],
  paint: (brush: Brush) => void,
): void {
  const { context, snap } = brush;
  context.save();
  context.translate(snap(x), snap(y));
  context.beginPath();
  context.rect(0, 0, width, height);
  context.clip();
  paint({ ...brush, width, height });
  context.restore();
}

export function fill(
  { context, theme }: Brush,
  color: Color,
  x: number,
  y: number,
  w: number,
  h: number,
): void {
  context.fillStyle = theme.colors[color];
  context.fillRect(x, y, w, h);
}

export function outline(brush: Brush, color: Color, x: number, y: number, w: number, h: number): void {
  brush.context.strokeStyle = brush.theme.colors[color];
  brush.context.lineWidth = 1;
  brush.context.strokeRect(x + 0.5, y + 0.5, w - 1, h - 1);
}

export function write({ context, theme }: Brush, color: Color, text: string, x: number, y: number): void {
  context.fillStyle = theme.colors[color];
  context.fillText(text, x, y);
}

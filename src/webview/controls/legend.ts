/** The totals and the legend under the diagram, and the full legend of its manual. The diagram's painters draw the samples. */
import type { EventKind, Link, Overview, Phase, TimelineRow } from '../../formats/timeline/model';
import { EVENT_KINDS } from '../model/samples';
import type { Direction } from '../model/search';
import { counted, totalsText } from '../model/wording';
import { paintArrow, paintEnd, paintFrame, paintMark, paintSpan, paintUndone } from '../paint/glyphs';
import { paintLabel } from '../paint/labels';
import { type Brush, type Theme, brushFor } from '../paint/theme';
import { create, part } from './elements';

type Painter = (brush: Brush) => void;
type Entry = [name: string, paint: Painter];

const HEIGHT = 12;

const span = (phase: Phase, name: string = phase): Entry => [
  name,
  (brush) => paintSpan(brush, phase, 0, 0, brush.width, HEIGHT),
];
const mark =
  (kind: EventKind): Painter =>
  (brush) =>
    paintMark(brush, kind, brush.width / 2, HEIGHT / 2, 4.5);
const end = (fate: TimelineRow['fate']): Entry => [
  fate,
  (brush) => paintEnd(brush, fate, brush.width / 2, HEIGHT / 2, 6),
];
const arrow = (kind: Link['kind'], name: string): Entry => [
  name,
  (brush) => paintArrow(brush, kind, [3, HEIGHT / 2], [brush.width, HEIGHT / 2]),
];
const frame = (isTop: boolean, name: string): Entry => [
  name,
  (brush) => paintFrame(brush, isTop, brush.width / 2, HEIGHT / 2, 4.5),
];
const label = (wrongPath: boolean, name: string): Entry => {
  const row = { row: 0, label: 'op', fate: 'squashed', wrongPath, spans: [], links: [], events: [] } as const;
  return [name, (brush) => paintLabel(brush, row, 4, HEIGHT / 2, 11)];
};

const BRIEF: Entry[] = [
  ...(['front end', 'wait', 'execute', 'done', 'write'] as const).map((phase) => span(phase)),
  ['taken back', (brush) => paintUndone(brush, 0, 0, brush.width, HEIGHT)],
  end('retired'),
  end('squashed'),
];

const FULL: Entry[] = [
  ...BRIEF,
  span('other', 'any other stage of a log'),
  [
    "a second lane: a store's data, or a stall",
    (brush) => {
      paintSpan(brush, 'wait', 0, 0, brush.width, 8);
      paintSpan(brush, 'execute', 8, 9, 14, 3);
    },
  ],
  label(false, 'squashed row'),
  label(true, 'wrong path'),
  ...EVENT_KINDS.map((kind): Entry => [kind, mark(kind)]),
  arrow('register', 'register dependence'),
  arrow('memory', 'memory dependence'),
  arrow('violation', 'violation, from store to load'),
  frame(true, "the stop's instruction"),
  frame(false, 'one of its causes'),
];

function swatch(paint: Painter, theme: Theme, width: number): HTMLCanvasElement {
  const canvas = create('canvas', '');
  canvas.ariaHidden = 'true';
  paint(brushFor(canvas, theme, width, HEIGHT));
  return canvas;
}

export function showLegend(theme: Theme): void {
  const items = (entries: Entry[], width: number): HTMLElement[] =>
    entries.map(([name, paint]) => create('span', 'item', swatch(paint, theme, width), name));
  part('legend').replaceChildren(...items(BRIEF, 14));
  part('full-legend').replaceChildren(...items(FULL, 32));
}

export function showTotals(
  { samples, warnings }: Overview,
  theme: Theme,
  findEvent: (direction: Direction, kind: EventKind) => void,
): void {
  const events = samples.at(-1)?.events ?? {};
  const buttons = EVENT_KINDS.filter((kind) => events[kind]).map((kind) => {
    const button = create('button', 'item', swatch(mark(kind), theme, HEIGHT), counted(events[kind]!, kind));
    button.title = `Go to the next ${kind}; with Shift, to the previous`;
    button.addEventListener('click', ({ shiftKey }) => findEvent(shiftKey ? -1 : 1, kind));
    return button;
  });
  part('counts').textContent = samples.length > 0 ? totalsText(samples) : '';
  part('totals').replaceChildren(part('counts'), ...buttons);

  const [summary, list] = part('warnings').children;
  part('warnings').hidden = warnings.length === 0;
  summary.textContent = counted(warnings.length, 'warning');
  list.replaceChildren(...warnings.map((warning) => create('li', '', warning)));
}

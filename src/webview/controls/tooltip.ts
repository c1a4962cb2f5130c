import type { TimelineRow } from '../../formats/timeline/model';
import { clamp } from '../model/camera';
import { spansAt } from '../model/layout';
import type { Tiles } from '../model/tiles';
import { cyclesText, eventText, fateText, grouped, linkText, stageText } from '../model/wording';
import { create, part } from './elements';

/** A row that was replayed many times has more stages than a tooltip has room. */
const MOST_STAGES = 12;
const MOST_LINES = 8;
/** Pixels from the pointer. */
const DISTANCE = 16;

const lines = (className: string, texts: readonly string[]): HTMLElement[] => [
  ...texts.slice(0, MOST_LINES).map((text) => create('div', className, text)),
  ...(texts.length > MOST_LINES ? [create('div', 'faint', `and ${texts.length - MOST_LINES} more`)] : []),
];

function stageTable(row: TimelineRow, cycle: number | undefined): HTMLElement {
  const spans = row.spans.toSorted((a, b) => a.lane - b.lane || a.from - b.from);
  const current = cycle === undefined ? [] : spansAt(row, cycle);
  const first = clamp(spans.indexOf(current[0]) - MOST_STAGES / 2, 0, spans.length - MOST_STAGES);
  const cells = (className: string, ...texts: string[]): HTMLElement =>
    create('tr', className, ...texts.map((text) => create('td', '', text)));
  const rows = spans.slice(first, first + MOST_STAGES).map((span) => {
    const name = `${span.lane > 0 ? '↳ ' : ''}${stageText(span)}`;
    return cells(
      current.includes(span) ? 'current' : '',
      name,
      cyclesText(span),
      grouped(span.to - span.from),
    );
  });
  const gap = (isCut: boolean): HTMLElement[] => (isCut ? [cells('faint', '…')] : []);
  return create('table', '', ...gap(first > 0), ...rows, ...gap(first + MOST_STAGES < spans.length));
}

export function rowTooltip(row: TimelineRow, cycle: number | undefined, tiles: Tiles): HTMLElement[] {
  const links = new Set(row.links.map((link) => linkText(link, tiles.row(link.fromRow))));
  return [
    create('div', 'label', row.label),
    ...lines('faint', [...(row.where ? [row.where] : []), fateText(row)]),
    ...lines('event', row.events.map(eventText)),
    ...lines('', row.details ?? []),
    stageTable(row, cycle),
    ...lines('faint link', [...links]),
  ];
}

/** Beside a point of the window, and never over it. */
export function showTooltip(content: readonly Node[], x: number, y: number): void {
  const tooltip = part('tooltip');
  tooltip.replaceChildren(...content);
  tooltip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const fitsBelow = y + DISTANCE + height <= window.innerHeight;
  const fitsAbove = y - DISTANCE - height >= 0;
  const goesLeft = !fitsBelow && !fitsAbove && x > window.innerWidth / 2;
  const left = goesLeft ? x - DISTANCE - width : x + DISTANCE;
  const top = fitsBelow ? y + DISTANCE : y - DISTANCE - height;
  tooltip.style.transform = `translate(${Math.round(clamp(left, 0, window.innerWidth - width))}px, ${Math.round(Math.max(0, top))}px)`;
}

export function hideTooltip(): void {
  part('tooltip').hidden = true;
}

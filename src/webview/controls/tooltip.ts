import type { TimelineRow } from '../../formats/timeline/model';
import { clamp } from '../model/camera';
import { spansAt } from '../model/layout';
import type { Tiles } from '../model/tiles';
import { cyclesText, eventText, fateText, linkText, stageText } from '../model/wording';
import { create, part } from './elements';

/** A row that was replayed many times has more stages than a tooltip has room. */
const MOST_STAGES = 24;
const MOST_LINES = 16;
/** Pixels from the pointer. */
const DISTANCE = 16;

const lines = (className: string, texts: readonly string[]): HTMLElement[] => [
  ...texts.slice(0, MOST_LINES).map((text) => create('div', className, text)),
  ...(texts.length > MOST_LINES ? [create('div', 'faint', `and ${texts.length - MOST_LINES} more`)] : []),
];

function stageList(row: TimelineRow, cycle: number | undefined): HTMLElement {
  const spans = row.spans.toSorted((a, b) => a.lane - b.lane || a.from - b.from);
  const current = cycle === undefined ? [] : spansAt(row, cycle);
  const first = clamp(spans.indexOf(current[0]) - MOST_STAGES / 2, 0, spans.length - MOST_STAGES);
  const items = spans.slice(first, first + MOST_STAGES).map((span) => {
    const name = create('span', '', `${span.lane > 0 ? '↳ ' : ''}${stageText(span)}`);
    return create(
      'div',
      current.includes(span) ? 'current' : '',
      name,
      create('span', 'faint', cyclesText(span)),
    );
  });
  const gap = (isCut: boolean): HTMLElement[] => (isCut ? [create('div', 'faint', '…')] : []);
  const className = `stages ${items.length > 6 ? 'many' : ''}`;
  return create('div', className, ...gap(first > 0), ...items, ...gap(first + MOST_STAGES < spans.length));
}

export function rowTooltip(row: TimelineRow, cycle: number | undefined, tiles: Tiles): HTMLElement[] {
  const links = new Set(row.links.map((link) => linkText(link, tiles.row(link.fromRow))));
  return [
    create('div', 'label', row.label),
    ...lines('faint', [...(row.where ? [row.where] : []), fateText(row)]),
    ...lines('event', row.events.map(eventText)),
    ...lines('', row.details ?? []),
    stageList(row, cycle),
    ...lines('faint link', [...links]),
  ];
}

/** Beside a point of the window. Below and to the left it hides least, since the rows run down to the right. */
export function showTooltip(content: readonly Node[], x: number, y: number): void {
  const tooltip = part('tooltip');
  tooltip.replaceChildren(...content);
  tooltip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const fitsBelow = y + DISTANCE + height <= window.innerHeight;
  const goesLeft = x - DISTANCE >= width || x > window.innerWidth / 2;
  const left = clamp(goesLeft ? x - DISTANCE - width : x + DISTANCE, 0, window.innerWidth - width);
  const top = Math.max(0, fitsBelow ? y + DISTANCE : y - DISTANCE - height);
  tooltip.style.transform = `translate(${Math.round(left)}px, ${Math.round(top)}px)`;
}

export function hideTooltip(): void {
  part('tooltip').hidden = true;
}

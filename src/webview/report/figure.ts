/** A chart on the page: its caption, its export, and the mouse and keys on its bars and points. */
import { describeMachine, formatFigure, statusOf } from '../../study/reports/wording';
import { type Chart, labelOf } from './charts';
import { button, html, svg } from './elements';
import { type Entry, isRow } from './selection';
import { PAPER, type Theme } from './styles';

export interface Actions {
  readonly open: (entry: Entry, inLockstep: boolean) => void;
  readonly save: (name: string, svg: string) => void;
}

/** In a narrow window a chart shrinks to this, and then scrolls. */
const LEAST_SCALE = 0.8;
const STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  Home: -Infinity,
  End: Infinity,
};

function describeEntry(entry: Entry, metric: string): string {
  const subject = isRow(entry) ? entry.input : 'mean';
  const figure =
    isRow(entry) && !entry.figures
      ? statusOf(entry)
      : `${labelOf(metric)} ${formatFigure(metric, entry.figures?.[metric])}`;
  return `${subject} on ${describeMachine(entry)}: ${figure}`;
}

const exported = ({ draw }: Chart): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(draw(PAPER).picture)}\n`;

export function figureOf(chart: Chart, metric: string, theme: Theme, actions: Actions): HTMLElement {
  const { picture, spots } = chart.draw(theme);
  const tip = html('div', { class: 'tip', hidden: '', 'aria-hidden': 'true' });
  function showTip(target: Element): void {
    const { left, width, top } = target.getBoundingClientRect();
    tip.textContent = target.getAttribute('aria-label');
    tip.hidden = false;
    tip.style.left = '0';
    const most = document.documentElement.clientWidth - tip.offsetWidth - 8;
    tip.style.left = `${Math.max(8, Math.min(left + (width - tip.offsetWidth) / 2, most)) + scrollX}px`;
    tip.style.top = `${top - tip.offsetHeight - 4 + scrollY}px`;
  }

  // A chart is one stop for the Tab key, and the arrows move within it.
  const targets = spots.map(({ entry, ...box }, index) => {
    const label = describeEntry(entry, metric);
    const target = svg('rect', {
      ...box,
      class: 'spot',
      role: 'button',
      'aria-label': label,
      tabindex: index ? -1 : 0,
    });
    target.addEventListener('click', ({ shiftKey }) => actions.open(entry, shiftKey));
    target.addEventListener('keydown', (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      if (event.key === 'Enter' || event.key === ' ') actions.open(entry, event.shiftKey);
      else if (event.key in STEPS)
        targets[Math.min(Math.max(index + STEPS[event.key], 0), spots.length - 1)].focus();
      else return;
      event.preventDefault();
    });
    target.addEventListener('focus', () => {
      for (const other of targets) other.tabIndex = other === target ? 0 : -1;
      if (target.matches(':focus-visible')) showTip(target);
    });
    target.addEventListener('mouseenter', () => showTip(target));
    for (const type of ['blur', 'mouseleave']) target.addEventListener(type, () => (tip.hidden = true));
    return target;
  });
  for (const part of picture.children) part.setAttribute('aria-hidden', 'true');
  picture.append(svg('g', {}, ...targets));
  picture.setAttribute('role', 'group');
  picture.setAttribute('aria-label', chart.caption);
  picture.style.minWidth = `${LEAST_SCALE * Number(picture.getAttribute('width'))}px`;

  const name = `${chart.name.replace(/[^\w.-]+/g, '-')}.svg`;
  const save = button('Export SVG', () => actions.save(name, exported(chart)), { title: name });
  return html(
    'figure',
    {},
    html('figcaption', {}, html('span', {}, chart.caption), save),
    html('div', { class: 'scroller' }, picture),
    tip,
  );
}

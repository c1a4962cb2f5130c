/** The keys of the diagram. The same table is its manual. */
import type { Command } from '../messages';
import { type Place, extentOf, milestonesOf } from '../model/layout';
import type { Direction } from '../model/search';
import type { Viewer } from '../model/viewer';
import { RULER_HEIGHT } from '../paint/diagram';
import { create, part } from './elements';
import type { Finder } from './finder';
import { say, showNotice } from './notices';
import { rowTooltip, showTooltip } from './tooltip';

export const ZOOM_STEP = Math.SQRT2;
/** Pixels. */
const PAN_STEP = 80;

/** What the manual calls the keys, what it says of them, and what each does. */
type Binding = [name: string, meaning: string, actions?: Record<string, () => void>];

function bindings(viewer: Viewer, finder: Finder, send: (command: Command) => void): Binding[] {
  const { camera, tiles } = viewer;
  const page = (): number => Math.max(1, Math.floor(camera.bottom - camera.top) - 1);
  const press = (id: string) => (): void => part(id).click();
  const isInSight = (row = -1): boolean => row + 1 > camera.top && row < camera.bottom;

  /** The selection; or else the stop's row, or the first in sight. */
  function place(): Place {
    const { selection, position, sought } = viewer;
    if (selection && (isInSight(selection.row) || sought !== undefined)) return selection;
    return { row: isInSight(position?.rows[0]) ? position!.rows[0] : Math.ceil(camera.top) };
  }

  function moveRows(count: number): void {
    const from = place();
    if (Math.abs(count) > 1) viewer.scroll(count * camera.rowHeight);
    viewer.select({ row: from.row + (from === viewer.selection || Math.abs(count) > 1 ? count : 0) });
  }

  function moveCycle(direction: Direction): void {
    const { row, cycle } = place();
    const found = tiles.row(row);
    const extent = found && extentOf(found);
    if (!extent) return;
    const first = direction > 0 ? extent.from : extent.to - 1;
    viewer.select({ row, cycle: cycle === undefined ? first : Math.max(0, cycle + direction) });
  }

  function moveStage(direction: Direction): void {
    const { row, cycle = -direction * Infinity } = place();
    const found = tiles.row(row);
    const cycles = found ? milestonesOf(found) : [];
    const next = direction > 0 ? cycles.find((at) => at > cycle) : cycles.findLast((at) => at < cycle);
    if (next !== undefined) viewer.select({ row, cycle: next });
  }

  /** A violation's store comes first, and then the operand that came last. */
  function goToProducer(): void {
    const links = tiles.row(place().row)?.links ?? [];
    const link =
      links.find(({ kind }) => kind === 'violation') ??
      links.toSorted((a, b) => (b.fromCycle ?? 0) - (a.fromCycle ?? 0) || b.fromRow - a.fromRow).at(0);
    if (link) viewer.select({ row: link.fromRow, cycle: link.fromCycle });
    else showNotice('No arrow leads to this row.');
  }

  function inspect(): void {
    const { row, cycle } = place();
    const found = tiles.row(row);
    if (!found) return;
    const { top, right } = part('diagram').getBoundingClientRect();
    const x = right - camera.width + (cycle === undefined ? 0 : camera.x(cycle));
    showTooltip(rowTooltip(found, cycle, tiles), x, top + RULER_HEIGHT + camera.y(row + 0.5));
    say(part('tooltip').innerText);
  }

  const zoom = (factor: number, axes: 'both' | 'cycles') => (): void => viewer.zoom(factor, axes);
  return [
    ['Click, Space', 'Reveal the source', { ' ': () => send({ type: 'reveal', row: place().row }) }],
    ['Double click, Enter', 'Travel there', { Enter: () => send({ type: 'travel', ...place() }) }],
    ['Wheel', 'Scroll along the diagonal'],
    [
      'Drag, Shift+arrows',
      'Pan',
      {
        'Shift+ArrowLeft': () => viewer.pan(-PAN_STEP, 0),
        'Shift+ArrowRight': () => viewer.pan(PAN_STEP, 0),
        'Shift+ArrowUp': () => viewer.pan(0, -PAN_STEP),
        'Shift+ArrowDown': () => viewer.pan(0, PAN_STEP),
      },
    ],
    ['Ctrl+wheel, + -', 'Zoom', { '+': press('zoom-in'), '=': press('zoom-in'), '-': press('zoom-out') }],
    [
      'Alt+wheel, > <',
      'Zoom the cycles alone',
      { '>': zoom(ZOOM_STEP, 'cycles'), '<': zoom(1 / ZOOM_STEP, 'cycles') },
    ],
    ['F, 0', 'Fit the rows in sight; reset the zoom', { f: press('fit'), 0: () => viewer.resetZoom() }],
    ['↑ ↓', 'Previous or next row', { ArrowUp: () => moveRows(-1), ArrowDown: () => moveRows(1) }],
    [
      'PageUp, PageDown',
      'A page of rows',
      { PageUp: () => moveRows(-page()), PageDown: () => moveRows(page()) },
    ],
    [
      'Home, End',
      'First or last row',
      { Home: () => viewer.select({ row: 0 }), End: () => viewer.select({ row: Infinity }) },
    ],
    ['← →', 'Previous or next cycle', { ArrowLeft: () => moveCycle(-1), ArrowRight: () => moveCycle(1) }],
    ['[ ]', 'Previous or next stage', { '[': () => moveStage(-1), ']': () => moveStage(1) }],
    ['D', 'Follow the last dependence back', { d: goToProducer }],
    [
      'E, Shift+E',
      'Next or previous event',
      { e: () => finder.findEvent(1), 'Shift+e': () => finder.findEvent(-1) },
    ],
    ['/, Ctrl+F', 'Find', { '/': () => finder.focus() }],
    ['N, Shift+N', 'Next or previous match', { n: press('next'), 'Shift+n': press('previous') }],
    ['I', "The row's details", { i: inspect }],
    ['A', 'All dependence arrows', { a: press('arrows') }],
    ['P', 'Back to the present', { p: press('present') }],
    [
      'Escape',
      'Cancel a search; clear the selection',
      { Escape: () => finder.cancel() || viewer.point(undefined) },
    ],
    ['?', 'This page', { '?': press('help') }],
  ];
}

/** Shift is part of a name only where it does not choose the character. */
function nameOf({ key, shiftKey }: KeyboardEvent): string {
  const isLetter = /^[a-z]$/i.test(key);
  return `${shiftKey && (isLetter || key.length > 1) ? 'Shift+' : ''}${isLetter ? key.toLowerCase() : key}`;
}

export function followKeys(viewer: Viewer, finder: Finder, send: (command: Command) => void): void {
  const table = bindings(viewer, finder, send);
  const actions = new Map(table.flatMap(([, , keys = {}]) => Object.entries(keys)));
  part('keys').append(
    ...table.flatMap(([name, meaning]) => [create('dt', '', name), create('dd', '', meaning)]),
  );

  function take(event: KeyboardEvent, action: () => void): void {
    event.preventDefault();
    // Or else VS Code acts on the key too.
    event.stopPropagation();
    action();
  }

  part('diagram').addEventListener('keydown', (event) => {
    const action = actions.get(nameOf(event));
    // Some keyboards need AltGr for brackets, which comes as Ctrl and Alt.
    if (action && event.ctrlKey === event.altKey && !event.metaKey) take(event, action);
  });
  document.addEventListener('keydown', (event) => {
    if ((event.ctrlKey || event.metaKey) && nameOf(event) === 'f') take(event, () => finder.focus());
  });
}

/** The timeline's page: joins the connection, the viewer, the painters and the controls. */
import type { Overview } from '../formats/timeline/model';
import { onDrag, part } from './controls/elements';
import { Finder } from './controls/finder';
import { ZOOM_STEP, followKeys } from './controls/keys';
import { showLegend, showTotals } from './controls/legend';
import { say, showNotice } from './controls/notices';
import { OverviewStrip } from './controls/overview-strip';
import { followPointer } from './controls/pointer';
import { hideTooltip } from './controls/tooltip';
import { Host } from './host';
import type { Command, Scene, Status } from './messages';
import { Camera, clamp } from './model/camera';
import { Link } from './model/link';
import { Viewer } from './model/viewer';
import { grouped, spokenText } from './model/wording';
import { RULER_HEIGHT, paintDiagram } from './paint/diagram';
import { brushFor, readTheme } from './paint/theme';

/** The picture covers 63% of the way to its goal in this time. */
const GLIDE_MILLISECONDS = 35;

const diagram = part<HTMLCanvasElement>('diagram');
const host = new Host();
const shown = new Camera();
let theme = readTheme();
let overview: Overview = { samples: [], warnings: [] };
let status: Status = { state: 'busy', text: '' };
let draggedLabelWidth: number | undefined;
let isLinked = false;
let isDrawingDue = false;
let glidedAt: number | undefined;
let spokenRow: number | undefined;

const viewer = new Viewer(host, {
  onChange: redraw,
  onError: showNotice,
  onSelect(row, cycle) {
    const isSameRow = row.row === spokenRow && cycle !== undefined;
    const parts = [isSameRow ? '' : spokenText(row), cycle === undefined ? '' : spokenText(row, cycle)];
    say(parts.filter(Boolean).join('. '));
    spokenRow = row.row;
  },
});
const link = new Link(viewer);
const finder = new Finder(viewer, host, redraw);
const strip = new OverviewStrip(viewer);

function measure(): void {
  const { clientWidth: width, clientHeight: height } = diagram;
  // A hidden page has no size, and must keep its place.
  if (width === 0) return;
  const labelWidth = Math.round(clamp(draggedLabelWidth ?? Math.min(width * 0.38, 400), 24, width - 60));
  viewer.camera.width = width - labelWidth;
  viewer.camera.height = Math.max(1, height - RULER_HEIGHT);
  part('splitter').style.left = `${labelWidth}px`;
  redraw();
}

function redraw(): void {
  if (!isDrawingDue) requestAnimationFrame(draw);
  isDrawingDue = true;
}

function draw(time: number): void {
  viewer.settle();
  const framing = isLinked ? link.news() : undefined;
  if (framing) host.send({ type: 'framing', framing });
  isDrawingDue = false;
  const isAtOnce = diagram.matches('.dragged, .vscode-reduce-motion *');
  const elapsed = glidedAt === undefined ? 16 : time - glidedAt;
  const isGliding = shown.approach(viewer.camera, isAtOnce ? 1 : 1 - Math.exp(-elapsed / GLIDE_MILLISECONDS));
  glidedAt = isGliding ? time : undefined;
  paintDiagram(brushFor(diagram, theme), shown, viewer);
  strip.paint(theme, shown);
  const isWaiting = status.state === 'busy' || viewer.tiles.isLoading || viewer.sought !== undefined;
  part('progress').hidden = !isWaiting;
  diagram.ariaBusy = String(isWaiting || isGliding);
  if (isGliding) redraw();
}

function restyle(): void {
  theme = readTheme();
  showLegend(theme);
  showTotals(overview, theme, finder.findEvent.bind(finder));
  redraw();
}

/** A move to another screen may change no size in CSS pixels. */
function followPixelRatio(): void {
  const query = matchMedia(`(resolution: ${window.devicePixelRatio}dppx)`);
  query.addEventListener('change', () => (restyle(), followPixelRatio()), { once: true });
}

function showScene(scene: Scene): void {
  const { position } = scene;
  overview = scene.overview;
  isLinked = scene.isLinked ?? false;
  link.isLeading = false;
  hideTooltip();
  showTotals(overview, theme, finder.findEvent.bind(finder));
  measure();
  if (position && position.cycle !== viewer.position?.cycle)
    say(`Stopped at cycle ${grouped(position.cycle)}`);
  viewer.show(scene);
  part('present').hidden = !position;
  showStatus({ state: 'ready', text: viewer.end.rows === 0 ? 'Nothing has been fetched yet.' : '' });
}

function showStatus(next: Status): void {
  status = next;
  const element = part('status');
  element.textContent = next.text;
  element.role = next.state === 'failed' ? 'alert' : 'status';
  element.className = `${next.state} ${viewer.end.rows === 0 ? 'alone' : ''}`;
  redraw();
}

function send(command: Command): void {
  if (viewer.position) host.send(command);
  else if (command.type === 'travel') showNotice('A log has no machine to travel in.');
}

function toggleArrows(): void {
  viewer.showsAllArrows = !viewer.showsAllArrows;
  part('arrows').ariaPressed = String(viewer.showsAllArrows);
  redraw();
}

const manual = part<HTMLDialogElement>('manual');
const buttons = {
  present: () => viewer.showPresent(),
  arrows: toggleArrows,
  'zoom-in': () => viewer.zoom(ZOOM_STEP, 'both'),
  'zoom-out': () => viewer.zoom(1 / ZOOM_STEP, 'both'),
  fit: () => viewer.fit(),
  help: () => manual.showModal(),
};
for (const [id, action] of Object.entries(buttons)) part(id).addEventListener('click', action);
// The keys stay with the diagram when the mouse presses a button.
for (const id of ['tools', 'totals'])
  part(id).addEventListener('mousedown', (event) => {
    if (!(event.target as Element).closest('button')) return;
    event.preventDefault();
    diagram.focus();
  });
manual.addEventListener('click', ({ target }) => target === manual && manual.close());
onDrag(part('splitter'), () => ({ clientX }) => {
  draggedLabelWidth = clientX;
  measure();
});
window.addEventListener('focus', () => document.activeElement === document.body && diagram.focus());
for (const type of ['pointerdown', 'wheel', 'keydown'])
  window.addEventListener(type, () => (link.isLeading = true), { capture: true, passive: true });
followPointer(viewer, send, redraw);
followKeys(viewer, finder, send);

new ResizeObserver(measure).observe(diagram);
// VS Code sets a theme's colours on the root, and its kind on the body.
for (const element of [document.documentElement, document.body])
  new MutationObserver(restyle).observe(element, { attributeFilter: ['style', 'class'] });
followPixelRatio();
restyle();
host.listen(showScene, showStatus, (row, framing) => link.follow(row, framing));

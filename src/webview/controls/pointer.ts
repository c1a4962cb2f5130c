/** The mouse on the diagram. */
import type { Command } from '../messages';
import { type Place, placeAt } from '../model/layout';
import type { Viewer } from '../model/viewer';
import { RULER_HEIGHT } from '../paint/diagram';
import { onDrag, part } from './elements';
import { hideTooltip, rowTooltip, showTooltip } from './tooltip';

/** Pixels that a click may slip. */
const SLIP = 4;
const TOOLTIP_MILLISECONDS = 450;
const ZOOM_PER_PIXEL = 1 / 400;

export function followPointer(viewer: Viewer, send: (command: Command) => void, redraw: () => void): void {
  const { camera, tiles } = viewer;
  const diagram = part('diagram');
  let hasDragged = false;
  let tooltipTimer: number | undefined;

  const pointOf = ({ offsetX, offsetY }: MouseEvent): { x: number; y: number } => ({
    x: offsetX - (diagram.clientWidth - camera.width),
    y: offsetY - RULER_HEIGHT,
  });

  function placeOf(event: MouseEvent): Place | undefined {
    const { x, y } = pointOf(event);
    return placeAt(camera, (row) => tiles.row(row), x, y);
  }

  function leave(): void {
    window.clearTimeout(tooltipTimer);
    viewer.hovered = undefined;
    hideTooltip();
    redraw();
  }

  diagram.addEventListener('pointerleave', leave);
  diagram.addEventListener('keydown', leave, { capture: true });
  diagram.addEventListener('pointermove', (event) => {
    if (event.buttons !== 0) return;
    const place = placeOf(event);
    const row = place && tiles.row(place.row);
    // Along a row the tooltip follows at once. On another it waits, so as not to hide the arrows from a passing mouse.
    const isOpen = !part('tooltip').hidden && place?.row === viewer.hovered?.row;
    leave();
    viewer.hovered = place;
    if (!row) return;
    const show = (): void => showTooltip(rowTooltip(row, place.cycle, tiles), event.clientX, event.clientY);
    if (isOpen) show();
    else tooltipTimer = window.setTimeout(show, TOOLTIP_MILLISECONDS);
  });

  onDrag(
    diagram,
    (press) => {
      let last = press;
      hasDragged = false;
      leave();
      return (move) => {
        const [x, y] = [last.clientX - move.clientX, last.clientY - move.clientY];
        if (!(hasDragged ||= Math.hypot(x, y) > SLIP)) return;
        diagram.classList.add('dragged');
        viewer.pan(x, y);
        last = move;
      };
    },
    () => diagram.classList.remove('dragged'),
  );

  diagram.addEventListener('click', (event) => {
    if (hasDragged || event.detail > 1) return;
    const place = placeOf(event);
    viewer.point(place);
    if (place) send({ type: 'reveal', row: place.row });
  });
  diagram.addEventListener('dblclick', (event) => {
    const place = placeOf(event);
    if (place) send({ type: 'travel', ...place });
  });

  diagram.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      leave();
      const unit = [1, camera.rowHeight, camera.height][event.deltaMode];
      const [x, y] = [event.deltaX * unit, event.deltaY * unit];
      const point = pointOf(event);
      const at = { x: Math.max(0, point.x), y: Math.max(0, point.y) };
      // A pinch comes as many small turns.
      const factor = 2 ** (-(y || x) * ZOOM_PER_PIXEL * (Math.abs(y) < 20 ? 4 : 1));
      if (event.altKey || (point.y < 0 && y !== 0)) viewer.zoom(factor, 'cycles', at);
      else if (event.ctrlKey || event.metaKey) viewer.zoom(factor, 'both', at);
      else if (event.shiftKey || Math.abs(x) > Math.abs(y)) viewer.pan(x || y, 0);
      else viewer.scroll(y);
    },
    { passive: false },
  );
}

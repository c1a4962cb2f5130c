import type { Sample } from '../../formats/timeline/model';
import { type Camera, clamp } from '../model/camera';
import { EVENT_KINDS, type Period, periodsOf } from '../model/samples';
import type { Viewer } from '../model/viewer';
import { grouped, periodLines } from '../model/wording';
import { paintMark } from '../paint/glyphs';
import { type Brush, type Color, type Theme, brushFor, fill, outline, within, write } from '../paint/theme';
import { create, onDrag, part } from './elements';
import { hideTooltip, showTooltip } from './tooltip';

/** Pixels. */
const GUTTER = 52;
const END_MARGIN = 6;
const LANE = 8;
const PERIOD_WIDTH = 3;
/** Over fewer cycles, IPC is only spikes. */
const LEAST_IPC_CYCLES = 16;

/** The whole run: its IPC, a lane for each kind of event, and the part that is in sight. */
export class OverviewStrip {
  private readonly canvas = part<HTMLCanvasElement>('overview');
  /** The chart changes only at a stop, while the window over it moves with every frame. */
  private readonly chart = document.createElement('canvas');
  private charted: readonly [readonly Sample[], Theme, number, number] | undefined;
  private periods: Period[] = [];

  constructor(private readonly viewer: Viewer) {
    const { canvas } = this;
    const seek = ({ offsetX }: PointerEvent): void => viewer.seek(this.cycleAt(offsetX));
    onDrag(canvas, (press) => (hideTooltip(), seek(press), seek));
    canvas.addEventListener('pointerleave', hideTooltip);
    canvas.addEventListener('pointermove', ({ offsetX, clientX, buttons }) => {
      const period = this.periods.find(({ to }) => to >= this.cycleAt(offsetX));
      if (!period || buttons !== 0) return hideTooltip();
      const lines = periodLines(period).map((line) => create('div', '', line));
      showTooltip(lines, clientX, canvas.getBoundingClientRect().bottom - 12);
    });
    canvas.addEventListener('keydown', (event) => {
      const steps = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10, Home: -200, End: 200 };
      const percent = (steps as Record<string, number | undefined>)[event.key];
      if (!percent || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      const distance = Math.sign(percent) * Math.ceil((Math.abs(percent) / 100) * this.cycles);
      viewer.seek(this.centreOf(viewer.camera) + distance);
    });
  }

  paint(theme: Theme, camera: Camera): void {
    const { viewer, canvas } = this;
    const brush = brushFor(canvas, theme);
    const { context, width, height, snap } = brush;
    if (viewer.end.rows === 0 || width <= GUTTER + END_MARGIN) return;
    const inputs = [viewer.samples, theme, canvas.width, canvas.height] as const;
    if (inputs.some((input, index) => input !== this.charted?.[index])) {
      this.charted = inputs;
      this.paintChart(brushFor(this.chart, theme, width, height));
    }
    context.drawImage(this.chart, 0, 0, width, height);

    const centre = this.centreOf(camera);
    const reach = (camera.right - camera.left) / 2;
    const [from, to] = [this.x(centre - reach), this.x(centre + reach)];
    const size = Math.max(7, snap(to - from));
    const box = [snap((from + to - size) / 2), 0, size, height] as const;
    fill(brush, 'selection', ...box);
    outline(brush, 'text', ...box);
    if (viewer.position) fill(brush, 'present', snap(this.x(viewer.position.cycle)) - 1, 0, 2, height);

    const cycle = Math.round(clamp(centre, this.start, viewer.end.cycle));
    canvas.ariaValueMin = String(this.start);
    canvas.ariaValueMax = String(viewer.end.cycle);
    canvas.ariaValueNow = String(cycle);
    canvas.ariaValueText = `cycle ${grouped(cycle)}`;
  }

  private get start(): number {
    return this.viewer.samples[0].cycle;
  }

  private get cycles(): number {
    return Math.max(1, this.viewer.end.cycle - this.start);
  }

  private get plotWidth(): number {
    return this.canvas.clientWidth - GUTTER - END_MARGIN;
  }

  private centreOf({ left, right }: Camera): number {
    return this.viewer.sought ?? (left + right) / 2;
  }

  private x(cycle: number): number {
    return GUTTER + clamp((cycle - this.start) / this.cycles, 0, 1) * this.plotWidth;
  }

  private cycleAt(x: number): number {
    return this.start + clamp((x - GUTTER) / this.plotWidth, 0, 1) * this.cycles;
  }

  /** Gives the largest value, which fills the height. */
  private paintBars(
    brush: Brush,
    color: Color,
    periods: Period[],
    valueOf: (period: Period) => number,
  ): number {
    const { snap, height } = brush;
    const most = Math.max(0, ...periods.map(valueOf));
    for (const period of periods.filter((period) => valueOf(period) > 0)) {
      const x = snap(this.x(period.from));
      const size = snap(Math.max(2, (valueOf(period) / most) * (height - 1)));
      fill(brush, color, x, height - size, Math.max(1, snap(this.x(period.to)) - x), size);
    }
    return most;
  }

  private paintChart(brush: Brush): void {
    const { context, theme, width, height } = brush;
    const { samples, end } = this.viewer;
    const leastCycles = (PERIOD_WIDTH * this.cycles) / this.plotWidth;
    const finePeriods = periodsOf(samples, leastCycles);
    this.periods = periodsOf(samples, Math.max(leastCycles, LEAST_IPC_CYCLES));

    const kinds = EVENT_KINDS.filter((kind) => end.events[kind]);
    const lanesTop = height - 2 - kinds.length * LANE;
    context.font = `10px ${theme.prose}`;
    within(brush, [0, 2, width, lanesTop - 3], (area) => {
      fill(area, 'rule', GUTTER, area.height - 1, this.plotWidth, 1);
      const most = this.paintBars(area, 'ipc', this.periods, ({ ipc }) => ipc);
      write(area, 'faint', `IPC ${most.toFixed(most < 1 ? 2 : 1)}`, 6, 7);
    });
    kinds.forEach((kind, lane) =>
      within(brush, [0, lanesTop + lane * LANE, width, LANE], (area) => {
        paintMark(area, kind, GUTTER - 10, LANE / 2, 3.2);
        this.paintBars(area, kind, finePeriods, ({ events, from, to }) => events[kind] / (to - from));
      }),
    );
  }
}

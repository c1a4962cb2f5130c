/** A curve for each series, against a setting or the storage. */
import * as Plot from '@observablehq/plot';
import type { SettingValue } from '../../pipeline/setting';
import { svg } from './elements';
import { type Drawing, type Measure, plotIn, widthOf } from './frame';
import { tickOf } from './labels';
import type { Entry, Series } from './selection';
import { type Theme, colourOf, dashOf, markerAt } from './styles';

export interface Curves {
  readonly series: readonly Series[];
  readonly metric: string;
  readonly axis: Omit<Measure, 'values'>;
  readonly xTitle: string;
  readonly scale: 'linear' | 'log' | 'point';
  /** The values to mark, in order. Without them, round numbers are. */
  readonly ticks?: readonly SettingValue[];
  /** An entry with no place on the axis is drawn as a level line. */
  readonly placeOf: (entry: Entry) => SettingValue | undefined;
}

const WIDTH = 430;
const INSET = 20;
const SPOT = 16;

/** Leaves out the ticks whose labels would touch. */
function spaced(ticks: readonly SettingValue[], scale: Curves['scale']): SettingValue[] {
  const places = ticks.map((tick, index) =>
    scale === 'point' ? index : scale === 'log' ? Math.log(+tick) : +tick,
  );
  const unit = (WIDTH - 2 * INSET) / (places.at(-1)! - places[0] || 1);
  let free = -Infinity;
  return ticks.filter((tick, index) => {
    const half = widthOf(tickOf(tick)) / 2 + 3;
    const fits = places[index] * unit - half >= free;
    if (fits) free = places[index] * unit + half;
    return fits;
  });
}

function powersOfTwoAround(values: readonly number[]): number[] {
  const first = Math.floor(Math.log2(Math.min(...values)));
  const last = Math.ceil(Math.log2(Math.max(...values)));
  return Array.from({ length: last - first + 1 }, (_, index) => 2 ** (first + index));
}

export function drawCurves(curves: Curves, theme: Theme): Drawing {
  const { series, metric, axis, xTitle, scale, placeOf } = curves;
  const valueOf = ({ figures }: Entry): number => figures![metric];
  const entries = series.flatMap(({ entries }) => entries);
  const places = entries.flatMap((entry) => placeOf(entry) ?? []);
  const ticks = curves.ticks ?? (scale === 'log' ? powersOfTwoAround(places as number[]) : undefined);
  const isWords = ticks?.some((tick) => typeof tick === 'string') ?? false;
  const widest = Math.max(...(ticks ?? ['']).map((tick) => widthOf(tickOf(tick))));
  const isSlanted = isWords && widest + 8 > WIDTH / ticks!.length;
  const order = (entry: Entry): number =>
    scale === 'point' ? ticks!.indexOf(placeOf(entry)!) : Number(placeOf(entry));
  const placed = ({ entries }: Series): Entry[] =>
    entries.filter((entry) => placeOf(entry) !== undefined).sort((one, other) => order(one) - order(other));
  const level = ({ entries }: Series): Entry[] => entries.filter((entry) => placeOf(entry) === undefined);
  const strokeOf = (style: number): Plot.MarkOptions => ({
    stroke: colourOf(style, theme),
    strokeDasharray: dashOf(style),
    strokeWidth: 2,
    strokeLinecap: 'butt',
  });

  const { picture, x, y, inside } = plotIn({
    theme,
    series,
    xTitle,
    width: WIDTH,
    measure: { ...axis, values: entries.map(valueOf) },
    sampleOf: (style) => [
      svg('path', {
        d: 'M-14,0h28',
        stroke: colourOf(style, theme),
        'stroke-dasharray': dashOf(style),
        'stroke-width': 2,
      }),
      markerAt(0, 0, style, theme),
    ],
    margins: isSlanted ? { left: widest * Math.SQRT1_2, bottom: widest * Math.SQRT1_2 + 28 } : { bottom: 28 },
    x: {
      type: scale,
      inset: isWords ? 0 : INSET,
      padding: isWords ? 0.5 : 0,
      domain:
        scale === 'point' ? ticks : ticks ? [ticks[0], ticks.at(-1)] : [0, Math.max(...(places as number[]))],
      axis: null,
    },
    marks: [
      ticks
        ? Plot.axisX(isWords ? ticks : spaced(ticks, scale), {
            text: tickOf,
            tickRotate: isSlanted ? -45 : 0,
          })
        : Plot.axisX({ ticks: 5, tickFormat: tickOf }),
      Plot.ruleY(axis.origin ? [axis.origin] : [], { strokeWidth: 0.8 }),
      ...series.flatMap((one) => [
        Plot.ruleY(level(one), { y: valueOf, ...strokeOf(one.style) }),
        Plot.line(placed(one), { x: placeOf, y: valueOf, ...strokeOf(one.style) }),
      ]),
    ],
  });
  const points = series.flatMap((one) =>
    [...placed(one), ...level(one)].map((entry) => ({
      entry,
      style: one.style,
      x: placeOf(entry) === undefined ? inside.left : (x.apply(placeOf(entry)) as number),
      y: y.apply(valueOf(entry)) as number,
    })),
  );
  picture.append(
    svg('g', { 'aria-label': 'dot' }, ...points.map(({ x, y, style }) => markerAt(x, y, style, theme))),
  );
  return {
    picture,
    spots: points.map(({ entry, x, y }) => ({
      entry,
      x: x - SPOT / 2,
      y: y - SPOT / 2,
      width: SPOT,
      height: SPOT,
    })),
  };
}

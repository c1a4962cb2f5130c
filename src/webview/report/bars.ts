/** A group of bars for each input, and one for the mean. */
import * as Plot from '@observablehq/plot';
import { svg } from './elements';
import { type Drawing, type Measure, PLOT_HEIGHT, plotIn, widthOf } from './frame';
import { FONT, distinctParts, shortened } from './labels';
import { type Entry, type Series, isRow } from './selection';
import { type Theme, fillOf, patternsOf } from './styles';

export interface Bars {
  readonly inputs: readonly string[];
  /** None if there is no mean. */
  readonly meanLabel?: string;
  readonly series: readonly Series[];
  readonly metric: string;
  readonly axis: Omit<Measure, 'values'>;
}

interface Bar {
  readonly entry: Entry;
  readonly style: number;
  readonly value: number | undefined;
  /** In groups. */
  readonly left: number;
}

const WIDTH = { least: 320, usual: 860 };
const BAR_WIDTH = { least: 6, most: 44 };
/** Slanted names need so much room. */
const LEAST_GROUP_WIDTH = 20;
const LONGEST_NAME = 30;
const SLANT = 45;

export function drawBars({ inputs, meanLabel, series, metric, axis }: Bars, theme: Theme): Drawing {
  const names = [...distinctParts(inputs), meanLabel ?? []]
    .flat()
    .map((name) => shortened(name, LONGEST_NAME));
  const slots = series.length + 1;
  const widest = Math.max(...names.map(widthOf));
  const roomy = Math.max(slots * BAR_WIDTH.most, widest + 12) * names.length;
  const tight = Math.max(slots * BAR_WIDTH.least, LEAST_GROUP_WIDTH) * names.length;
  const width = Math.max(Math.min(roomy, WIDTH.usual), tight, WIDTH.least);
  const groupWidth = width / names.length;
  const step = Math.min(1 / slots, BAR_WIDTH.most / groupWidth);
  const isSlanted = widest + 8 > groupWidth;
  const reachOf = (name: string): number => widthOf(name) * Math.SQRT1_2;

  const bars = series
    .flatMap(({ entries, style }, index) =>
      entries.map((entry): Bar => {
        const group = isRow(entry) ? inputs.indexOf(entry.input) : inputs.length;
        const left = group + 0.5 + (index - series.length / 2) * step;
        return { entry, style, value: entry.figures?.[metric], left };
      }),
    )
    .sort((one, other) => one.left - other.left);
  const drawn = bars.filter(({ value }) => value !== undefined);
  const outline = { stroke: theme.ink, 'stroke-width': 0.6 };

  const { picture, x, inside } = plotIn({
    theme,
    series,
    width,
    measure: { ...axis, values: drawn.map(({ value }) => value!) },
    sampleOf: (style) => [
      svg('rect', { x: -12, y: -6, width: 24, height: 12, fill: fillOf(style, theme), ...outline }),
    ],
    margins: isSlanted
      ? {
          left: Math.max(...names.map((name, index) => reachOf(name) + 16 - (index + 0.5) * groupWidth)),
          bottom: Math.max(...names.map(reachOf)) + 28,
        }
      : { bottom: 30 },
    x: { domain: [0, names.length], axis: null },
    marks: [
      Plot.axisX(
        names.map((_name, index) => index + 0.5),
        { tickFormat: (middle: number) => names[Math.floor(middle)], tickRotate: isSlanted ? -SLANT : 0 },
      ),
      Plot.ruleX(meanLabel ? [inputs.length] : [], { strokeDasharray: '3 3', strokeOpacity: 0.6 }),
      Plot.rect(drawn, {
        x1: ({ left }: Bar) => left,
        x2: ({ left }: Bar) => left + step,
        y1: axis.origin,
        y2: ({ value }: Bar) => value,
        fill: { value: ({ style }: Bar) => fillOf(style, theme), scale: null },
        stroke: theme.ink,
        strokeWidth: step * groupWidth < 9 ? 0.3 : 0.6,
      }),
      // A missing figure must not look like one that equals the origin.
      Plot.text(
        bars.filter(({ value }) => value === undefined),
        {
          x: ({ left }: Bar) => left + step / 2,
          y: () => axis.origin,
          text: () => '×',
          dy: -0.6 * FONT.size,
        },
      ),
      Plot.ruleY([axis.origin], { strokeWidth: axis.origin ? 1.2 : 0.8 }),
    ],
  });
  picture.prepend(
    patternsOf(
      series.map(({ style }) => style),
      theme,
    ),
  );
  const spots = bars.map(({ entry, left }) => {
    const [from, to] = [left, left + step].map((place) => x.apply(place) as number);
    return { entry, x: from, y: inside.top, width: to - from, height: PLOT_HEIGHT };
  });
  return { picture, spots };
}

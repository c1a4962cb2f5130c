/** What all charts share: the legend, the vertical axis, and an SVG that depends on no style sheet. */
import * as Plot from '@observablehq/plot';
import { svg } from './elements';
import { FONT, shortened } from './labels';
import type { Entry, Series } from './selection';
import type { Theme } from './styles';

/** A part of a chart that stands for a run or a mean, in the SVG's own units. */
export interface Spot {
  readonly entry: Entry;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Drawing {
  readonly picture: SVGSVGElement;
  readonly spots: readonly Spot[];
}

export interface Measure {
  readonly title: string;
  readonly values: readonly number[];
  /** It is always on the axis: 1 for a speedup, and otherwise 0. */
  readonly origin: number;
}

export interface Frame {
  readonly theme: Theme;
  readonly measure: Measure;
  readonly series: readonly Series[];
  /** A legend's sample, around the origin. */
  readonly sampleOf: (style: number) => SVGElement[];
  /** Of the area inside the axes. */
  readonly width: number;
  readonly margins: { readonly left?: number; readonly bottom: number };
  readonly x: Plot.ScaleOptions;
  readonly xTitle?: string;
  readonly marks: Plot.Markish[];
}

export const PLOT_HEIGHT = 250;
const LINE = 18;
const SAMPLE_WIDTH = 32;
const MARGIN_RIGHT = 24;
const LONGEST_LEGEND = 56;
/** A very wide chart scrolls, and its legend stays in sight. */
const WIDEST_LEGEND = 900;
const TICKS = 5;
const TITLE_LETTERS = 36;

const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = `${FONT.size}px ${FONT.family}`;
export const widthOf = (text: string): number => Math.ceil(ruler.measureText(text).width);

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    if (lines.length > 0 && `${lines.at(-1)} ${word}`.length <= TITLE_LETTERS)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => shortened(line, TITLE_LETTERS));
}

function legendOf(
  { series, sampleOf }: Frame,
  left: number,
  width: number,
): { legend: SVGElement; height: number } {
  let [x, row] = [0, 0];
  const items = series.map(({ label, style }) => {
    const text = shortened(label, LONGEST_LEGEND);
    const itemWidth = SAMPLE_WIDTH + widthOf(text);
    if (x > 0 && x + itemWidth > width) [x, row] = [0, row + 1];
    const transform = `translate(${left + x + SAMPLE_WIDTH / 2 - 3},${(row + 0.8) * LINE})`;
    x += itemWidth + LINE;
    return svg(
      'g',
      { transform },
      ...sampleOf(style),
      svg('text', { x: SAMPLE_WIDTH / 2 + 3, y: '0.35em' }, text),
    );
  });
  const legend = svg('g', { 'aria-label': 'legend', 'text-anchor': 'start' }, ...items);
  return { legend, height: (row + 2) * LINE };
}

function verticalAxis({ values, origin }: Measure): { domain: number[]; format: (value: number) => string } {
  const low = values.reduce((least, value) => Math.min(least, value), origin);
  const high = values.reduce((most, value) => Math.max(most, value), origin);
  const span = high - low || (origin ? 0.1 : 1);
  const room = 0.03 * span;
  const domain = [Math.max(0, low - room), low + span + room];
  // D3 rounds a step of 7.07 and more up to 10.
  const step = ((domain[1] - domain[0]) / TICKS) * Math.SQRT2;
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(step))), 8);
  const numbers = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return { domain, format: (value) => numbers.format(value) };
}

interface Plotted {
  readonly picture: SVGSVGElement;
  readonly x: Plot.Scale;
  readonly y: Plot.Scale;
  /** Edges of the area inside the axes. */
  readonly inside: { readonly top: number; readonly left: number };
}

export function plotIn(frame: Frame): Plotted {
  const { theme, measure, margins, xTitle } = frame;
  const titleLines = wrapped(measure.title);
  const { domain, format } = verticalAxis(measure);
  const axisWidth = titleLines.length * LINE + widthOf(format(domain[1])) + 24;
  const marginLeft = Math.max(axisWidth, margins.left ?? 0);
  const longest = Math.max(...frame.series.map(({ label }) => widthOf(shortened(label, LONGEST_LEGEND))));
  const inner = Math.max(frame.width, longest + SAMPLE_WIDTH);
  const { legend, height: marginTop } = legendOf(frame, marginLeft, Math.min(inner, WIDEST_LEGEND));
  const marginBottom = margins.bottom + (xTitle ? LINE + 4 : 0);
  const size = {
    width: marginLeft + inner + MARGIN_RIGHT,
    height: Math.ceil(marginTop + PLOT_HEIGHT + marginBottom),
  };
  const plot = Plot.plot({
    ...size,
    ...{ marginLeft, marginTop, marginBottom, marginRight: MARGIN_RIGHT },
    x: { label: null, ...frame.x },
    y: { domain, label: null, axis: null },
    marks: [
      Plot.gridY({ ticks: TICKS, strokeOpacity: 0.15 }),
      Plot.axisY({ ticks: TICKS, tickFormat: format }),
      ...frame.marks,
      Plot.frame({ strokeWidth: 0.8 }),
    ],
  });
  const picture = plot as unknown as SVGSVGElement;
  // The page's security policy allows no further style sheet.
  picture.querySelector('style')?.remove();
  picture.removeAttribute('class');
  picture.setAttribute('font-family', FONT.family);
  picture.setAttribute('font-size', String(FONT.size));
  const titleAt = `translate(${marginLeft - axisWidth},${marginTop + PLOT_HEIGHT / 2}) rotate(-90)`;
  picture.append(
    legend,
    svg(
      'g',
      { 'aria-label': 'y-axis label', transform: titleAt },
      ...titleLines.map((line, index) => svg('text', { y: (index + 1) * LINE }, line)),
    ),
  );
  if (xTitle) {
    const place = { 'aria-label': 'x-axis label', x: marginLeft + inner / 2, y: size.height - 8 };
    picture.append(svg('text', place, shortened(xTitle, LONGEST_LEGEND)));
  }
  if (theme.ink !== 'currentColor') standAlone(picture, theme);
  return {
    picture,
    x: plot.scale('x')!,
    y: plot.scale('y')!,
    inside: { top: marginTop, left: marginLeft },
  };
}

/** Some of the programs that put an SVG into a paper know neither `currentColor` nor lengths in `em`. */
function standAlone(picture: SVGSVGElement, { ink, ground }: Theme): void {
  for (const element of [picture, ...picture.querySelectorAll('*')]) {
    for (const { name, value } of [...element.attributes]) {
      if (value === 'currentColor') element.setAttribute(name, ink);
      if (/^-?[\d.]+em$/.test(value)) element.setAttribute(name, (parseFloat(value) * FONT.size).toFixed(2));
    }
  }
  const [width, height] = ['width', 'height'].map((name) => picture.getAttribute(name)!);
  picture.prepend(svg('rect', { width, height, fill: ground }));
}

/** The charts that suit some results. */
import { metricOf } from '../../study/metrics';
import { describePoint, hasMeans, nameOfMean } from '../../study/reports/wording';
import type { Results } from '../../study/results';
import { drawBars } from './bars';
import { drawCurves } from './curves';
import type { Drawing } from './frame';
import { type Selection, type Series, barSeries, scaleFor, settingSeries, storageSeries } from './selection';
import type { Theme } from './styles';

export interface Chart {
  /** Of its file too. */
  readonly name: string;
  readonly caption: string;
  readonly draw: (theme: Theme) => Drawing;
}

/** Storage that spans such a factor gets a logarithmic axis. */
const WIDE_RANGE = 8;

export const labelOf = (metric: string): string => metricOf(metric)?.label ?? metric;

export function chartsOf(results: Results, selection: Selection): Chart[] {
  const { metric, input, point } = selection;
  const label = labelOf(metric);
  const axis =
    metric === 'speedup'
      ? { title: `${label} over ${results.baseline}`, origin: 1 }
      : { title: label, origin: 0 };
  const isGeometric = metricOf(metric)?.mean === 'geometric';
  const meanLabel = (isGeometric ? 'geo' : '') + nameOfMean(results);
  const subject = input ?? `${isGeometric ? 'geometric' : 'arithmetic'} ${nameOfMean(results)}`;

  /** Names the chosen values that hold throughout the chart. */
  function captionOf(start: string, series: readonly Series[]): string {
    const entries = series.flatMap(({ entries }) => entries);
    const fixed = Object.entries(point).filter(
      ([key, value]) =>
        entries.some(({ point }) => key in point) &&
        entries.every(({ point }) => (point[key] ?? value) === value),
    );
    return fixed.length > 0 ? `${start}, at ${describePoint(Object.fromEntries(fixed))}` : start;
  }

  function bars(): Chart[] {
    const series = barSeries(results, selection);
    if (!series.some(({ entries }) => entries.some(({ figures }) => figures?.[metric] !== undefined)))
      return [];
    const spec = {
      inputs: results.inputs,
      meanLabel: hasMeans(results) ? meanLabel : undefined,
      series,
      metric,
      axis,
    };
    return [
      {
        name: metric,
        caption: captionOf(`${label} by input`, series),
        draw: (theme) => drawBars(spec, theme),
      },
    ];
  }

  function againstSetting(key: string): Chart[] {
    const values = results.varied[key];
    const series = settingSeries(results, selection, key);
    if (values.length < 2 || !series.some(({ entries }) => entries.some(({ point }) => key in point)))
      return [];
    const isNumeric = values.every((value) => typeof value === 'number');
    const ticks = isNumeric ? [...values].sort((one, other) => one - other) : values;
    const spec = { series, metric, axis, xTitle: key, scale: scaleFor(values), ticks };
    return [
      {
        name: `${metric}-${key}`,
        caption: captionOf(`${label} against ${key}: ${subject}`, series),
        draw: (theme) => drawCurves({ ...spec, placeOf: ({ point }) => point[key] }, theme),
      },
    ];
  }

  function againstStorage(): Chart[] {
    const series = storageSeries(results, selection);
    const sizes = new Set(
      series.flatMap(({ entries }) => entries.map(({ figures }) => figures!.storageBits)),
    );
    if (sizes.size < 2 || metric === 'storageBits') return [];
    const positive = [...sizes].filter((bits) => bits > 0);
    const isLog = Math.max(...positive) >= WIDE_RANGE * Math.min(...positive);
    const spec = {
      series,
      metric,
      axis,
      xTitle: 'Storage that differs, in bits',
      scale: isLog ? 'log' : 'linear',
    } as const;
    return [
      {
        name: `${metric}-storage`,
        caption: captionOf(`${label} against storage: ${subject}`, series),
        draw: (theme) =>
          drawCurves(
            { ...spec, placeOf: ({ figures }) => figures!.storageBits || (isLog ? undefined : 0) },
            theme,
          ),
      },
    ];
  }

  return [...bars(), ...Object.keys(results.varied).flatMap(againstSetting), ...againstStorage()];
}

/** SimPoint's two files, whose lines each give a number and the cluster that it belongs to. */
import { readText } from '../../formats/read-file';
import type { Region } from '../../machine/feeds';
import { InputError, type Place } from '../../trace/input-error';

interface Line {
  readonly value: number;
  readonly place: Place;
}

const POINTS = {
  what: 'simulation points',
  line: 'an interval and a cluster, such as "12 0"',
  form: /^\d+$/,
};
const WEIGHTS = {
  what: 'weights',
  line: 'a weight and a cluster, such as "0.25 0"',
  form: /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i,
};

/** Where the clusters are left out, the lines of the two files pair up in order. */
function byCluster(file: string, kind: typeof POINTS): Map<string, Line> {
  const clusters = new Map<string, Line>();
  for (const [index, text] of readText(file, `the ${kind.what}`)
    .split(/\r\n|\r|\n/)
    .entries()) {
    const [value, cluster = String(clusters.size), ...rest] = text.replace(/#.*/, '').trim().split(/\s+/);
    const place = { file, line: index + 1 };
    if (value === '') continue;
    if (!kind.form.test(value) || !/^\d+$/.test(cluster) || rest.length > 0)
      throw new InputError(`expected ${kind.line}`, place);
    if (clusters.has(cluster)) throw new InputError(`cluster ${cluster} is given twice`, place);
    clusters.set(cluster, { value: Number(value), place });
  }
  return clusters;
}

/** The warm-up comes before the interval, as far as there is room for it. */
export function readSimpoints(
  files: { points: string; weights: string },
  interval: number,
  warmup: number,
): { region: Region; weight: number }[] {
  const points = byCluster(files.points, POINTS);
  const weights = byCluster(files.weights, WEIGHTS);
  for (const [cluster, { place }] of weights)
    if (!points.has(cluster)) throw new InputError(`cluster ${cluster} has no simulation point`, place);
  const regions = [...points].flatMap(([cluster, { value, place }]) => {
    const weight = weights.get(cluster)?.value;
    if (weight === undefined) throw new InputError(`cluster ${cluster} has no weight`, place);
    const start = value * interval;
    const before = Math.min(warmup, start);
    return weight > 0 ? { region: { skip: start - before, warmup: before, max: interval }, weight } : [];
  });
  if (regions.length > 0) return regions;
  throw new InputError('no simulation point has a weight above 0', { file: files.weights });
}

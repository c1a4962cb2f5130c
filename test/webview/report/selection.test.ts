import { expect, test } from 'vitest';
import { distinctParts, shortened, tickOf } from '../../../src/webview/report/labels';
import {
  barSeries,
  firstSelection,
  scaleFor,
  settingSeries,
  storageSeries,
} from '../../../src/webview/report/selection';
import { cellOf, measurementOf, resultsOf, tableOf } from '../../study/specimens';

const grid = resultsOf(
  ['a', 'b'].flatMap((input) =>
    [64, 128].flatMap((rob) => [
      cellOf(input, 'blind', 2000, { rob }),
      ...[1, 2, 4].map((ssit) =>
        cellOf(input, 'sets', { measurement: measurementOf({}, [tableOf('ssit', ssit)]) }, { rob, ssit }),
      ),
    ]),
  ),
);
const summaryOf = (series) =>
  series.map(
    ({ label, entries }) => `${label}: ${entries.map(({ point }) => Object.values(point).join('/'))}`,
  );

test('bars show each input and the mean at the chosen point, and the baseline unless it is the line at 1', () => {
  const selection = firstSelection(grid);
  expect(summaryOf(barSeries(grid, selection))).toEqual(['sets: 128/4,128/4,128/4']);
  expect(summaryOf(barSeries(grid, { ...selection, metric: 'ipc' }))).toEqual([
    'blind: 128,128,128',
    'sets: 128/4,128/4,128/4',
  ]);
});

test('a curve follows one setting with the others fixed, or has a series for each of their values', () => {
  const along = (point) => summaryOf(settingSeries(grid, { metric: 'ipc', input: 'a', point }, 'rob'));
  expect(along({ rob: 64, ssit: 2 })).toEqual(['blind: 64,128', 'sets: 64/2,128/2']);
  expect(along({ rob: 64 }).slice(1, 3)).toEqual(['sets ssit=1: 64/1,128/1', 'sets ssit=2: 64/2,128/2']);
});

test('the curve against storage follows the setting that changes the storage', () => {
  const series = storageSeries(grid, { metric: 'ipc', point: { rob: 128, ssit: 1 } });
  expect(summaryOf(series)).toEqual(['blind: 128', 'sets: 128/1,128/2,128/4']);
});

test('a sweep of the baseline alone starts on the IPC, since all its speedups are 1', () => {
  const results = resultsOf([64, 128].map((rob) => cellOf('a', 'only', 64_000 / rob, { rob })));
  expect(firstSelection(results)).toEqual({ metric: 'ipc', input: 'a', point: {} });
});

test.each([
  [[256, 1024, 4096], 'log'],
  [[1, 2, 5, 10, 20], 'log'],
  [[64, 128, 192, 256], 'linear'],
  [[0, 1000, 10_000, 100_000], 'point'],
  [[0, 1, 2, 3], 'linear'],
  [['one', 'any'], 'point'],
])('%j gets a %s axis', (values, scale) => {
  expect(scaleFor(values)).toBe(scale);
});

test('labels lose what all names share, and then their middle', () => {
  expect(distinctParts(['t/spec/605.mcf.trace.xz', 't/gap/bfs.trace.xz'])).toEqual([
    'spec/605.mcf',
    'gap/bfs',
  ]);
  expect(distinctParts(['a.elf', 'a.mtrace'])).toEqual(['a.elf', 'a.mtrace']);
  expect(shortened('abcdefghij\0', 6)).toBe('ab…ij\ufffd');
  expect([352, 1500, 4096, 20_000, 2 ** 20, true].map(tickOf)).toEqual([
    '352',
    '1500',
    '4Ki',
    '20k',
    '1Mi',
    'true',
  ]);
});

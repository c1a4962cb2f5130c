// Made-up measurements, for what does not depend on a simulation.
import { COUNTERS } from '../../src/pipeline/statistics';
import { tabulate } from '../../src/study/tabulate';

export const AWKWARD_NAMES = [
  'two words',
  `it's "quoted", too`,
  '$(touch pwned) `id`',
  '=SUM(A1:A9)',
  '<script>document.title="pwned"</script>',
  '<!--<script>\u2028<img src=x>',
];

export const tableOf = (name, bits, accesses = {}) => ({ name, owner: name, bits, ...accesses });

export const measurementOf = (counts = {}, tables = []) => ({
  counts: {
    ...Object.fromEntries(Object.keys(COUNTERS).map((name) => [name, 0])),
    instructions: 1000,
    cycles: 1000,
    ...counts,
  },
  machine: {},
  tables,
  warnings: [],
});

export const FAILED = { failure: { cause: 'input', message: 'no such file' } };

/** `outcome` may be a count of cycles. */
export const cellOf = (input, machine, outcome, point = {}) => ({
  input,
  machine,
  point,
  launch: { program: `../${input}`, use: [machine], set: point },
  parts: [
    {
      weight: 1,
      outcome: typeof outcome === 'number' ? { measurement: measurementOf({ cycles: outcome }) } : outcome,
    },
  ],
});

/** The first machine is the baseline. */
export function resultsOf(cells, rest = {}) {
  const distinct = (values) => [...new Set(values)];
  const keys = distinct(cells.flatMap(({ point }) => Object.keys(point)));
  return {
    misspecResults: 1,
    version: '0.1.0',
    title: 'A study',
    inputs: distinct(cells.map(({ input }) => input)),
    machines: distinct(cells.map(({ machine }) => machine)),
    baseline: cells[0].machine,
    varied: Object.fromEntries(
      keys.map((key) => [key, distinct(cells.flatMap(({ point }) => point[key] ?? []))]),
    ),
    ...tabulate(cells, cells[0].machine),
    claims: [],
    ...rest,
  };
}

export const SIZES = [256, 1024, 4096, 16384];

/** `blind`, which has no `ssit`, and `sets`, which gets faster as that grows. */
export const sweepOver = (inputs, rest = {}) =>
  resultsOf(
    inputs.flatMap((input, index) => [
      cellOf(input, 'blind', 2000 + 100 * index),
      ...SIZES.map((ssit, step) => {
        const measurement = measurementOf({ cycles: 1600 - 200 * step, violations: 8 - step }, [
          tableOf('ssit', 8 * ssit),
        ]);
        return cellOf(input, 'sets', { measurement }, { ssit });
      }),
    ]),
    rest,
  );

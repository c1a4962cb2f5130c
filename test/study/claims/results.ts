import { tabulate } from '../../../src/study/tabulate';
import { cellOf } from '../specimens';

/** Each run is `[input, machine, figures, point]`; one without figures has yet to run. */
export function resultsOf(runs, varied = {}) {
  const cells = runs.map(([input, machine, , point]) => cellOf(input, machine, 1000, point));
  const { rows, means } = tabulate(cells, runs[0][1]);
  return {
    title: 'A study',
    inputs: [...new Set(runs.map(([input]) => input))],
    machines: [...new Set(runs.map(([, machine]) => machine))],
    varied,
    rows: rows.map((row, index) => ({ ...row, figures: runs[index][2] })),
    means,
  };
}

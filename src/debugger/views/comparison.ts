import type { Inspector } from '../inspector';
import type { Row } from './row';
import { statisticsView } from './statistics';

const BETWEEN = ' │ ';

/** Each row with both values, where they differ. One that only a machine has stands with a dash for the other. */
function beside(first: readonly Row[], second: readonly Row[]): Row[] {
  const names = [...new Set([...first, ...second].map(({ name }) => name))];
  return names.map((name) => {
    const pair = [first, second].map((rows) => rows.find((row) => row.name === name));
    const values = pair.map((row) => row?.value ?? '–');
    const hasChildren = pair.some((row) => row?.children);
    return {
      ...(pair[0] ?? pair[1]!),
      value: values[0] === values[1] ? values[0] : values.join(BETWEEN),
      children: hasChildren
        ? () => beside(pair[0]?.children?.() ?? [], pair[1]?.children?.() ?? [])
        : undefined,
    };
  });
}

export const comparisonView = (inspectors: readonly Inspector[], names: readonly string[]): Row[] => [
  { key: 'machines', name: names.join(BETWEEN), value: '', icon: 'git-compare' },
  ...beside(statisticsView(inspectors[0]), statisticsView(inspectors[1])),
];

/** The lists that choose the metric, the input and the point. */
import type { SettingValue } from '../../pipeline/setting';
import { METRICS } from '../../study/metrics';
import { figureNames, hasMeans } from '../../study/reports/wording';
import type { Results } from '../../study/results';
import { labelOf } from './charts';
import { html } from './elements';
import { shortened } from './labels';
import { type Selection, firstSelection } from './selection';

interface Option<Value> {
  readonly value: Value;
  readonly label: string;
  readonly group?: string;
}

const LONGEST_OPTION = 70;

function listOf<Value>(
  id: string,
  title: string,
  options: readonly Option<Value>[],
  chosen: Value,
  choose: (value: Value) => void,
): HTMLElement {
  const list = html('select', { id });
  let parent: HTMLElement = list;
  options.forEach(({ label, group }, index) => {
    if (group !== options[index - 1]?.group) parent = list.appendChild(html('optgroup', { label: group }));
    parent.append(html('option', {}, shortened(label, LONGEST_OPTION)));
  });
  list.selectedIndex = options.findIndex(({ value }) => value === chosen);
  list.addEventListener('change', () => choose(options[list.selectedIndex].value));
  return html('div', {}, html('label', { for: id }, title), list);
}

function metricsOf(results: Results): Option<string>[] {
  const names = figureNames(results);
  const groupOf = (name: string): string | undefined =>
    name in METRICS ? undefined : name.includes('.') ? 'Accesses to tables' : 'Counts';
  return [undefined, 'Accesses to tables', 'Counts'].flatMap((group) =>
    names
      .filter((name) => groupOf(name) === group)
      .map((name) => ({ value: name, label: labelOf(name), group })),
  );
}

/** What the reader chose for earlier results, as far as these have it. */
export function carriedOver(earlier: Partial<Selection>, results: Results): Selection {
  const first = firstSelection(results);
  const { metric = first.metric, input, point = first.point } = earlier;
  const isKnown = Object.entries(point).every(([key, value]) => results.varied[key]?.includes(value));
  return {
    metric: figureNames(results).includes(metric) ? metric : first.metric,
    input: input !== undefined && results.inputs.includes(input) ? input : first.input,
    point: isKnown ? point : first.point,
  };
}

export function controlsOf(
  results: Results,
  selection: Selection,
  change: (part: Partial<Selection>) => void,
): HTMLElement {
  const inputs: Option<string | undefined>[] = [
    ...(hasMeans(results) ? [{ value: undefined, label: 'Mean' }] : []),
    ...results.inputs.map((input) => ({ value: input, label: input })),
  ];
  const point = new Map(Object.entries(selection.point));
  const settings = Object.entries(results.varied).map(([key, values], index) => {
    const options: Option<SettingValue | undefined>[] = [
      ...values.map((value) => ({ value, label: String(value) })),
      { value: undefined, label: 'Each' },
    ];
    return listOf(`setting-${index}`, key, options, point.get(key), (value) => {
      if (value === undefined) point.delete(key);
      else point.set(key, value);
      change({ point: Object.fromEntries(point) });
    });
  });
  return html(
    'div',
    { class: 'controls' },
    listOf('metric', 'Metric', metricsOf(results), selection.metric, (metric) => change({ metric })),
    inputs.length > 1 && listOf('input', 'Curves of', inputs, selection.input, (input) => change({ input })),
    ...settings,
  );
}

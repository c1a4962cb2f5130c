/** What stands below the charts. */
import { baselineOf } from '../../study/reports/relaunch';
import {
  COLUMNS,
  MEANS_NOTE,
  UNITS_NOTE,
  counted,
  describeRun,
  describeVerdict,
  formatFigure,
  hasMeans,
  nameOfMean,
  statusOf,
} from '../../study/reports/wording';
import type { Results, Row } from '../../study/results';
import { labelOf } from './charts';
import { button, html } from './elements';
import type { Actions } from './figure';
import { type Entry, isRow } from './selection';

/** A longer list starts folded. */
const SHORT_LIST = 8;

const section = (id: string, title: string, ...children: (Node | false)[]): HTMLElement =>
  html('section', { id }, html('h2', {}, title), ...children);

function tableOf(headings: HTMLElement[], bodies: HTMLElement[][]): HTMLElement {
  const head = html('thead', {}, html('tr', {}, ...headings));
  const table = html('table', {}, head, ...bodies.map((rows) => html('tbody', {}, ...rows)));
  return html('div', { class: 'scroller' }, table);
}

const heading = (text: string, kind?: string): HTMLElement => html('th', { scope: 'col', class: kind }, text);

export function claimsOf({ claims }: Results): HTMLElement | false {
  const hasPaper = claims.some(({ paper }) => paper);
  const rows = claims.map((verdict) =>
    html(
      'tr',
      {},
      html('td', { class: `verdict ${String(verdict.holds)}` }, describeVerdict(verdict)),
      html('td', {}, verdict.claim, verdict.note && html('p', { class: 'note' }, verdict.note)),
      hasPaper && html('td', {}, verdict.paper),
      html('td', {}, verdict.ours),
    ),
  );
  const headings = ['Verdict', 'Claim', ...(hasPaper ? ['The paper'] : []), 'Measured'].map((text) =>
    heading(text),
  );
  return claims.length > 0 && section('claims', 'Claims', tableOf(headings, [rows]));
}

export function troublesOf({ rows }: Results): HTMLElement | false {
  const item = (subject: string, text?: string): HTMLElement =>
    html('li', {}, subject, text !== undefined && html('pre', {}, text));
  const list = (title: string, items: HTMLElement[]): HTMLElement | false =>
    items.length > 0 &&
    html(
      'details',
      { open: items.length <= SHORT_LIST && '' },
      html('summary', {}, title),
      html('ul', {}, ...items),
    );
  const having = (status: string): Row[] => rows.filter((row) => statusOf(row) === status);
  const [failed, missing] = [having('failed'), having('not run')];
  const warnings = [
    ...new Set(rows.flatMap(({ input, warnings }) => warnings.map((text) => `${input}: ${text}`))),
  ];
  const lists = [
    list(
      `${counted(failed.length, 'run')} failed`,
      failed.map((row) => item(describeRun(row), row.failure!.message)),
    ),
    list(
      `${counted(missing.length, 'run')} with no result yet`,
      missing.map((row) => item(describeRun(row))),
    ),
    list(
      counted(warnings.length, 'warning'),
      warnings.map((text) => item(text)),
    ),
  ];
  return lists.some(Boolean) && section('troubles', 'Problems', ...lists);
}

/** The chosen metric gets a column too. */
export function runsOf(results: Results, metric: string, verb: string, open: Actions['open']): HTMLElement {
  const keys = Object.keys(results.varied);
  const names = [...new Set([...Object.keys(COLUMNS), metric])];

  function buttonsOf(row: Row, ofInput: Results): HTMLElement {
    const run = describeRun(row);
    const lockstep = { class: 'lockstep', 'aria-label': `${run} in lockstep with ${results.baseline}` };
    return html(
      'td',
      { class: 'actions' },
      button(verb, () => {}, { 'aria-label': `${verb} ${run}` }),
      baselineOf(ofInput, row) &&
        button('Lockstep', () => {}, { ...lockstep, title: `Beside ${results.baseline}` }),
    );
  }

  function groupOf(title: string, entries: readonly Entry[]): HTMLElement[] {
    const ofInput = { ...results, rows: entries.filter(isRow) };
    return entries.map((entry, index) => {
      const figures =
        isRow(entry) && !entry.figures
          ? [
              html(
                'td',
                { colspan: names.length, class: `status ${entry.failure && 'false'}` },
                statusOf(entry),
              ),
            ]
          : names.map((name) => html('td', { class: 'figure' }, formatFigure(name, entry.figures?.[name])));
      const line = html(
        'tr',
        { class: isRow(entry) ? 'run' : 'mean' },
        index === 0 && html('th', { scope: 'rowgroup', rowspan: entries.length }, title),
        html('td', { class: 'machine' }, entry.machine),
        ...keys.map((key) => html('td', { class: 'figure' }, String(entry.point[key] ?? '-'))),
        ...figures,
        isRow(entry) ? buttonsOf(entry, ofInput) : html('td'),
      );
      if (isRow(entry)) line.addEventListener('click', (event) => openFromTable(event, entry));
      return line;
    });
  }

  function openFromTable({ target, shiftKey }: MouseEvent, row: Row): void {
    const clicked = target as Element;
    // A drag that selects figures to copy ends in a click too.
    const isSelecting = !shiftKey && !clicked.closest('button') && getSelection()?.isCollapsed === false;
    if (shiftKey) getSelection()?.removeAllRanges();
    if (!isSelecting && !clicked.closest('th')) open(row, shiftKey || clicked.matches('.lockstep'));
  }

  const headings = [
    ...['Input', 'Machine'].map((text) => heading(text)),
    ...[...keys, ...names.map((name) => COLUMNS[name] ?? labelOf(name))].map((text) =>
      heading(text, 'figure'),
    ),
    html('td'),
  ];
  const bodies = [
    ...(hasMeans(results) ? [groupOf(nameOfMean(results), results.means)] : []),
    ...results.inputs.map((input) =>
      groupOf(
        input,
        results.rows.filter((row) => row.input === input),
      ),
    ),
  ];
  const note = `${UNITS_NOTE} Speedup is over ${results.baseline}. ${hasMeans(results) ? MEANS_NOTE : ''}`;
  return section('runs', 'Runs', html('p', { class: 'note' }, note), tableOf(headings, bodies));
}

/** The page of a report, in a browser and in VS Code. */
import { baselineOf } from '../../study/reports/relaunch';
import { counted, describeMachine, statusOf } from '../../study/reports/wording';
import type { Mean, Results } from '../../study/results';
import { chartsOf, labelOf } from './charts';
import { carriedOver, controlsOf } from './controls';
import { button, html, showDialog } from './elements';
import { type Actions, figureOf } from './figure';
import { connect } from './host';
import { type Entry, type Selection, isRow } from './selection';
import { DARK, LIGHT, type Theme } from './styles';
import { claimsOf, runsOf, troublesOf } from './tables';

const host = connect();
const page = document.body.appendChild(html('main'));
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
/** Only what the reader has changed, so that the rest follows results that are still coming in. */
let chosen: Partial<Selection> = {};
let redraw = (): void => {};

function themeNow(): Theme {
  const kind = document.body.dataset.vscodeThemeKind;
  return (kind ? !kind.endsWith('light') : prefersDark.matches) ? DARK : LIGHT;
}

function actionsOn(results: Results): Actions {
  function askForInput(mean: Mean, inLockstep: boolean): void {
    const rows = results.rows.filter((row) => describeMachine(row) === describeMachine(mean));
    const choices = rows.map((row) =>
      button(row.input, () => {
        dialog.close();
        open(row, inLockstep);
      }),
    );
    const dialog = showDialog(
      `${describeMachine(mean)}: on which input?`,
      html('div', { class: 'choices' }, ...choices),
    );
  }
  function open(entry: Entry, inLockstep: boolean): void {
    if (isRow(entry)) host.open(entry, inLockstep ? baselineOf(results, entry) : undefined);
    else askForInput(entry, inLockstep);
  }
  return { open, save: (name, svg) => host.save(name, svg) };
}

function headerOf({ title, paper, inputs, machines, rows, version }: Results): HTMLElement {
  const facts = [
    counted(inputs.length, 'input'),
    counted(machines.length, 'machine'),
    counted(rows.length, 'run'),
  ];
  const lacking = rows.filter((row) => statusOf(row) !== 'ok').length;
  return html(
    'header',
    {},
    html('h1', {}, title),
    paper && html('p', {}, paper),
    html(
      'p',
      { class: 'note' },
      facts.join(', '),
      lacking > 0 && html('strong', { class: 'false' }, `, ${lacking} of them without a result`),
      `. Misspec ${version}. ${host.hint}`,
    ),
  );
}

function show(results: Results): void {
  const actions = actionsOn(results);
  const [charts, runs] = [html('section', { class: 'charts', 'aria-label': 'Charts' }), html('div')];
  const drawTable = (): void =>
    runs.replaceChildren(runsOf(results, carriedOver(chosen, results).metric, host.verb, actions.open));
  redraw = () => {
    const selection = carriedOver(chosen, results);
    const figures = chartsOf(results, selection).map((chart) =>
      figureOf(chart, selection.metric, themeNow(), actions),
    );
    const nothing = html('p', {}, `No run here has a figure for "${labelOf(selection.metric)}".`);
    charts.replaceChildren(...(figures.length > 0 ? figures : [nothing]));
  };
  const controls = controlsOf(results, carriedOver(chosen, results), (part) => {
    chosen = { ...chosen, ...part };
    redraw();
    if (part.metric) drawTable();
  });
  redraw();
  drawTable();
  const focused = document.activeElement?.id;
  const parts = [headerOf(results), controls, charts, claimsOf(results), troublesOf(results), runs];
  page.replaceChildren(...parts.filter((part) => part !== false));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

let theme = themeNow();
function followTheme(): void {
  if (theme === themeNow()) return;
  theme = themeNow();
  redraw();
}
prefersDark.addEventListener('change', followTheme);
new MutationObserver(followTheme).observe(document.body, { attributes: true });

host.listen((message) => {
  if (message.type === 'results') show(message.results);
  if (message.type === 'error')
    page.replaceChildren(html('p', { role: 'alert', class: 'false' }, message.message));
});

/** Shows after each line the cycles that it has lost. */
import {
  ConfigurationTarget,
  type DecorationOptions,
  type Disposable,
  OverviewRulerLane,
  type TextEditor,
  ThemeColor,
  commands,
  window,
  workspace,
} from 'vscode';
import type { LineHeat } from '../../adapter/protocol';
import { sourceOf } from '../session/sources';
import type { Stops } from '../session/stops';

/** Height tells the heat, so that it needs no eye for colour. */
const BARS = '▁▂▃▄▅▆▇█';
/** Cooler lines stay off the scroll bar. */
const HOT = 0.25;

const settings = (): ReturnType<typeof workspace.getConfiguration> => workspace.getConfiguration('misspec');
const isOn = (): boolean => settings().get('heat', true);

export function registerHeat(stops: Stops): Disposable[] {
  const color = new ThemeColor('misspec.heatForeground');
  const after = { margin: '0 0 0 3ch', color };
  const warm = window.createTextEditorDecorationType({
    after: { ...after, color: new ThemeColor('descriptionForeground') },
  });
  const hot = window.createTextEditorDecorationType({
    after,
    overviewRulerColor: color,
    overviewRulerLane: OverviewRulerLane.Left,
  });

  async function decorate(editor: TextEditor): Promise<void> {
    const { document } = editor;
    const stop = isOn() ? stops.current : undefined;
    const reply = await stop?.ask('misspec/heat', { source: sourceOf(document.uri) });
    if (stop !== (isOn() ? stops.current : undefined)) return;
    const lines = (reply?.lines ?? []).filter(({ line }) => line <= document.lineCount);
    const mark = ({ line, heat, text }: LineHeat): DecorationOptions => {
      const { range } = document.lineAt(line - 1);
      const bar = BARS[Math.min(Math.floor(heat * BARS.length), BARS.length - 1)];
      return { range: range.with(range.end), renderOptions: { after: { contentText: `${bar} ${text}` } } };
    };
    editor.setDecorations(hot, lines.filter(({ heat }) => heat >= HOT).map(mark));
    editor.setDecorations(warm, lines.filter(({ heat }) => heat < HOT).map(mark));
  }

  const update = (): Promise<unknown> => Promise.all(window.visibleTextEditors.map(decorate));

  return [
    stops.onDidChange(update),
    window.onDidChangeVisibleTextEditors(update),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('misspec.heat') && update()),
    commands.registerCommand('misspec.toggleHeat', () => {
      const isLocal = settings().inspect('heat')?.workspaceValue !== undefined;
      return settings().update(
        'heat',
        !isOn(),
        isLocal ? ConfigurationTarget.Workspace : ConfigurationTarget.Global,
      );
    }),
    warm,
    hot,
  ];
}

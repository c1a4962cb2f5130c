/** Shows each in-flight line's stage after it, and marks the line that caused the stop. */
import {
  type DecorationOptions,
  type Disposable,
  OverviewRulerLane,
  type TextEditor,
  ThemeColor,
  window,
} from 'vscode';
import type { LineAnnotation } from '../../adapter/protocol';
import { uriOf } from '../session/sources';
import type { Stops } from '../session/stops';

export function registerAnnotations(stops: Stops): Disposable[] {
  const causeColor = new ThemeColor('editorWarning.foreground');
  const stageStyle = window.createTextEditorDecorationType({
    after: { margin: '0 0 0 3ch', fontStyle: 'italic', color: new ThemeColor('editorCodeLens.foreground') },
  });
  const causeStyle = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new ThemeColor('misspec.causeBackground'),
    overviewRulerColor: causeColor,
    overviewRulerLane: OverviewRulerLane.Full,
    after: { margin: '0 0 0 3ch', color: causeColor },
  });
  let annotations: LineAnnotation[] = [];

  function decorate(editor: TextEditor): void {
    const { document } = editor;
    const here = annotations.filter(
      ({ source, line }) =>
        line <= document.lineCount && uriOf(source).toString() === document.uri.toString(),
    );
    const after = (line: number, contentText: string): DecorationOptions => {
      const { range } = document.lineAt(line - 1);
      return { range: range.with(range.end), renderOptions: { after: { contentText } } };
    };
    editor.setDecorations(
      stageStyle,
      here.filter(({ cause }) => !cause).map(({ line, text }) => after(line, text)),
    );
    editor.setDecorations(
      causeStyle,
      here
        .filter(({ cause }) => cause)
        .map(({ line, text, cause }) => after(line, [`◀ ${cause}`, text].filter(Boolean).join(' · '))),
    );
  }

  async function update(): Promise<void> {
    const stop = stops.current;
    const reply = await stop?.ask('misspec/annotations', {});
    if (stop !== stops.current) return;
    annotations = reply?.annotations ?? [];
    window.visibleTextEditors.forEach(decorate);
  }

  return [
    stops.onDidChange(update),
    window.onDidChangeVisibleTextEditors((editors) => editors.forEach(decorate)),
    stageStyle,
    causeStyle,
  ];
}

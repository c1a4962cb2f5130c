/** The read-only editor of Kanata and O3PipeView logs. */
import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import {
  type Disposable,
  RelativePattern,
  Uri,
  type WebviewPanel,
  commands,
  window,
  workspace,
} from 'vscode';
import type { Overview } from '../../formats/timeline/model';
import type { Answer } from '../../webview/messages';
import { activeResource } from '../launch/active-trace';
import type { LogAnswer, LogQuestion } from '../reader/messages';
import { Reader } from '../reader/reader';
import { TimelineView } from './timeline-view';

const LOG_EDITOR = 'misspec.log';
/** A simulator writes its log bit by bit, so it is read again only after so long a quiet. */
const QUIET_MILLISECONDS = 1000;

function showLog(uri: Uri, panel: WebviewPanel, extension: Uri): void {
  let reader: Reader<LogQuestion, LogAnswer> | undefined;
  let isReady = false;
  const view = new TimelineView(panel, extension, {
    answer: async (question) => (isReady ? ((await reader!.ask(question)) as Answer) : undefined),
  });
  if (uri.scheme !== 'file')
    return view.showStatus({ state: 'failed', text: 'Misspec reads only logs that are files on disk.' });

  function showProgress(share: number | null): void {
    const percent = share === null ? '' : ` ${Math.floor(share * 100)}%`;
    view.showStatus({ state: 'busy', text: `Reading ${basename(uri.fsPath)}…${percent}` });
  }

  async function read(): Promise<void> {
    reader?.close();
    isReady = false;
    showProgress(null);
    const own = (reader = new Reader('log-reader.js', uri.fsPath, showProgress));
    try {
      const overview = (await own.ask({ overview: true })) as Overview;
      if (own !== reader) return;
      isReady = true;
      view.showScene({ run: randomUUID(), overview });
    } catch (error) {
      own.close();
      if (own === reader) view.showStatus({ state: 'failed', text: (error as Error).message });
    }
  }

  let timer: NodeJS.Timeout | undefined;
  const watcher = workspace.createFileSystemWatcher(new RelativePattern(Uri.joinPath(uri, '..'), '*'));
  for (const event of [watcher.onDidChange, watcher.onDidCreate])
    event(({ fsPath }) => {
      if (fsPath !== uri.fsPath) return;
      clearTimeout(timer);
      timer = setTimeout(() => void read(), QUIET_MILLISECONDS);
    });
  panel.onDidDispose(() => {
    clearTimeout(timer);
    watcher.dispose();
    reader?.close();
  });
  void read();
}

async function openLog(given: Uri | undefined): Promise<void> {
  const picker = { title: 'Open a Kanata or O3PipeView Log', defaultUri: activeResource() };
  const resource = given ?? (await window.showOpenDialog(picker))?.[0];
  if (resource) await commands.executeCommand('vscode.openWith', resource, LOG_EDITOR);
}

export const registerLogEditor = (extension: Uri): Disposable[] => [
  window.registerCustomEditorProvider(
    LOG_EDITOR,
    {
      openCustomDocument: (uri) => ({ uri, dispose() {} }),
      resolveCustomEditor: ({ uri }, panel) => showLog(uri, panel, extension),
    },
    { supportsMultipleEditorsPerDocument: true, webviewOptions: { retainContextWhenHidden: true } },
  ),
  commands.registerCommand('misspec.openTimeline', openLog),
  // The Explorer's menu has an "Open Timeline" of VS Code's own.
  commands.registerCommand('misspec.openAsTimeline', openLog),
];

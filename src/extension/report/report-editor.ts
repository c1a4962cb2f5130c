/** The read-only editor of reports. It shows a file's data with the extension's own page, and never runs the file. */
import { randomUUID } from 'node:crypto';
import { basename, dirname } from 'node:path';
import {
  type Disposable,
  RelativePattern,
  TabInputCustom,
  Uri,
  type Webview,
  type WebviewPanel,
  commands,
  debug,
  window,
  workspace,
} from 'vscode';
import type { Results } from '../../study/results';
import { describeSystemError } from '../../trace/system-error';
import { InputError } from '../../trace/input-error';
import type { FromReport, RunName, ToReport } from '../../webview/report/messages';
import { activeResource } from '../launch/active-trace';
import { debounced } from '../machine/debounced';
import { notifyOfError } from '../notifications';
import { launchOfRun } from './run-launch';

const REPORT_EDITOR = 'misspec.report';
const REPORT_NAME = /(^|\/)(report\.html|results\.json)$/;

function shellOf(webview: Webview, extension: Uri): string {
  const address = (path: string): string => webview.asWebviewUri(Uri.joinPath(extension, path)).toString();
  const nonce = randomUUID().replaceAll('-', '');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<link rel="stylesheet" href="${address('media/report.css')}">
</head>
<body><script nonce="${nonce}" src="${address('dist/report.js')}"></script></body>
</html>`;
}

async function contentOf(uri: Uri): Promise<ToReport> {
  const name = basename(uri.path);
  try {
    const { readReport } = await import('../../study/reports/read');
    return { type: 'results', results: readReport(await workspace.fs.readFile(uri), name) };
  } catch (error) {
    if (error instanceof InputError) return { type: 'error', message: error.message };
    const isGone = (error as { code?: string }).code === 'FileNotFound';
    return { type: 'error', message: `${name}: ${isGone ? 'the file is gone' : describeSystemError(error)}` };
  }
}

async function exportChart(report: Uri, name: string, svg: string): Promise<void> {
  const target = await window.showSaveDialog({
    title: 'Export Chart',
    defaultUri: Uri.joinPath(report, '..', basename(name)),
    filters: { 'SVG image': ['svg'] },
  });
  if (target) await workspace.fs.writeFile(target, Buffer.from(svg));
}

async function debugRun(report: Uri, results: Results, run: RunName, inLockstep: boolean): Promise<void> {
  if (report.scheme !== 'file')
    throw new Error('Misspec debugs only the runs of a report that is a file on disk.');
  const launch = launchOfRun(dirname(report.fsPath), results, run, inLockstep);
  await debug.startDebugging(workspace.getWorkspaceFolder(report), launch);
}

function showReport(uri: Uri, panel: WebviewPanel, extension: Uri): void {
  const { webview } = panel;
  let results: Results | undefined;
  /** A reading that a later one overtakes, or that the editor does not outlive, is dropped. */
  let readings = 0;
  let isOpen = true;

  async function read(): Promise<void> {
    const turn = ++readings;
    const content = await contentOf(uri);
    if (turn !== readings || !isOpen) return;
    results = content.type === 'results' ? content.results : undefined;
    await webview.postMessage(content);
  }

  async function obey(message: FromReport): Promise<void> {
    if (message.type === 'loaded') await read();
    if (message.type === 'export') await exportChart(uri, message.name, message.svg);
    if (message.type === 'debug' && results) await debugRun(uri, results, message.run, message.inLockstep);
  }

  const readSoon = debounced(read);
  const watcher = workspace.createFileSystemWatcher(new RelativePattern(Uri.joinPath(uri, '..'), '*'));
  for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
    event(({ path }) => path === uri.path && readSoon());
  panel.onDidDispose(() => {
    isOpen = false;
    watcher.dispose();
  });
  webview.options = {
    enableScripts: true,
    localResourceRoots: ['media', 'dist'].map((folder) => Uri.joinPath(extension, folder)),
  };
  webview.onDidReceiveMessage((message: FromReport) =>
    obey(message).catch((error: Error) => notifyOfError(error.message)),
  );
  webview.html = shellOf(webview, extension);
}

async function openReport(given: Uri | undefined): Promise<void> {
  const active = activeResource();
  const isShown = window.tabGroups.activeTabGroup.activeTab?.input instanceof TabInputCustom;
  const picker = {
    title: 'Open a report.html or a results.json',
    defaultUri: active,
    filters: { Report: ['html', 'json'] },
  };
  const resource =
    given ??
    (active && !isShown && REPORT_NAME.test(active.path)
      ? active
      : (await window.showOpenDialog(picker))?.[0]);
  if (resource) await commands.executeCommand('vscode.openWith', resource, REPORT_EDITOR);
}

export const registerReportEditor = (extension: Uri): Disposable[] => [
  window.registerCustomEditorProvider(
    REPORT_EDITOR,
    {
      openCustomDocument: (uri) => ({ uri, dispose() {} }),
      resolveCustomEditor: ({ uri }, panel) => showReport(uri, panel, extension),
    },
    {
      supportsMultipleEditorsPerDocument: true,
      webviewOptions: { retainContextWhenHidden: true, enableFindWidget: true },
    },
  ),
  commands.registerCommand('misspec.openReport', openReport),
];

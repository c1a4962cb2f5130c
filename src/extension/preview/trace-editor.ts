/** The read-only editor of binary and very large traces. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { type Disposable, Uri, type WebviewPanel, commands, window } from 'vscode';
import { activeResource } from '../launch/active-trace';
import { TRACE_EDITOR } from '../names';
import type { PageDocuments } from '../pages/page-documents';
import type { TraceReaders } from '../reader/trace-readers';
import { LargeTexts } from './large-text';
import { type Content, contentHtml, pageHtml } from './preview-html';

export function registerTraceEditor(
  extension: Uri,
  readers: TraceReaders,
  pages: PageDocuments,
): Disposable[] {
  const media = Uri.joinPath(extension, 'media');
  const largeTexts = new LargeTexts();

  async function contentOf({ scheme, fsPath }: Uri): Promise<Content> {
    if (scheme !== 'file') return { error: 'Misspec reads only traces that are files on disk.' };
    try {
      return { ...(await readers.read(fsPath, 0)), bytes: (await stat(fsPath)).size };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  function resolveCustomEditor({ uri }: { uri: Uri }, { webview }: WebviewPanel): void {
    const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(media, name)).toString();
    const assets = { style: asset('preview.css'), script: asset('preview.js'), origin: webview.cspSource };
    const name = basename(uri.fsPath);
    const content = contentOf(uri);
    webview.options = { enableScripts: true, localResourceRoots: [media] };
    webview.html = pageHtml(name, assets);
    webview.onDidReceiveMessage(async (action: unknown) => {
      if (action === 'ready') await webview.postMessage(contentHtml(name, await content));
      if (action === 'debug') await commands.executeCommand('misspec.debug', uri);
      if (action === 'browse') await pages.show({ trace: uri, page: 0 });
      if (action === 'text') await largeTexts.openAsText(uri);
    });
  }

  return [
    largeTexts,
    window.registerCustomEditorProvider(
      TRACE_EDITOR,
      { openCustomDocument: (uri) => ({ uri, dispose() {} }), resolveCustomEditor },
      { supportsMultipleEditorsPerDocument: true },
    ),
    commands.registerCommand('misspec.openTrace', (resource = activeResource()) =>
      commands.executeCommand('vscode.openWith', resource, TRACE_EDITOR),
    ),
  ];
}

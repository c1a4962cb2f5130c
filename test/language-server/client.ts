import { spawn } from 'node:child_process';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BUNDLE } from '../cli/process';

export const uri = 'untitled:Untitled-1';
export const range = (line, start, end) => ({
  start: { line, character: start },
  end: { line, character: end },
});

/** A client of a server in a process of its own. */
async function start(initializationOptions, onEnd) {
  const server = spawn(process.execPath, [BUNDLE, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const client = createProtocolConnection(server.stdout, server.stdin);
  onEnd(() => {
    client.dispose();
    server.kill();
  });
  const messages = [];
  const published = [];
  const waiting = new Map();
  client.onNotification('window/showMessage', ({ message }) => messages.push(message));
  client.onNotification('textDocument/publishDiagnostics', (params) => {
    published.push(params);
    waiting.get(params.uri)?.(params.diagnostics);
  });
  client.listen();
  const { capabilities } = await client.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    initializationOptions,
  });

  let document = TextDocument.create(uri, 'mtrace', 0, '');
  const diagnosticsAfter = (event, params) =>
    new Promise((resolve) => {
      waiting.set(params.textDocument.uri, resolve);
      client.sendNotification(`textDocument/${event}`, params);
    });
  /** The text takes the place of the one before. */
  function open(text) {
    document = TextDocument.create(uri, 'mtrace', document.version + 1, text);
    const { version } = document;
    return version === 1
      ? diagnosticsAfter('didOpen', { textDocument: { uri, languageId: 'mtrace', version, text } })
      : diagnosticsAfter('didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
  }
  const ask = (request, params = {}) =>
    client.sendRequest(`textDocument/${request}`, { textDocument: { uri }, ...params });
  /** Asks at the `¦` in the text. */
  function askAt(request, marked, params = {}) {
    open(marked.replace('¦', ''));
    return ask(request, { position: document.positionAt(marked.indexOf('¦')), ...params });
  }
  const edited = (edits) => TextDocument.applyEdits(document, edits);
  return { server, client, capabilities, messages, published, diagnosticsAfter, open, ask, askAt, edited };
}

export const connect = (initializationOptions = undefined) => start(initializationOptions, onTestFinished);

/** One server for all the tests of a file. */
export function useServer() {
  const editor = {} as Awaited<ReturnType<typeof start>>;
  let end;
  beforeAll(async () => void Object.assign(editor, await start(undefined, (action) => (end = action))));
  afterAll(() => end());
  return editor;
}

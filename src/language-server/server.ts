import { TextDocumentSyncKind, createConnection } from 'vscode-languageserver/node';
import { checkDirectives } from '../machine/check-directives';
import { serveDiagnostics } from './diagnostics';

/** Serves on standard input and output. The process ends when the client says so, or closes the input. */
export function startLanguageServer(): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize(() => ({
    capabilities: { textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental } },
    serverInfo: { name: 'misspec' },
  }));
  serveDiagnostics(connection, checkDirectives);
  connection.listen();
}

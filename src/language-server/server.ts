import { Console } from 'node:console';
import {
  type CancellationToken,
  CodeActionKind,
  type CodeLens,
  type Connection,
  MessageType,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
} from 'vscode-languageserver/node';
import { withoutLinks } from '../adapter/protocol';
import { TRIGGER_CHARACTERS, completionsAt } from './completion';
import { serveDiagnostics } from './diagnostics';
import { TraceDocument, rangeOf } from './document';
import { formattingOf } from './formatting';
import { hoverAt } from './hover';
import { Machines } from './machines';
import { foldsOf, outlineOf } from './outline';
import { quickFixesFor } from './quick-fixes';
import { mentionsOf, referentAt } from './references';
import { rename, renameable } from './rename';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: TRIGGER_CHARACTERS },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  codeLensProvider: { resolveProvider: false },
};

const lensesOf = ({ uri }: TraceDocument): CodeLens[] =>
  Object.entries({ Run: 'misspec.run', Debug: 'misspec.debug' }).map(([title, command]) => ({
    range: rangeOf({ line: 0, start: 0, end: 0 }),
    command: { title, command, arguments: [uri] },
  }));

function serveRequests(
  connection: Connection,
  documents: TextDocuments<TraceDocument>,
  machines: Machines,
): void {
  /** A document that is not open has no answers. */
  const answer =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      respond: (document: TraceDocument, params: Params, request: CancellationToken) => Result,
    ) =>
    (params: Params, request: CancellationToken): Result | null => {
      const document = documents.get(params.textDocument.uri);
      return document ? respond(document, params, request) : null;
    };

  connection.onCompletion(answer((document, params) => completionsAt(document, machines, params)));
  connection.onHover(answer((document, { position }) => hoverAt(document, machines, position)));
  connection.onDefinition(
    answer(async (document, { position }) => {
      const referent = await referentAt(document, machines, position);
      return referent ? { uri: document.uri, range: rangeOf(referent.definition) } : null;
    }),
  );
  connection.onReferences(
    answer(async (document, { position, context }, request) => {
      const referent = await referentAt(document, machines, position);
      return (referent ? await mentionsOf(referent, request) : [])
        .filter(({ isDefinition }) => context.includeDeclaration || !isDefinition)
        .map((mention) => ({ uri: document.uri, range: rangeOf(mention) }));
    }),
  );
  connection.onPrepareRename(
    answer(async (document, { position }) => {
      const { site } = renameable(await referentAt(document, machines, position));
      return { range: rangeOf(site.spot), placeholder: site.word };
    }),
  );
  connection.onRenameRequest(
    answer(async (document, { position, newName }, request) =>
      rename(renameable(await referentAt(document, machines, position)), newName, request),
    ),
  );
  connection.onDocumentSymbol(answer(outlineOf));
  connection.onFoldingRanges(answer(foldsOf));
  connection.onDocumentFormatting(answer((document, _params, request) => formattingOf(document, request)));
  connection.onDocumentRangeFormatting(
    answer((document, { range }, request) => formattingOf(document, request, range)),
  );
  connection.onCodeAction(
    answer((document, { context }) => context.diagnostics.flatMap((one) => quickFixesFor(document, one))),
  );
  connection.onCodeLens(answer(lensesOf));
}

/** Serves on standard input and output. The process ends when the client says so, or closes the input. */
export function startLanguageServer(): void {
  // What a plugin logs must not land among the protocol's messages.
  globalThis.console = new Console(process.stderr);
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments<TraceDocument>({
    create: (uri, _language, version, content) => new TraceDocument(uri, version, content),
    update: (document, changes, version) => document.update(changes, version),
  });
  const machines = new Machines();
  connection.onInitialize(({ initializationOptions }) => {
    const { plugins } = (initializationOptions ?? {}) as { plugins?: unknown };
    for (const fault of machines.offer([plugins].flat().filter((file) => typeof file === 'string'))) {
      const message = `A plugin could not be loaded. ${withoutLinks(fault)}`;
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
    }
    return { capabilities: CAPABILITIES, serverInfo: { name: 'misspec' } };
  });
  serveDiagnostics(connection, documents, machines);
  serveRequests(connection, documents, machines);
  documents.listen(connection);
  connection.listen();
}

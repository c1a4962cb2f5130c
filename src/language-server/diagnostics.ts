import {
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnose } from '../language/diagnose';
import type { InputError } from '../trace/input-error';
import type { Expectation, Preamble } from '../trace/trace';

/** Finds what is wrong with directives that are well formed, such as an unknown mechanism. */
export type DirectiveCheck = (preamble: Preamble, expectations: Expectation[]) => InputError[];

/** A file that is no trace at all has an error on every line. */
const MAXIMUM_DIAGNOSTICS = 200;
/** A check reads the whole text, so a burst of typing gets only one. */
const QUIET_MILLISECONDS = 150;
/** The protocol clips a character offset to the length of its line. */
const END_OF_LINE = 2 ** 31 - 1;

/** Keeps the client told of the errors in its open documents. */
export function serveDiagnostics(connection: Connection, checkDirectives: DirectiveCheck): void {
  const documents = new TextDocuments(TextDocument);
  const timers = new Map<string, NodeJS.Timeout>();

  function publish(document: TextDocument): void {
    const { uri, version } = document;
    try {
      const { errors, preamble, expectations } = diagnose(document.getText(), uri, MAXIMUM_DIAGNOSTICS);
      const diagnostics = [...errors, ...checkDirectives(preamble, expectations)]
        .slice(0, MAXIMUM_DIAGNOSTICS)
        .map((error) => toDiagnostic(error, document));
      void connection.sendDiagnostics({ uri, version, diagnostics });
    } catch (error) {
      // A fault of ours on one document must not end the service for the others.
      connection.console.error(
        `Could not check ${uri}: ${error instanceof Error ? error.stack : String(error)}`,
      );
    }
  }

  documents.onDidChangeContent(({ document }) => {
    clearTimeout(timers.get(document.uri));
    timers.set(document.uri, setTimeout(publish, QUIET_MILLISECONDS, document));
  });
  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    timers.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  documents.listen(connection);
}

function toDiagnostic({ reason, place }: InputError, document: TextDocument): Diagnostic {
  const line = (place?.line ?? 1) - 1;
  // Columns do not count a byte-order mark, but a client that sends one does.
  const shift = line === 0 && document.getText().startsWith('\ufeff') ? 0 : -1;
  return {
    severity: DiagnosticSeverity.Error,
    source: 'misspec',
    message: reason,
    range: {
      start: { line, character: (place?.column ?? 1) + shift },
      end: { line, character: place?.endColumn === undefined ? END_OF_LINE : place.endColumn + shift },
    },
  };
}

import {
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  ResponseError,
  type TextDocuments,
} from 'vscode-languageserver/node';
import { diagnoseInSteps } from '../language/diagnose';
import type { InputError } from '../trace/input-error';
import { type TraceDocument, rangeOf } from './document';
import type { Machines } from './machines';

/** A file that is no trace at all has an error on every line. */
const MAXIMUM_DIAGNOSTICS = 200;
/** A check reads the whole text, so a burst of typing gets only one. */
const QUIET_MILLISECONDS = 150;

/** Keeps the client told of the errors in its open documents. */
export function serveDiagnostics(
  connection: Connection,
  documents: TextDocuments<TraceDocument>,
  machines: Machines,
): void {
  const timers = new Map<string, NodeJS.Timeout>();

  async function publish(document: TraceDocument): Promise<void> {
    const { uri, version } = document;
    try {
      const { errors, preamble, expectations, labels } = await document.work(
        diagnoseInSteps(document.lines(), uri, MAXIMUM_DIAGNOSTICS),
      );
      document.pcs = labels;
      const diagnostics = [...errors, ...machines.check(preamble, expectations)]
        .slice(0, MAXIMUM_DIAGNOSTICS)
        .map((error) => toDiagnostic(error, document));
      void connection.sendDiagnostics({ uri, version, diagnostics });
      // Completion and hover learn of far labels from this.
      await document.structure();
    } catch (error) {
      if (error instanceof ResponseError) return;
      // A fault of ours on one document must not end the service for the others.
      connection.console.error(
        `Could not check ${uri}: ${error instanceof Error ? error.stack : String(error)}`,
      );
    }
  }

  documents.onDidChangeContent(({ document }) => {
    clearTimeout(timers.get(document.uri));
    timers.set(
      document.uri,
      setTimeout(() => void publish(document), QUIET_MILLISECONDS),
    );
  });
  documents.onDidClose(({ document }) => {
    document.abandonWork();
    clearTimeout(timers.get(document.uri));
    timers.delete(document.uri);
    void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });
}

/** An error from elsewhere, such as a plugin's code, stands on the first line and names its own place. */
function toDiagnostic({ reason, message, place }: InputError, document: TraceDocument): Diagnostic {
  const own = place?.file === document.uri ? place : undefined;
  const line = (own?.line ?? 1) - 1;
  const end = own?.endColumn === undefined ? document.line(line).length : own.endColumn - 1;
  return {
    severity: DiagnosticSeverity.Error,
    source: 'misspec',
    message: own ? reason : message,
    range: rangeOf({ line, start: (own?.column ?? 1) - 1, end }),
  };
}

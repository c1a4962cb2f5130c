import type { CancellationToken, Range, TextEdit } from 'vscode-languageserver/node';
import { layOut } from '../language/layout';
import { type TraceDocument, rangeOf } from './document';

function* writtenLines(document: TraceDocument): Generator<string> {
  for (let line = 0; line < document.lineCount; line++) yield document.writtenLine(line);
}

/** An edit stays within its line, so line ends and breakpoints stay as they are. So does a byte-order mark. */
function* findEdits(document: TraceDocument, first: number, last: number): Generator<void, TextEdit[]> {
  const edits: TextEdit[] = [];
  for (const entry of layOut(writtenLines(document), first, last)) {
    yield;
    if (!entry) continue;
    const [line, newText] = entry;
    const written = document.writtenLine(line);
    const start = line === 0 && written.startsWith('\ufeff') ? 1 : 0;
    if (written.slice(start) !== newText)
      edits.push({ range: rangeOf({ line, start, end: written.length }), newText });
  }
  return edits;
}

export function formattingOf(
  document: TraceDocument,
  request: CancellationToken,
  range?: Range,
): Promise<TextEdit[]> {
  if (!range) return document.work(findEdits(document, 0, Infinity), request);
  const { start, end } = range;
  // A selection of whole lines ends at the start of the next.
  const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  return document.work(findEdits(document, start.line, last), request);
}

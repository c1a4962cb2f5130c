import {
  type DocumentSymbol,
  type FoldingRange,
  FoldingRangeKind,
  SymbolKind,
} from 'vscode-languageserver/node';
import { withoutIcons } from '../adapter/protocol';
import type { Part } from '../language/structure';
import { type TraceDocument, rangeOf } from './document';

/** VS Code folds no more regions than this, and a longer outline is of no use. */
const MOST_ENTRIES = 5000;
/** Deeper blocks are errors, and a text may have any number of them. */
const DEEPEST = 32;
const LONGEST_TITLE = 80;
const KINDS = { label: SymbolKind.Function, block: SymbolKind.Namespace, directive: SymbolKind.Property };

const shortened = (text: string): string =>
  withoutIcons(
    text
      .slice(0, LONGEST_TITLE * 4)
      .replace(/\s+/g, ' ')
      .trim()
      .slice(0, LONGEST_TITLE),
  );

export async function outlineOf(document: TraceDocument): Promise<DocumentSymbol[]> {
  const { parts } = await document.structure();
  let room = MOST_ENTRIES;

  function symbolsFor(part: Part, depth: number): DocumentSymbol[] {
    if (room-- <= 0 || depth > DEEPEST) return [];
    const { kind, title, line, end, close } = part;
    const selectionRange = rangeOf(part);
    const lastLine = kind === 'block' ? document.lineCount - 1 : line;
    const last =
      close ?? (kind === 'directive' ? part : { line: lastLine, end: document.line(lastLine).length });
    const instruction =
      kind === 'label'
        ? document
            .line(line)
            .slice(end + 1)
            .split('#')[0]
        : '';
    return [
      {
        name: shortened(title),
        detail: shortened(instruction),
        kind: KINDS[kind],
        selectionRange,
        range: { start: selectionRange.start, end: { line: last.line, character: last.end } },
        children: part.parts.slice(0, MOST_ENTRIES).flatMap((inner) => symbolsFor(inner, depth + 1)),
      },
    ];
  }
  return parts.slice(0, MOST_ENTRIES).flatMap((part) => symbolsFor(part, 0));
}

/** A folded block leaves its "}" in sight. */
export async function foldsOf(document: TraceDocument): Promise<FoldingRange[]> {
  const { blocks, comments } = await document.structure();
  const folds: FoldingRange[] = [
    ...blocks
      .filter(({ line, close }) => close && close.line > line + 1)
      .slice(0, MOST_ENTRIES)
      .map(({ line, close }) => ({ startLine: line, endLine: close!.line - 1 })),
    ...comments
      .slice(0, MOST_ENTRIES)
      .map(({ first, last }) => ({ startLine: first, endLine: last, kind: FoldingRangeKind.Comment })),
  ];
  return folds.sort((a, b) => a.startLine - b.startLine).slice(0, MOST_ENTRIES);
}

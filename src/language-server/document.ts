import {
  type CancellationToken,
  LSPErrorCodes,
  type Range,
  ResponseError,
  type TextDocumentContentChangeEvent,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type Spot, Structure } from '../language/structure';
import { withPlainSpaces } from '../language/text-lines';
import { inSlices } from './slices';

/** How many lines on each side of the cursor are read for an answer that cannot wait. */
export const REACH = 2000;

export const rangeOf = ({ line, start, end }: Spot): Range => ({
  start: { line, character: start },
  end: { line, character: end },
});

/** An open file, and what is known of it. */
export class TraceDocument {
  /** The PC of each label, from when the text has been checked until it changes. */
  pcs: ReadonlyMap<string, bigint> | undefined;

  private readonly text: TextDocument;
  /** Counts the changes, and the closing. */
  private edition = 0;
  private indexing: Promise<Structure> | undefined;
  private indexed: { structure: Structure; edition: number } | undefined;

  constructor(uri: string, version: number, content: string) {
    this.text = TextDocument.create(uri, 'mtrace', version, content);
  }

  get uri(): string {
    return this.text.uri;
  }

  get version(): number {
    return this.text.version;
  }

  get lineCount(): number {
    return this.text.lineCount;
  }

  get lineEnd(): string {
    return this.text.getEOLCharacters(0) || '\n';
  }

  update(changes: TextDocumentContentChangeEvent[], version: number): this {
    TextDocument.update(this.text, changes, version);
    this.abandonWork();
    return this;
  }

  abandonWork(): void {
    this.edition++;
    this.indexing = this.pcs = undefined;
  }

  writtenLine(line: number): string {
    return this.text.getText(this.text.getLineRange(line));
  }

  /** As the parser wants it. A byte-order mark is a space here, so that the columns are the client's. */
  line(line: number): string {
    return withPlainSpaces(this.writtenLine(line));
  }

  *lines(): Generator<string> {
    for (let line = 0; line < this.lineCount; line++) yield this.line(line);
  }

  /** Rejects with the protocol's error if the text changes, or the client cancels, before the work is done. */
  work<Result>(steps: Generator<unknown, Result>, request?: CancellationToken): Promise<Result> {
    const { edition } = this;
    return inSlices(steps, () => {
      if (this.edition !== edition)
        throw new ResponseError(LSPErrorCodes.ContentModified, 'The text changed.');
      if (request?.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled.');
    });
  }

  /** Of the whole text as it is now. */
  structure(): Promise<Structure> {
    return (this.indexing ??= this.work(this.index()));
  }

  /** Without waiting: the lines around `line` as they are now, and then the whole text as it was last indexed. */
  structuresAround(line: number): Structure[] {
    const { indexed } = this;
    if (indexed?.edition === this.edition) return [indexed.structure];
    const near = new Structure();
    const [first, end] = [Math.max(0, line - REACH), Math.min(this.lineCount, line + REACH)];
    for (let at = first; at < end; at++) near.add(this.line(at), at);
    return indexed && end - first < this.lineCount ? [near, indexed.structure] : [near];
  }

  private *index(): Generator<void, Structure> {
    const structure = new Structure();
    for (let line = 0; line < this.lineCount; line++) yield structure.add(this.line(line), line);
    this.indexed = { structure, edition: this.edition };
    return structure;
  }
}

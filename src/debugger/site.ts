import { basename } from 'node:path';
import { PAGE_HEADER_LINES } from '../formats/pages';
import { Word } from '../trace/record';
import { ChunkSize, type Trace, chunkOf, positionOf, rowOf } from '../trace/trace';

/** A line of the trace's own file or, where an editor cannot open that, of one of its generated pages. */
export interface Site {
  readonly page?: number;
  readonly line: number;
}

/** `line` is the record's own. Without it, the record is looked up. */
export function siteAt(trace: Trace, position: number, line?: number): Site {
  const row = rowOf(position);
  if (!trace.isPlainText) return { page: chunkOf(position), line: PAGE_HEADER_LINES + row + 1 };
  return { line: line ?? trace.chunk(chunkOf(position))!.words[row * Word.Count + Word.Line] };
}

/** The position that a line of a page shows; none for the header. */
export function positionOnPage(page: number, line: number): number | undefined {
  const row = line - PAGE_HEADER_LINES - 1;
  return row >= 0 && row < ChunkSize.Records ? positionOf(page, row) : undefined;
}

const pageName = (page: number): string => `page-${page + 1}.mtrace`;

export const describeSite = (trace: Trace, { page, line }: Site): string =>
  page === undefined ? `${basename(trace.path)}:${line}` : `${pageName(page)}:${line}`;

export const isSameSite = (one: Site, other: Site): boolean =>
  one.page === other.page && one.line === other.line;

import type { TimelineRow } from '../../formats/timeline/model';
import type { RemoteSource } from '../messages';
import { TILE_ROWS } from './tiles';

export type Matcher = (row: TimelineRow) => boolean;
export type Query = { cycle: number } | { row: number } | { matches: Matcher };
export type Direction = 1 | -1;

/** A search reads more at a time as it goes on, up to this, which still lets the rows in sight get their turn. */
const MOST_ROWS = 8 * TILE_ROWS;

const folded = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ');

/** `@120` is a cycle and `#40` a row. `0x1008` is that number in a label, however padded. The rest is plain text. */
export function parseQuery(input: string): Query | undefined {
  const text = folded(input.trim());
  if (!text) return undefined;
  const jump = /^(@|cycle |#|row ) ?(\d[\d,_]*)$/.exec(text);
  if (jump) {
    const number = Number(jump[2].replace(/\D/g, ''));
    return /@|cycle/.test(jump[1]) ? { cycle: number } : { row: number };
  }
  const digits = /^0x0*([\da-f]+)$/.exec(text)?.[1];
  if (digits) {
    // Logs often start a label with a PC that has no prefix.
    const number = new RegExp(`(^\\s*|\\b0x)0*${digits}\\b`, 'i');
    return { matches: ({ label }) => number.test(label) };
  }
  return {
    matches: ({ label, where = '', details = [], events, fate, wrongPath }) =>
      (text === 'wrong path' && wrongPath) ||
      text === fate ||
      [label, where, ...details, ...events.map(({ kind }) => kind)].some((part) =>
        folded(part).includes(text),
      ),
  };
}

export interface Search {
  readonly matches: Matcher;
  /** The first row to look at. */
  readonly from: number;
  readonly direction: Direction;
  readonly total: number;
  readonly read: RemoteSource['rows'];
  readonly isCancelled: () => boolean;
  readonly onProgress: (rowsSearched: number) => void;
}

export type Outcome = { row: TimelineRow; wrapped: boolean } | 'none' | 'cancelled' | 'refused';

/** Goes through the run once, and on from its other end. */
export async function search(task: Search): Promise<Outcome> {
  const { matches, from, direction, total, read, isCancelled, onProgress } = task;
  let size = TILE_ROWS;
  for (let searched = 0; searched < total; size = Math.min(2 * size, MOST_ROWS)) {
    const unwrapped = from + direction * searched;
    const next = (unwrapped + total) % total;
    const toEdge = direction > 0 ? Math.min(size - (next % size), total - next) : (next % size) + 1;
    const count = Math.min(toEdge, total - searched);
    const rows = await read(direction > 0 ? next : next - count + 1, count);
    if (isCancelled()) return 'cancelled';
    if (!rows) return 'refused';
    const row = direction > 0 ? rows.find(matches) : rows.findLast(matches);
    if (row) return { row, wrapped: next !== unwrapped };
    onProgress((searched += count));
  }
  return 'none';
}

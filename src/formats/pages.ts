/** Any trace as `.mtrace` text, a chunk to a page, for inputs that an editor cannot open. */
import { printMicroOp } from '../language/printer';
import { readMicroOp } from '../trace/micro-op';
import { Flag, Word } from '../trace/record';
import type { Chunk, Trace } from '../trace/trace';

/** A record's line, counted from 1, is this plus its row plus 1. */
export const PAGE_HEADER_LINES = 2;

/** One line a record, each with its line end. */
export function chunkText({ words, count }: Chunk): string {
  let text = '';
  for (let row = 0; row < count; row++) text += `${printMicroOp(readMicroOp(words, row * Word.Count))}\n`;
  return text;
}

export function instructionsIn({ words, count }: Chunk): number {
  let instructions = 0;
  for (let row = 0; row < count; row++)
    if ((words[row * Word.Count + Word.Header] & (Flag.Last | Flag.WrongPath)) === Flag.Last) instructions++;
  return instructions;
}

/** `page` is a chunk's index. The header counts pages and instructions from 1. Past the end there is no page. */
export function pageText(trace: Trace, page: number): string | undefined {
  const chunk = trace.chunk(page);
  if (!chunk) return undefined;
  const [number, first, last] = [
    page + 1,
    chunk.firstInstruction + 1,
    chunk.firstInstruction + instructionsIn(chunk),
  ].map((count) => count.toLocaleString('en-US'));
  // A page is for reading, and some formats know no instruction's length.
  const records = chunkText(chunk).replace(/ +length 0$/gm, '');
  return `# ${trace.format} trace, page ${number}: instructions ${first} to ${last}\n\n${records}`;
}

import { printPreamble } from '../language/printer';
import { InputError } from '../trace/input-error';
import { Flag, Word } from '../trace/record';
import type { Chunk, Expectation, Trace } from '../trace/trace';
import { isSameFile, writeWhole } from './output-file';
import { chunkText, instructionsIn } from './pages';

export interface WriteOptions {
  /** The most instructions to write. */
  max?: number;
  /** After each chunk: the instructions written so far, and the share of the input if that is known. */
  onProgress?: (instructions: number, share: number | undefined) => void;
}

export interface Written {
  instructions: number;
  /** False if `max` left some of the trace out. Its `expect` lines are then left out too. */
  isWhole: boolean;
}

/** Writes text that reads back as the same records, settings and expectations. It releases what it has written. */
export function writeMtrace(
  trace: Trace,
  outputPath: string,
  { max = Infinity, onProgress }: WriteOptions = {},
): Written {
  if (isSameFile(trace.path, outputPath))
    throw new InputError('this is the input; choose another name for the output', { file: outputPath });
  if (max < 1) throw new InputError('a trace needs at least one instruction', { file: outputPath });
  return writeWhole(outputPath, (write) => {
    const notes = [`Converted from ${trace.format}.`, ...trace.warnings].map((note) => `# ${note}\n`);
    write(`${notes.join('')}${printPreamble(trace.preamble)}\n`);
    let instructions = 0;
    for (let index = 0, chunk; (chunk = trace.chunk(index)); trace.release(++index)) {
      const kept = { ...chunk, count: rowsWithin(chunk, max) };
      write(chunkText(kept));
      instructions += instructionsIn(kept);
      onProgress?.(instructions, trace.progress());
      if (kept.count < chunk.count) return { instructions, isWhole: false };
    }
    write(trace.expectations.map(printExpectation).join(''));
    return { instructions, isWhole: true };
  });
}

/** Loops are written out, and a label can name only one line, so a line that needs one is kept as a comment. */
function printExpectation({ text, labels }: Expectation): string {
  const words = text.toLowerCase().match(/[\w\u0080-\uffff]+/g) ?? [];
  return words.some((word) => labels.has(word))
    ? `# Needs the labels of the original: expect ${text}\n`
    : `expect ${text}\n`;
}

/** How many rows come before the first instruction that is past `max`. */
function rowsWithin({ words, count, firstInstruction }: Chunk, max: number): number {
  let started = firstInstruction;
  for (let row = 0; row < count; row++)
    if (
      (words[row * Word.Count + Word.Header] & (Flag.First | Flag.WrongPath)) === Flag.First &&
      ++started > max
    )
      return row;
  return count;
}

/** The `use`, `set` and `expect` lines of a text trace, found without assembling it. */
import { type FileHandle, open, stat } from 'node:fs/promises';
import { parseLine } from '../../language/parser';
import { Scanner } from '../../language/scanner';
import { encodingOf, splitLines } from '../../language/text-lines';
import type { Assignment, Use } from '../../machine/request';
import { InputError, type Place } from '../../trace/input-error';

export interface Directives {
  use: Use[];
  set: Assignment[];
  /** A place has no line if it was found at the end of a file that is too long to count through. */
  expect: { text: string; place: Place }[];
}

/** In bytes. Of a longer file, only a stretch at each end is read. */
export const LONGEST_READ_WHOLE = 2 << 20;
const STRETCH = 128 << 10;

const none = (): Directives => ({ use: [], set: [], expect: [] });

const KEYWORD = /\b(?:use|set|expect)\b/i;
const EXPECT_LINE = /^(\s*expect(?![\w:])\s*)(.*?)\s*$/i;

export function directivesIn(text: string, file: string): Directives {
  const found = none();
  splitLines(text).forEach((line, index) => {
    if (!KEYWORD.test(line)) return;
    const scanner = new Scanner(line, file, index + 1);
    try {
      parseLine(scanner, (statement) => {
        if (statement.type === 'use') found.use.push(statement);
        else if (statement.type === 'set') found.set.push(statement);
        else if (statement.type === 'expect') found.expect.push(statement);
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A test with a mistake in it must fail, not vanish.
      const [, before, text] = EXPECT_LINE.exec(scanner.text) ?? [];
      if (before) found.expect.push({ text, place: { file, line: index + 1, column: before.length + 1 } });
    }
  });
  return found;
}

async function bytesAt(handle: FileHandle, position: number, length: number): Promise<Uint8Array> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function read(handle: FileHandle, file: string): Promise<Directives> {
  const { size } = await handle.stat();
  const isWhole = size <= LONGEST_READ_WHOLE;
  const start = await bytesAt(handle, 0, isWhole ? size : STRETCH);
  const decoder = new TextDecoder(encodingOf(start));
  const head = decoder.decode(start);
  // The strings of an executable may look like directives.
  if (head.includes('\0')) return none();
  if (isWhole) return directivesIn(head, file);
  // The line at each cut is only a part.
  const found = directivesIn(splitLines(head).slice(0, -1).join('\n'), file);
  const end = decoder.decode(await bytesAt(handle, size - STRETCH, STRETCH));
  for (const { text } of directivesIn(splitLines(end).slice(1).join('\n'), file).expect)
    found.expect.push({ text, place: { file } });
  return found;
}

/** A binary file has none, nor has one that cannot be read. A pipe is left to the run. */
export async function directivesOfFile(file: string): Promise<Directives> {
  try {
    if (!(await stat(file)).isFile()) return none();
    const handle = await open(file);
    return await read(handle, file).finally(() => handle.close());
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return none();
  }
}

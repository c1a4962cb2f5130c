import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { PAGE_HEADER_LINES, pageText } from '../../formats/pages';
import { nextInstructionLine } from '../../language/instruction-lines';
import { printOperation, registerName } from '../../language/printer';
import { encodingOf, splitLines } from '../../language/text-lines';
import { InputError } from '../../trace/input-error';
import { readMicroOp } from '../../trace/micro-op';
import { Flag, KIND_NAMES, Word } from '../../trace/record';
import { ChunkSize, LARGEST_TEXT_BYTES, type Trace, chunkOf, positionOf, rowOf } from '../../trace/trace';
import { hex, joinHalves } from '../../trace/words';
import { type Document, type Site, isSameSite } from '../site';
import type { Code, Location } from './code';

/** One spelling for each file, whatever links or drive-letter case lead to it. */
function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** Whether a document is the input at `path`, or one of its pages. */
export const isPartOf = (path: string, { file }: Document): boolean =>
  file === undefined || canonical(file) === canonical(path);

/** None for a file that is too large to look into. */
function linesOf(file: string): string[] | undefined {
  try {
    if (statSync(file).size > LARGEST_TEXT_BYTES) return undefined;
    const bytes = readFileSync(file);
    return splitLines(new TextDecoder(encodingOf(bytes)).decode(bytes));
  } catch {
    return [];
  }
}

const pageName = (page: number): string => `page-${page + 1}.mtrace`;

/** A trace is its own source: its file or, where an editor cannot open that, its pages. An origin is a position. */
export function traceCode(trace: Trace): Code {
  function siteAt(position: number, line: number): Site {
    return trace.isPlainText
      ? { line }
      : { page: chunkOf(position), line: PAGE_HEADER_LINES + rowOf(position) + 1 };
  }

  function locationOf(site: Site): Location {
    return {
      site,
      where: `${site.page === undefined ? basename(trace.path) : pageName(site.page)}:${site.line}`,
    };
  }

  function origin(position: number): ReturnType<Code['origin']> {
    const { words } = trace.chunk(chunkOf(position))!;
    const at = rowOf(position) * Word.Count;
    const { kind, pc } = readMicroOp(words, at);
    return { name: `${KIND_NAMES[kind]} ${hex(pc)}`, ...locationOf(siteAt(position, words[at + Word.Line])) };
  }

  function linesOfPage(page: number): Map<bigint, number[]> {
    const { words, count = 0 } = trace.chunk(page) ?? {};
    const lines = new Map<bigint, number[]>();
    for (let row = 0, at = 0; row < count; row++, at += Word.Count) {
      if ((words![at + Word.Header] & (Flag.First | Flag.WrongPath)) !== Flag.First) continue;
      const pc = joinHalves(words![at + Word.PcLow], words![at + Word.PcHigh]);
      if (!lines.get(pc)?.push(PAGE_HEADER_LINES + row + 1)) lines.set(pc, [PAGE_HEADER_LINES + row + 1]);
    }
    return lines;
  }

  return {
    words: { end: 'End of the trace', value: 'traced value', deadEnd: 'code that the trace has not shown' },
    warnings: [],
    locate: ({ position, line }) => locationOf(siteAt(position, line)),
    isOwn: () => true,
    origin,
    mnemonic: () => undefined,
    text: printOperation,
    registerName,
    instancesOf(site) {
      const own = isPartOf(trace.path, site) ? { page: site.page, line: site.line } : undefined;
      return ({ position, line }) => isSameSite(siteAt(position, line), own);
    },
    linesIn(document) {
      if (!isPartOf(trace.path, document) || trace.isPlainText !== (document.page === undefined))
        return () => [];
      if (document.page === undefined) return (instruction) => [origin(instruction.origin).site!.line];
      const lines = linesOfPage(document.page);
      return ({ pc }) => lines.get(pc) ?? [];
    },
    breakpointAt(site) {
      if (!isPartOf(trace.path, site)) throw new InputError('This is not the trace that is being debugged.');
      if (site.page !== undefined) {
        const row = Math.max(site.line - PAGE_HEADER_LINES - 1, 0);
        const position = row < ChunkSize.Records ? positionOf(site.page, row) : -1;
        return { line: PAGE_HEADER_LINES + row + 1, spot: { position } };
      }
      const text = linesOf(trace.path);
      const line = text ? nextInstructionLine(text, site.line) : site.line;
      if (line === undefined) throw new InputError('There is no instruction on or after this line.');
      return { line, spot: { line } };
    },
    functionEntries: () => [],
    functionNames: () => [],
    pageName,
    pageText: (page) => pageText(trace, page),
    close: () => trace.close(),
  };
}

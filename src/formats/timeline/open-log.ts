import { TextLines } from '../../language/text-lines';
import { type ByteStream, openBytes } from '../../trace/byte-stream';
import { InputError } from '../../trace/input-error';
import { describeForeignFile } from '../foreign-files';
import { KanataReader } from './kanata/reader';
import { type LogFormat, logFormatOf } from './log-format';
import type { LogReader } from './log-reader';
import type { Overview, TimelineRow, TimelineSource } from './model';
import { O3PipeViewReader } from './o3pipeview/reader';
import { PAGE_ROWS, pageOf } from './page-file';

export interface TimelineLog extends TimelineSource {
  readonly format: string;
  close(): void;
}

export interface LogOptions {
  /** After each block of the one pass: the share of the file, if it is known. Throwing here gives up the pass. */
  onProgress?: (share: number | undefined) => void;
}

const READERS: Record<LogFormat, new (file: string) => LogReader> = {
  Kanata: KanataReader,
  O3PipeView: O3PipeViewReader,
};

/** How much other output may come before a log's first line. */
const SEARCHED_BYTES = 64 << 20;
const CACHED_PAGES = 16;

/** Opens a Kanata or O3PipeView log, whatever its name and compression, and reads it once to index it. */
export async function openTimelineLog(path: string, { onProgress }: LogOptions = {}): Promise<TimelineLog> {
  const stream = await openBytes(path);
  try {
    return new IndexedLog(await index(path, stream, onProgress));
  } finally {
    await stream.close();
  }
}

async function index(
  file: string,
  stream: ByteStream,
  onProgress: LogOptions['onProgress'],
): Promise<LogReader> {
  const text = new TextLines(file);
  let reader: LogReader | undefined;
  let linesBefore = 0;
  let lineBefore = '';
  let head = Buffer.alloc(0);
  let bytes = 0;
  const refusal = (): InputError => new InputError(describeOtherFile(head), { file });

  const readerFor = (line: string): LogReader | undefined => {
    const format = logFormatOf(line);
    if (!format) {
      [linesBefore, lineBefore] = [linesBefore + 1, line];
      return undefined;
    }
    const started = new READERS[format](file);
    // The reader counts the lines before its log, and the last of them may name the writer.
    while (linesBefore-- > 0) started.read(linesBefore === 0 ? lineBefore : '');
    return started;
  };

  try {
    try {
      for await (const block of stream.blocks) {
        if (head.length < 1024) head = Buffer.concat([head, block]);
        for (const line of text.push(block)) (reader ??= readerFor(line))?.read(line);
        bytes += block.length;
        if (!reader && bytes > SEARCHED_BYTES) break;
        onProgress?.(stream.progress(bytes));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Only a line without end has a line number before the log has begun.
      if (!reader && error.place?.line !== undefined) throw refusal();
      // A simulator that was killed leaves its compressed output unfinished.
      if (!reader || !error.reason.startsWith('the file is truncated')) throw error;
      reader.warnings.push(`Only the start of the log is shown, since ${error.reason}.`);
    }
    const [rest] = text.end();
    if (!(reader ??= readerFor(rest))) throw refusal();
    reader.end(rest);
    return reader;
  } catch (error) {
    reader?.close();
    throw error;
  }
}

function describeOtherFile(bytes: Buffer): string {
  if (bytes.length === 0) return 'the file is empty';
  return (
    describeForeignFile({ bytes, isWhole: false }) ??
    'this is no pipeline log: it has neither a "Kanata" header nor "O3PipeView:" lines. To draw a trace or a program, debug it'
  );
}

class IndexedLog implements TimelineLog {
  readonly format: string;
  private readonly whole: Overview;
  /** In order of use, the latest last. */
  private readonly cache = new Map<number, TimelineRow[]>();
  private oldestUnfinished: number | undefined;

  constructor(private readonly reader: LogReader) {
    this.format = reader.format;
    this.whole = { samples: reader.samples(), warnings: reader.warnings };
  }

  overview(): Overview {
    return this.whole;
  }

  rows(first: number, count: number): TimelineRow[] {
    const rows: TimelineRow[] = [];
    for (let row = Math.max(0, first); row < Math.min(first + count, this.reader.rowCount); row++)
      rows.push(this.row(row));
    return rows;
  }

  rowAt(cycle: number): number {
    if (cycle > this.whole.samples.at(-1)!.cycle) return this.reader.rowCount - 1;
    const page = this.reader.firstPageEndingFrom(cycle);
    const ending = page < 0 ? undefined : this.page(page).find(({ endedAt = -Infinity }) => endedAt >= cycle);
    return Math.min(ending?.row ?? Infinity, (this.oldestUnfinished ??= this.findUnfinished()));
  }

  close(): void {
    this.reader.close();
  }

  /** A row that never ends although a younger one retires was lost by its simulator, and is not waited for. */
  private findUnfinished(): number {
    const last = this.reader.rowCount - 1;
    let row = this.reader.lastRetired + 1;
    while (row < last && this.row(row).fate !== 'in flight') row++;
    return Math.min(row, last);
  }

  private row(row: number): TimelineRow {
    return this.page(pageOf(row))[row % PAGE_ROWS];
  }

  private page(page: number): TimelineRow[] {
    const rows = this.cache.get(page) ?? this.reader.page(page);
    this.cache.delete(page);
    this.cache.set(page, rows);
    if (this.cache.size > CACHED_PAGES) this.cache.delete(this.cache.keys().next().value!);
    return rows;
  }
}

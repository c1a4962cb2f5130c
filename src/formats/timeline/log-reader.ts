import { InputError } from '../../trace/input-error';
import type { Sample, TimelineRow } from './model';
import { PageFile, pageOf } from './page-file';

/** As `line.split(separator)[index]`, which would take most of the time of a pass. */
export function fieldOf(line: string, separator: string, index: number): string | undefined {
  let start = 0;
  for (let skipped = 0; skipped < index; skipped++) {
    start = line.indexOf(separator, start) + 1;
    if (start === 0) return undefined;
  }
  const end = line.indexOf(separator, start);
  return end < 0 ? line.slice(start) : line.slice(start, end);
}

/** What the readers of pipeline logs share. One pass files each line under its page; rows are made only when asked for. */
export abstract class LogReader {
  abstract readonly format: string;
  readonly warnings: string[] = [];
  rowCount = 0;
  /** The youngest row that retired. */
  lastRetired = -1;

  protected readonly pages = new PageFile();
  protected lineNumber = 0;
  /** By page: when the last of its rows retired or was squashed, in the log's own unit of time. */
  private readonly endings: (number | undefined)[] = [];

  constructor(private readonly file: string) {}

  read(line: string): void {
    this.lineNumber++;
    this.take(line);
  }

  /** `rest` follows the last line end. If it does not parse, it was cut short. */
  end(rest: string): void {
    try {
      this.lineNumber++;
      this.takeRest(rest);
    } catch (error) {
      if (!(error instanceof InputError && error.place?.file === this.file)) throw error;
      this.warnings.push(
        `The log breaks off within line ${this.lineNumber.toLocaleString('en')}, which is left out.`,
      );
    }
    this.finish();
    if (this.rowCount === 0)
      throw new InputError(`this ${this.format} log holds no instructions`, { file: this.file });
  }

  /** The first page with a row that retired or was squashed in that cycle or later, or −1. */
  firstPageEndingFrom(cycle: number): number {
    return this.endings.findIndex((time) => time !== undefined && this.cycleAt(time) >= cycle);
  }

  close(): void {
    this.pages.close();
  }

  abstract samples(): Sample[];
  abstract page(page: number): TimelineRow[];

  /** A line that is not the log's own is passed over. */
  protected abstract take(line: string): void;
  protected abstract finish(): void;

  protected takeRest(rest: string): void {
    this.take(rest);
  }

  protected cycleAt(time: number): number {
    return time;
  }

  protected noteEnd(row: number, time: number, hasRetired: boolean): void {
    const page = pageOf(row);
    this.endings[page] = Math.max(this.endings[page] ?? time, time);
    if (hasRetired) this.lastRetired = Math.max(this.lastRetired, row);
  }

  protected integer(text: string | undefined, name: string): number {
    if (!text?.trim()) this.refuse(`the line lacks its ${name}`);
    const value = Number(text);
    if (!Number.isSafeInteger(value))
      this.refuse(`the ${name} must be a whole number, not "${text.slice(0, 40)}"`);
    return value;
  }

  protected refuse(reason: string): never {
    throw new InputError(reason, { file: this.file, line: this.lineNumber });
  }
}

import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { ScratchFile } from '../../trace/scratch-file';

export const PAGE_ROWS = 256;
const HELD_CHARACTERS = 1 << 18;

export const pageOf = (row: number): number => Math.floor(row / PAGE_ROWS);

/**
 * Lines, filed under the page of the row that they tell of. A compressed log cannot be entered in the middle, and a
 * row's lines can lie far apart, so they go to a temporary file.
 */
export class PageFile {
  private readonly file = new ScratchFile("the log's index here");
  /** By page: the offset and the length of each of its parts, in turn. */
  private readonly parts: (number[] | undefined)[] = [];
  private readonly held = new Map<number, string[]>();
  private characters = 0;

  add(row: number, line: string): void {
    const page = pageOf(row);
    const lines = this.held.get(page);
    if (lines) lines.push(line);
    else this.held.set(page, [line]);
    if ((this.characters += line.length) > HELD_CHARACTERS) this.spill();
  }

  /** In the order in which they were added. */
  lines(page: number): string[] {
    const parts = this.parts[page] ?? [];
    const groups: string[][] = [];
    for (let at = 0; at < parts.length; at += 2) {
      const packed = this.file.read(parts[at], parts[at + 1]);
      groups.push(inflateRawSync(packed).toString().split('\n'));
    }
    return [...groups.flat(), ...(this.held.get(page) ?? [])];
  }

  close(): void {
    this.file.close();
    this.held.clear();
  }

  private spill(): void {
    for (const [page, lines] of this.held) {
      const packed = deflateRawSync(lines.join('\n'), { level: 1 });
      this.parts[page] = (this.parts[page] ?? []).concat(this.file.append(packed), packed.length);
    }
    this.held.clear();
    this.characters = 0;
  }
}

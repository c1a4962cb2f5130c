import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { InputError } from '../../trace/input-error';
import { describeSystemError } from '../../trace/system-error';

export const PAGE_ROWS = 256;
const HELD_CHARACTERS = 1 << 18;

export const pageOf = (row: number): number => Math.floor(row / PAGE_ROWS);

/**
 * Lines, filed under the page of the row that they tell of. A compressed log cannot be entered in the middle, and a
 * row's lines can lie far apart, so they go to a temporary file. It has no name, and goes however the process ends.
 */
export class PageFile {
  private descriptor: number | undefined;
  private size = 0;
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
      const packed = Buffer.allocUnsafe(parts[at + 1]);
      readSync(this.descriptor!, packed, 0, packed.length, parts[at]);
      groups.push(inflateRawSync(packed).toString().split('\n'));
    }
    return [...groups.flat(), ...(this.held.get(page) ?? [])];
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.held.clear();
  }

  private spill(): void {
    for (const [page, lines] of this.held) {
      const packed = deflateRawSync(lines.join('\n'), { level: 1 });
      this.append(packed);
      this.parts[page] = (this.parts[page] ?? []).concat(this.size, packed.length);
      this.size += packed.length;
    }
    this.held.clear();
    this.characters = 0;
  }

  private append(bytes: Buffer): void {
    try {
      if (this.descriptor === undefined) {
        const path = join(tmpdir(), `misspec-${randomUUID()}`);
        this.descriptor = openSync(path, 'ax+', 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      const reason = `cannot keep the log's index here: ${describeSystemError(error)}; set TMPDIR to another folder`;
      throw new InputError(reason, { file: tmpdir() });
    }
  }
}

import { endOfFirstBlock, reach } from '../code';
import type { Elf } from '../elf';
import { lastAtMost } from '../search';
import { readRows } from './line-program';
import { RowFlag, type Rows, type Sequence } from './rows';
import { type PathMap, SourceFiles } from './source-files';

export interface SourcePosition {
  /** A path on this machine if `found`, or else the path that the build recorded. */
  file: string;
  found: boolean;
  line: number;
  /** From 1, or 0 if the compiler gave none. */
  column: number;
}

export interface AddressRange {
  start: number;
  /** Exclusive. */
  end: number;
}

interface Parsed {
  rows: Rows;
  sources: SourceFiles;
  warnings: string[];
}

/** Maps between addresses and source lines. Nothing is read before the first question. */
export class LineTable {
  private parsed?: Parsed;
  private linesByFile?: Map<number, number[]>[];

  constructor(
    private readonly elf: Elf,
    private readonly options: { pathMap?: PathMap } = {},
  ) {}

  /** Tells of damaged debug information. A program that has none gives no warning. */
  get warnings(): readonly string[] {
    return this.parse().warnings;
  }

  get isEmpty(): boolean {
    return this.parse().rows.count === 0;
  }

  /** The line that the instruction came from; for inlined code, the line within the inlined function. */
  at(pc: number): SourcePosition | undefined {
    const { rows, sources } = this.parse();
    const sequence = this.sequenceAt(pc);
    if (!sequence) return undefined;
    const row = this.rowAt(pc, sequence);
    if (rows.line(row) === 0) return undefined;
    const local = sources.localPath(rows.file(row));
    return {
      file: local ?? rows.files[rows.file(row)],
      found: local !== undefined,
      line: rows.line(row),
      column: rows.column(row),
    };
  }

  covers(file: string): boolean {
    return this.parse().sources.matching(file).length > 0;
  }

  /** The addresses that `at` gives this line for. */
  rangesOf(file: string, line: number): AddressRange[] {
    const { rows, sources } = this.parse();
    const ranges: AddressRange[] = [];
    for (const row of this.rowsOf(sources.matching(file), line)) {
      const [start, end] = [rows.address(row), rows.address(row + 1)];
      const previous = ranges.at(-1);
      if (previous?.end === start) previous.end = end;
      else if (start < end) ranges.push({ start, end });
    }
    return ranges.sort((a, b) => a.start - b.start);
  }

  /**
   * The first line from `line` on that has code, and the addresses at which it is entered. In optimised code, the
   * instruction at such an address may itself belong to another line. A source that was not found is from now on
   * taken to be `file`.
   */
  breakpointAt(file: string, line: number): { line: number; addresses: number[] } | undefined {
    const { sources } = this.parse();
    const files = sources.matching(file);
    let nearest = Infinity;
    for (const index of files) {
      sources.adopt(index, file);
      for (const candidate of this.linesOf(index).keys())
        if (candidate >= line) nearest = Math.min(nearest, candidate);
    }
    return nearest === Infinity ? undefined : { line: nearest, addresses: this.entries(files, nearest) };
  }

  /** Where the body of the function at `address` starts, if each call passes there once; or else `address`. */
  afterPrologue(address: number): number {
    const { rows } = this.parse();
    const sequence = this.sequenceAt(address);
    const symbol = this.elf.symbols.find((symbol) => symbol.address === address && symbol.size > 0);
    if (!sequence || !symbol || /\.(s|asm)$/i.test(this.at(address)?.file ?? '')) return address;
    const end = address + symbol.size;
    const statements: number[] = [];
    for (let row = this.rowAt(address - 1, sequence) + 1; row < sequence.last; row++) {
      if (rows.address(row) >= end) break;
      if (rows.has(row, RowFlag.Statement | RowFlag.PrologueEnd)) statements.push(row);
    }
    // GCC marks no end of the prologue, but opens a statement there.
    const body = statements.find((row) => rows.has(row, RowFlag.PrologueEnd)) ?? statements.at(1);
    if (body === undefined) return address;
    return rows.address(body) <= endOfFirstBlock(this.elf, address, end) ? rows.address(body) : address;
  }

  private parse(): Parsed {
    if (this.parsed) return this.parsed;
    const causes: string[] = [];
    const rows = readRows(this.elf, (cause) => causes.push(cause));
    const warnings = causes
      .slice(0, 1)
      .map(
        (cause) =>
          `${this.elf.path}: the debug information is damaged (${cause}), ` +
          'so source lines may be missing; build it again with -g',
      );
    const sources = new SourceFiles(rows.files, this.elf.path, this.options.pathMap ?? {});
    return (this.parsed = { rows, sources, warnings });
  }

  private sequenceAt(pc: number): Sequence | undefined {
    const { sequences } = this.parse().rows;
    const index = lastAtMost(pc, 0, sequences.length - 1, (index) => sequences[index].start);
    return index >= 0 && pc < sequences[index].end ? sequences[index] : undefined;
  }

  /** Of several rows at one address, the last describes the instruction; the others are empty. */
  private rowAt(pc: number, { first, last }: Sequence): number {
    const { rows } = this.parse();
    return lastAtMost(pc, first, last, (row) => rows.address(row));
  }

  /** The rows of each line that has code. */
  private linesOf(file: number): Map<number, number[]> {
    if (this.linesByFile) return this.linesByFile[file];
    const { rows } = this.parse();
    this.linesByFile = rows.files.map(() => new Map<number, number[]>());
    for (const { first, last, end } of rows.sequences)
      for (let row = first; row < last && rows.address(row) < end; row++) {
        const isEmpty = rows.address(row) === rows.address(row + 1);
        if (rows.line(row) === 0 || (isEmpty && !rows.has(row, RowFlag.Statement))) continue;
        const lines = this.linesByFile[rows.file(row)];
        if (!lines.get(rows.line(row))?.push(row)) lines.set(rows.line(row), [row]);
      }
    return this.linesByFile[file];
  }

  private rowsOf(files: number[], line: number): number[] {
    return files.flatMap((file) => this.linesOf(file).get(line) ?? []).sort((a, b) => a - b);
  }

  /**
   * A run of the line lasts until a statement of another line. A statement within a run is an entry too if the
   * run does not lead to it, as when two instances of a one-line template lie side by side.
   */
  private entries(files: number[], line: number): number[] {
    const { rows } = this.parse();
    const all = this.rowsOf(files, line);
    const statements = all.filter((row) => rows.has(row, RowFlag.Statement));
    const endsRun = (row: number): boolean =>
      rows.has(row, RowFlag.End) ||
      (rows.has(row, RowFlag.Statement) &&
        rows.line(row) !== 0 &&
        (rows.line(row) !== line || !files.includes(rows.file(row))));
    const entries = new Set<number>();
    const reached = new Set<number>();
    let runEnd = 0;
    for (const row of statements.length > 0 ? statements : all) {
      if (row >= runEnd) {
        reached.clear();
        for (runEnd = row + 1; !endsRun(runEnd);) runEnd++;
      }
      if (reached.has(rows.address(row))) continue;
      entries.add(rows.address(row));
      // A last statement without instructions of its own lies at the very end of the run.
      reach(this.elf, rows.address(row), rows.address(runEnd) + 1, reached);
    }
    return [...entries].sort((a, b) => a - b);
  }
}

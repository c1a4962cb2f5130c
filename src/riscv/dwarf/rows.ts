export const enum RowFlag {
  /** The compiler's choice of a place for a breakpoint. */
  Statement = 1,
  PrologueEnd = 2,
  /** The first address after a sequence. It belongs to no line. */
  End = 4,
}

/** Rows of rising address, `first` to `last` inclusive, that cover `start` up to `end`. */
export interface Sequence {
  start: number;
  end: number;
  first: number;
  last: number;
}

const enum Field {
  Address,
  File,
  Line,
  Column,
  Flags,
  Count,
}

/** What the line programs of a file come to. A row holds from its address up to the next row's. */
export class Rows {
  count = 0;
  /** In order of address, once every program has run. */
  readonly sequences: Sequence[] = [];
  /** Recorded paths, each once, in the order of linking. A row's file is an index into them. */
  readonly files: string[] = [];
  private readonly fileIndexes = new Map<string, number>();
  private fields = new Float64Array(256 * Field.Count);

  fileIndex(path: string): number {
    const index = this.fileIndexes.get(path) ?? this.files.push(path) - 1;
    this.fileIndexes.set(path, index);
    return index;
  }

  add(address: number, file: number, line: number, column: number, flags: number): void {
    const at = this.count++ * Field.Count;
    if (at === this.fields.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.fields);
      this.fields = larger;
    }
    this.fields[at + Field.Address] = address;
    this.fields[at + Field.File] = file;
    this.fields[at + Field.Line] = line;
    this.fields[at + Field.Column] = column;
    this.fields[at + Field.Flags] = flags;
  }

  address(row: number): number {
    return this.fields[row * Field.Count + Field.Address];
  }

  file(row: number): number {
    return this.fields[row * Field.Count + Field.File];
  }

  /** 0 for code that comes from no line, and for the end of a sequence. */
  line(row: number): number {
    return this.fields[row * Field.Count + Field.Line];
  }

  column(row: number): number {
    return this.fields[row * Field.Count + Field.Column];
  }

  has(row: number, flags: number): boolean {
    return (this.fields[row * Field.Count + Field.Flags] & flags) !== 0;
  }
}

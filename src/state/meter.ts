import type { Field } from './field';
import type { TableDeclaration } from './table';

export interface Accesses {
  reads: number;
  writes: number;
  /** Of all rows at once, by content. */
  searches: number;
}

/** Counts the accesses to each table. A machine without one pays nothing for it. */
export class Meter {
  readonly tables = new Map<string, Accesses>();
  now = (): number => 0;

  of(table: string): Accesses {
    if (!this.tables.has(table)) this.tables.set(table, { reads: 0, writes: 0, searches: 0 });
    return this.tables.get(table)!;
  }

  reset(): void {
    for (const accesses of this.tables.values())
      Object.assign(accesses, { reads: 0, writes: 0, searches: 0 });
  }

  /**
   * The fields as their owner gets them. Hardware reads a row whole, so a row counts one read and one write in a
   * cycle at most. Fields without bits are the simulator's own, and do not count.
   */
  fieldsOf({ name, rows, columns }: TableDeclaration): Field[] {
    const accesses = this.of(name);
    const [readAt, writtenAt] = [0, 0].map(() => new Float64Array(rows).fill(-1));
    const isFirst = (cycles: Float64Array, row: number): boolean =>
      cycles[row] !== (cycles[row] = this.now());
    return columns.map(({ spec, field }) =>
      spec.bits === 0
        ? field
        : {
            cells: field.cells,
            watcher: undefined,
            get(row) {
              if (isFirst(readAt, row)) accesses.reads++;
              return field.get(row);
            },
            set(row, value) {
              if (isFirst(writtenAt, row)) accesses.writes++;
              field.set(row, value);
            },
          },
    );
  }
}

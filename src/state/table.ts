import { type Cells, type Field, type FieldSpec, createField } from './field';

export type FieldSpecs = Record<string, FieldSpec>;

export interface TableOptions {
  description?: string;
  /** A field whose value gathers the live rows into groups in the debugger, as an SSID gathers a store set. */
  groupBy?: string;
}

/** Who declared a table, and so where the debugger shows it. */
export interface TableOwner {
  /** A mechanism's id or a part of the core. */
  name: string;
  /** Of a mechanism. */
  slot?: string;
  /** A `predictor` has a tree of its own; an `operation` table shows with each operation; `core` is not listed. */
  role: 'predictor' | 'operation' | 'core';
}

/** A row of the table of that name. */
export interface Entry {
  readonly table: string;
  readonly row: number;
}

export interface Column {
  readonly name: string;
  readonly spec: FieldSpec;
  readonly field: Field;
}

/** All that generic code knows of a table. */
export class TableDeclaration {
  readonly columns: readonly Column[];

  constructor(
    readonly name: string,
    readonly rows: number,
    specs: FieldSpecs,
    readonly owner: TableOwner,
    readonly options: TableOptions,
  ) {
    this.columns = Object.entries(specs).map(([name, spec]) => ({
      name,
      spec,
      field: createField(spec, rows),
    }));
  }

  column(name: string): Column | undefined {
    return this.columns.find((column) => column.name === name);
  }

  get storageBits(): number {
    return this.rows * this.columns.reduce((sum, { spec }) => sum + spec.bits, 0);
  }

  /** A row is live if its `valid` field is set or, in a table without one, if it has left its initial state. */
  isLive(row: number): boolean {
    const valid = this.column('valid');
    if (valid) return valid.field.get(row) !== 0;
    return this.columns.some(({ spec, field }) => field.get(row) !== spec.initial);
  }

  clear(): void {
    for (const { spec, field } of this.columns) {
      if (field.watcher === undefined) field.cells.fill(spec.initial);
      else for (let row = 0; row < this.rows; row++) field.set(row, spec.initial);
    }
  }
}

export type Arrays<Specs extends FieldSpecs, Row extends number = number> = {
  readonly [Name in keyof Specs]: Cells<Row, Specs[Name]['initial']>;
};

/** What a table's owner works with: its fields by name. */
export type Table<Specs extends FieldSpecs, Row extends number = number> = {
  readonly [Name in keyof Specs]: Field<Row, Specs[Name]['initial']>;
} & { readonly clear: () => void };

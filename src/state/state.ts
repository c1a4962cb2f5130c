import { type Image, imageOf, nextImage, restoreImage } from './image';
import type { Meter } from './meter';
import type { Snapshot } from './snapshot';
import { SparseTable } from './sparse-table';
import {
  type Arrays,
  type FieldSpecs,
  type Table,
  TableDeclaration,
  type TableOptions,
  type TableOwner,
} from './table';

/** One piece of state: `save` copies it out, and `restore` takes what `save` gave. */
interface Part<Saved = unknown> {
  save(): Saved;
  /** Where there is a quicker way than `save`. It may overwrite what an earlier call gave. */
  copy?(spare: Saved | undefined): Saved;
  restore(saved: Saved): void;
}

function partOf(words: Int32Array): Part<Image | Int32Array> {
  let last: Image | undefined;
  return {
    save: () => (last = last ? nextImage(words, 0, last) : imageOf(words)),
    copy: (spare) => (spare instanceof Int32Array ? (spare.set(words), spare) : words.slice()),
    restore: (saved) =>
      saved instanceof Int32Array ? words.set(saved) : restoreImage(words, 0, (last = saved)),
  };
}

/** A flag that starts as `false` may become `true`. */
export type Variables<Initial> = {
  [Name in keyof Initial]: Initial[Name] extends boolean ? boolean : Initial[Name];
};

const CORE: TableOwner = { name: 'core', role: 'core' };

/** Everything that a machine remembers is declared here, which is what makes a snapshot complete. */
export class State {
  readonly tables: TableDeclaration[] = [];
  private readonly parts: Part[] = [];
  private readonly restoreListeners: (() => void)[] = [];

  constructor(readonly meter?: Meter) {}

  table<Specs extends FieldSpecs, Row extends number = number>(
    name: string,
    rows: number,
    specs: Specs,
    owner: TableOwner = CORE,
    options: TableOptions = {},
  ): Table<Specs, Row> {
    const declaration = this.declare(new TableDeclaration(name, rows, specs, owner, options));
    const metered = owner.role !== 'core' && declaration.storageBits > 0 && this.meter?.fieldsOf(declaration);
    const fields = declaration.columns.map(({ name, field }, index): [string, unknown] => [
      name,
      metered ? metered[index] : field,
    ]);
    return Object.fromEntries([...fields, ['clear', () => declaration.clear()]]) as Table<Specs, Row>;
  }

  /**
   * A table of the core's bookkeeping. Nothing can watch it, which makes the simulator a third faster and much
   * quicker to warm up.
   */
  arrays<Specs extends FieldSpecs, Row extends number = number>(
    name: string,
    rows: number,
    specs: Specs,
  ): Arrays<Specs, Row> {
    const { columns } = this.declare(new TableDeclaration(name, rows, specs, CORE, {}));
    return Object.fromEntries(
      columns.map(({ name, field }): [string, unknown] => [name, field.cells]),
    ) as Arrays<Specs, Row>;
  }

  /** Pointers and counters: a plain object, read and written directly. */
  variables<Values extends Record<string, number | boolean>>(values: Values): Variables<Values> {
    this.keep({ save: () => ({ ...values }), restore: (image) => void Object.assign(values, image) });
    return values as Variables<Values>;
  }

  sparseTable(rowWords: number): SparseTable {
    const table = new SparseTable(rowWords);
    this.keep(table);
    return table;
  }

  find(name: string): TableDeclaration | undefined {
    return this.tables.find((table) => table.name === name);
  }

  /** For what is derived from the state, such as a reference to the current chunk of the input. */
  afterRestore(listener: () => void): void {
    this.restoreListeners.push(listener);
  }

  snapshot(): Snapshot {
    return this.parts.map((part) => part.save());
  }

  /** Many times quicker to take than a snapshot, and as large as the machine. `spare`, an earlier one, is used up. */
  copy(spare?: Snapshot): Snapshot {
    return this.parts.map((part, index) => (part.copy ? part.copy(spare?.[index]) : part.save()));
  }

  restore(snapshot: Snapshot): void {
    this.parts.forEach((part, index) => part.restore(snapshot[index]));
    for (const listener of this.restoreListeners) listener();
  }

  private declare(table: TableDeclaration): TableDeclaration {
    const { name, owner, columns } = table;
    if (this.find(name)) throw new Error(`${owner.name} declares the table "${name}", which exists already`);
    this.tables.push(table);
    for (const { field } of columns) this.keep(partOf(new Int32Array(field.cells.buffer)));
    return table;
  }

  private keep<Saved>(part: Part<Saved>): void {
    this.parts.push(part);
  }
}

import { count } from '../../state/field';
import type { Column } from '../../state/table';
import type { Inspector } from '../inspector';
import { type Cell, isStored, predictorTables } from './entry';

/** Called before the change, while the field still holds its old value. */
export type ChangeListener = (column: Column, value: number) => void;

interface Page {
  readonly changedAt: Record<number, number>;
  listeners: { readonly cell: Cell; readonly listener: ChangeListener }[];
}

/** When each entry of the predictors' tables last changed. It is part of the machine's state, and so travels with it. */
export class Journal {
  private readonly pages = new Map<string, Page>();

  constructor(inspector: Inspector) {
    const { state, clock } = inspector.core;
    const { time } = clock;
    for (const table of predictorTables(inspector)) {
      const { changedAt } = state.arrays(`${table.name} journal`, table.rows, { changedAt: count() });
      const page: Page = { changedAt, listeners: [] };
      this.pages.set(table.name, page);
      for (const column of table.columns.filter(isStored)) {
        const { cells } = column.field;
        column.field.watcher = (row, value) => {
          if (cells[row] === (value | 0)) return;
          changedAt[row] = time.now;
          if (page.listeners.length > 0) tell(page, column, row, value | 0);
        };
      }
    }
  }

  /** 0 if the entry is as it was at the start. */
  changedAt({ table, row }: Cell): number {
    return this.pages.get(table)!.changedAt[row];
  }

  /** Returns the way to stop listening. */
  listen(cell: Cell, listener: ChangeListener): () => void {
    const page = this.pages.get(cell.table)!;
    const entry = { cell, listener };
    page.listeners = [...page.listeners, entry];
    return () => void (page.listeners = page.listeners.filter((other) => other !== entry));
  }
}

function tell({ listeners }: Page, column: Column, row: number, value: number): void {
  for (const { cell, listener } of listeners) {
    if (cell.row === row && (cell.field ?? column.name) === column.name) listener(column, value);
  }
}

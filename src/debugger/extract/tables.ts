/** The predictors' contents, as far as `table` lines can state them. */
import { cellValue } from '../../machine/scopes';
import type { State } from '../../state/state';
import type { Column, TableDeclaration, TableOwner } from '../../state/table';

/** The cells of each column of `columnsOf`, in its order. */
export type TableImage = readonly (Int32Array | Float64Array)[];

export interface TableColumn extends Column {
  readonly table: TableDeclaration;
}

/** Its table names the registers of operations in flight, and would corrupt a machine that has none. */
const isAllocator = ({ slot }: TableOwner): boolean => slot === 'registers';

export const columnsOf = (state: State): TableColumn[] =>
  state.tables
    .filter(({ owner }) => owner.role === 'predictor' && !isAllocator(owner))
    .flatMap((table) => table.columns.map((column) => ({ ...column, table })))
    .filter(({ spec }) => spec.bits > 0 && spec.display !== 'operation');

export const imageOf = (state: State): TableImage => columnsOf(state).map(({ field }) => field.cells.slice());

export const cellName = ({ table, name }: TableColumn, row: number): string =>
  `${table.name}[${row}].${name}`;

export function cellText(column: Column, row: number): string {
  const value = cellValue(column, row);
  return column.spec.display === 'hex' ? `0x${value.toString(16)}` : String(value);
}

/**
 * Fills a trial machine's tables. The list that it returns grows, as the machine runs, by a `table` line for each
 * cell of the image that is read and is not the initial value: a few among some hundred thousand.
 */
export function lend(state: State, image: TableImage): string[] {
  const lines: string[] = [];
  columnsOf(state).forEach((column, index) => {
    const { field, spec } = column;
    const isSettled = new Uint8Array(field.cells.length);
    const read = field.get.bind(field);
    field.cells.set(image[index]);
    field.watcher = (row) => (isSettled[row] = 1);
    field.get = (row) => {
      if (isSettled[row] === 0) {
        isSettled[row] = 1;
        if (read(row) !== spec.initial)
          lines.push(`table ${cellName(column, row)} = ${cellText(column, row)}`);
      }
      return read(row);
    };
  });
  return lines;
}

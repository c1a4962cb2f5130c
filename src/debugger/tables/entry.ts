import { cellValue } from '../../machine/scopes';
import type { Column, Entry, TableDeclaration } from '../../state/table';
import { InputError, suggestion } from '../../trace/input-error';
import { hex } from '../../trace/words';
import { parseNumber } from '../../language/expression-syntax';
import { NO_OP, type Op } from '../../pipeline/operations';
import type { Inspector } from '../inspector';
import type { Site } from '../site';

/** An entry, or one field of it. */
export interface Cell extends Entry {
  readonly field?: string;
}

export const cellName = ({ table, row, field }: Cell): string =>
  `${table}[${row}]${field ? `.${field}` : ''}`;

export const predictorTables = ({ core }: Inspector): TableDeclaration[] =>
  core.state.tables.filter(({ owner }) => owner.role === 'predictor');

/** What the hardware would hold. A change to anything else is no write. */
export const isStored = ({ spec }: Column): boolean => spec.bits > 0;

const CELL = /^\s*([\w-]+)\s*\[\s*(\w+)\s*\]\s*(?:\.\s*(\w+)\s*)?$/;

/** None for text that is not of the form `ssit[12]` or `ssit[12].ssid`. */
export function parseCell(inspector: Inspector, text: string): Cell | undefined {
  const [, name, index, field] = (CELL.exec(text) ?? []) as (string | undefined)[];
  if (name === undefined) return undefined;
  const find = <Named extends { name: string }>(all: Named[], wanted: string, what: string): Named => {
    const found = all.find((one) => one.name.toLowerCase() === wanted.toLowerCase());
    const names = all.map((one) => one.name);
    if (found) return found;
    throw new InputError(
      `there is no ${what} "${wanted}"${suggestion(wanted, names) || `; there are ${names.join(', ')}`}`,
    );
  };
  const table = find(predictorTables(inspector), name, 'table');
  const row = Number(parseNumber(index!));
  if (!(Number.isInteger(row) && row < table.rows))
    throw new InputError(`${table.name} has the rows 0 to ${table.rows - 1}, and no row ${index}`);
  return {
    table: table.name,
    row,
    field: field && find(table.columns.filter(isStored), field, 'stored field').name,
  };
}

/** `value` is what the field holds, or once held. */
export function describeCell(
  inspector: Inspector,
  column: Column,
  row: number,
  value = cellValue(column, row),
): { text: string; site?: Site } {
  switch (column.spec.display) {
    case 'number':
      return { text: String(value) };
    case 'hex':
      return { text: hex(value >>> 0) };
    case 'operation':
      return value === NO_OP
        ? { text: 'none' }
        : { text: inspector.name(value as Op), site: inspector.site(value as Op) };
    case 'position': {
      if (value < 0) return { text: 'none' };
      const { name, routine, source = routine, site } = inspector.code.origin(value);
      return { text: source ? `${name} (${source})` : name, site };
    }
  }
}

import type { State } from '../state/state';
import type { TableDeclaration } from '../state/table';
import { InputError, suggestion } from '../trace/input-error';
import type { Preamble } from '../trace/trace';

type Entry = Preamble['tables'][number];

const named = <Thing extends { name: string }>(things: readonly Thing[], name: string): Thing | undefined =>
  things.find((thing) => thing.name.toLowerCase() === name.toLowerCase());
const namesOf = (things: readonly { name: string }[]): string[] => things.map(({ name }) => name);

function write(table: TableDeclaration, { row, field, value, place }: Entry): void {
  // The other fields are the simulator's bookkeeping, which must stay consistent.
  const columns = table.columns.filter(({ spec }) => spec.bits > 0 && spec.display !== 'operation');
  const column = named(columns, field);
  if (!column) {
    throw new InputError(
      `${table.name} has no field "${field}" to set; it has ${namesOf(columns).join(', ')}`,
      place,
    );
  }
  if (row >= table.rows)
    throw new InputError(`${table.name} has rows 0 to ${table.rows - 1}, not ${row}`, place);
  const { bits } = column.spec;
  if (value >= 2 ** bits || value < -(2 ** (bits - 1))) {
    throw new InputError(`${value} does not fit the ${bits}-bit field ${table.name}.${column.name}`, place);
  }
  column.field.set(row, value);
}

/** Applies one `table` line. A missing table is returned and not thrown: the user may have replaced its mechanism. */
export function presetEntry(state: State, entry: Entry): InputError | undefined {
  const tables = state.tables.filter(({ owner }) => owner.role === 'predictor');
  const table = named(tables, entry.table);
  if (table) return void write(table, entry);
  const advice = suggestion(entry.table, namesOf(tables)) || `; it has ${namesOf(tables).join(', ')}`;
  return new InputError(`this machine has no table "${entry.table}"${advice}`, entry.place);
}

/** Applies a trace's `table` lines, and returns a warning for each table that the machine lacks. */
export function presetTables(state: State, entries: readonly Entry[]): string[] {
  const warnings = new Map<string, string>();
  for (const entry of entries) {
    const missing = warnings.has(entry.table) ? undefined : presetEntry(state, entry);
    if (missing) warnings.set(entry.table, missing.message);
  }
  return [...warnings.values()];
}

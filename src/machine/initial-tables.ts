import type { State } from '../state/state';
import { InputError, describePlace, suggestion } from '../trace/input-error';
import type { Preamble } from '../trace/trace';

/** Applies a trace's `table` lines. Returns warnings: a table may belong to a mechanism that the user has replaced. */
export function presetTables(state: State, entries: Preamble['tables']): string[] {
  const tables = state.tables.filter(({ owner }) => owner.role === 'predictor');
  const sameName = (name: string) => (other: { name: string }) =>
    other.name.toLowerCase() === name.toLowerCase();
  const names = (things: readonly { name: string }[]): string[] => things.map(({ name }) => name);
  const warnings = new Map<string, string>();

  for (const { table: name, row, field, value, place } of entries) {
    const table = tables.find(sameName(name));
    if (!table) {
      const advice = suggestion(name, names(tables)) || '.';
      if (!warnings.has(name))
        warnings.set(name, `${describePlace(place)}: this machine has no table "${name}"${advice}`);
      continue;
    }
    // The other fields are the simulator's bookkeeping, which must stay consistent.
    const columns = table.columns.filter(({ spec }) => spec.bits > 0 && spec.display !== 'operation');
    const column = columns.find(sameName(field));
    if (!column) {
      throw new InputError(
        `${table.name} has no field "${field}" to set; it has ${names(columns).join(', ')}`,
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
  return [...warnings.values()];
}

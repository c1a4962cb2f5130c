/** The core as a plugin gets it. A typed array would pass over a wrong row in silence, and turn a wrong value into 0. */
import type { MechanismCore } from '../pipeline/mechanism';
import { NO_OP } from '../pipeline/operations';
import type { Field } from '../state/field';
import type { FieldSpecs, Table } from '../state/table';
import type { Note } from './fingerprint';

const MOST_ROWS = 1 << 24;

function checkedField(name: string, field: Field, note: Note): Pick<Field, 'get' | 'set'> {
  const { cells } = field;
  const refuse = (row: unknown): never => {
    throw new RangeError(`${name} has rows 0 to ${cells.length - 1}, and no row ${String(row)}`);
  };
  return {
    get: (row) => cells[row] ?? refuse(row),
    set(row, value) {
      if (cells[row] === undefined) refuse(row);
      if (!Number.isInteger(value)) throw new TypeError(`${name} holds whole numbers, and not ${value}`);
      if (cells[row] !== value) note((row << 8) ^ value);
      field.set(row, value);
    },
  };
}

function checkedTable<Specs extends FieldSpecs, Row extends number>(
  name: string,
  specs: Specs,
  note: Note,
  declare: () => Table<Specs, Row>,
): Table<Specs, Row> {
  for (const word of [name, ...Object.keys(specs)])
    if (!/^[a-z_]\w*$/i.test(word)) throw new Error(`"${word}" must be a name that an expression can hold`);
  for (const [field, spec] of Object.entries(specs))
    if (field === 'clear' || typeof spec?.bits !== 'number')
      throw new Error(`declare ${name}.${field} with bits, word or the like, under any name but "clear"`);
  const table = declare();
  const fields = Object.keys(specs).map((field): [string, unknown] => [
    field,
    checkedField(`${name}.${field}`, table[field], note),
  ]);
  return { ...Object.fromEntries(fields), clear: table.clear } as Table<Specs, Row>;
}

/** The rows of each table that has been declared, by its name. */
export type TableSizes = Map<string, number>;

export const checkedCore = <Core extends MechanismCore>(core: Core, note: Note, tables: TableSizes): Core =>
  ({
    ...core,
    table(name, rows, specs, options) {
      if (!(Number.isInteger(rows) && rows >= 1 && rows <= MOST_ROWS))
        throw new RangeError(`a table has 1 to ${MOST_ROWS} rows, and ${name} asks for ${rows}`);
      tables.set(name, rows);
      return checkedTable(name, specs, note, () => core.table(name, rows, specs, options));
    },
    perOperation: (name, specs) => checkedTable(name, specs, note, () => core.perOperation(name, specs)),
    event(name, description) {
      const signal = core.event(name, description);
      const emit = signal.emit.bind(signal);
      signal.emit = (op = NO_OP, other, detail) => emit(op, other, detail);
      return signal;
    },
    variables(initial) {
      for (const [name, value] of Object.entries(initial))
        if (typeof value !== 'number' && typeof value !== 'boolean')
          throw new TypeError(
            `the variable "${name}" must be a number, true or false; a list belongs in a table`,
          );
      return core.variables(initial);
    },
  }) satisfies MechanismCore;

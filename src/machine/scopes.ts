/** The names by which expressions read a machine. */
import type { Scope, Value } from '../language/expression';
import type { Pipeline } from '../pipeline/pipeline';
import type { Column, TableDeclaration } from '../state/table';

/** Each name's value is worked out when it is asked for. */
export const scopeOf = (members: Readonly<Record<string, () => Value | undefined>>): Scope => ({
  get: (name) => (Object.hasOwn(members, name) ? members[name]() : undefined),
  keys: () => Object.keys(members),
});

/** The first scope that has a name gives it. */
export const joinScopes = (...scopes: Scope[]): Scope => ({
  get(name) {
    for (const scope of scopes) {
      const value = scope.get(name);
      if (value !== undefined) return value;
    }
    return undefined;
  },
  keys: () => scopes.flatMap((scope) => [...scope.keys()]),
});

export const cellValue = ({ spec, field }: Column, row: number): number =>
  spec.display === 'hex' ? field.get(row) >>> 0 : field.get(row);

const tableScope = (table: TableDeclaration): Scope => ({
  get(index) {
    const row = /^\d+$/.test(index) ? Number(index) : table.rows;
    if (row >= table.rows) return undefined;
    return scopeOf(
      Object.fromEntries(table.columns.map((column) => [column.name, () => cellValue(column, row)])),
    );
  },
  *keys() {
    for (let row = 0; row < table.rows; row++) if (table.isLive(row)) yield String(row);
  },
});

/** The counters, alone and under `stats`; `cycle` and `retired`; and the predictors' tables. */
export function machineScope({ core, statistics }: Pipeline): Scope {
  const names = Object.keys(statistics.counts()) as (keyof ReturnType<typeof statistics.counts>)[];
  const stats = scopeOf(Object.fromEntries(names.map((name) => [name, () => statistics.counts()[name]])));
  const tables = core.state.tables.filter(({ owner }) => owner.role === 'predictor');
  return joinScopes(
    scopeOf({
      cycle: () => core.clock.time.now,
      retired: () => statistics.run.retired,
      stats: () => stats,
      ...Object.fromEntries(tables.map((table) => [table.name, () => tableScope(table)])),
    }),
    stats,
  );
}

import { grouped } from '../../machine/simulation';
import type { Column, TableDeclaration } from '../../state/table';
import { type Inspector, counted } from '../inspector';
import { cellName, describeCell, predictorTables } from '../tables/entry';
import type { Row } from './row';

const ROWS_AT_ONCE = 100;

/** The simulator's own numbers stay out of sight. */
const isShown = ({ name, spec }: Column): boolean =>
  name !== 'valid' && (spec.bits > 0 || spec.display === 'position');

function entryRow(inspector: Inspector, table: TableDeclaration, row: number): Row {
  const isLive = table.isLive(row);
  const cells = table.columns
    .filter((column) => isShown(column) && !(isLive && column.name === table.options.groupBy))
    .map((column) => ({ column, ...describeCell(inspector, column, row) }));
  const fields = cells.map(({ column, text, site }) => (site ? text : `${column.name} ${text}`));
  const name = cellName({ table: table.name, row });
  return {
    name,
    entry: name,
    expression: name,
    value: !isLive && table.column('valid') ? 'invalid' : fields.join(', '),
    icon: isLive ? 'circle-filled' : 'circle-outline',
    site: cells.find(({ site }) => site)?.site,
  };
}

/** The rows themselves if they are few, and otherwise ranges of them. */
function entryRows(inspector: Inspector, table: TableDeclaration, rows: number[]): Row[] {
  if (rows.length <= ROWS_AT_ONCE) return rows.map((row) => entryRow(inspector, table, row));
  let span = ROWS_AT_ONCE;
  while (rows.length > span * ROWS_AT_ONCE) span *= ROWS_AT_ONCE;
  return Array.from({ length: Math.ceil(rows.length / span) }, (_, index) => {
    const range = rows.slice(index * span, (index + 1) * span);
    return {
      key: `range ${index}`,
      name: `${range[0]}..${range[range.length - 1]}`,
      value: counted(range.length, 'row'),
      icon: 'list-flat',
      children: () => entryRows(inspector, table, range),
    };
  });
}

function groupRows(inspector: Inspector, table: TableDeclaration, column: Column, live: number[]): Row[] {
  const groups = [...new Set(live.map((row) => column.field.get(row)))].sort((one, other) => one - other);
  return groups.map((group) => {
    const members = live.filter((row) => column.field.get(row) === group);
    return {
      name: `${column.name} ${group}`,
      value: counted(members.length, 'member'),
      icon: 'symbol-namespace',
      expanded: live.length <= ROWS_AT_ONCE,
      children: () => entryRows(inspector, table, members),
    };
  });
}

function tableRow(inspector: Inspector, table: TableDeclaration, isFirst: boolean): Row {
  const live: number[] = [];
  const rest: number[] = [];
  for (let row = 0; row < table.rows; row++) (table.isLive(row) ? live : rest).push(row);
  const grouping = table.column(table.options.groupBy ?? '');
  const others: Row = {
    name: 'Unused rows',
    value: grouped(rest.length),
    icon: 'circle-outline',
    children: () => entryRows(inspector, table, rest),
  };
  return {
    name: table.name,
    value: `${grouped(live.length)} of ${counted(table.rows, 'row')} live`,
    icon: 'table',
    tooltip: [table.options.description, counted(table.storageBits, 'bit')].filter(Boolean).join('\n'),
    expanded: isFirst,
    children: () => [
      ...(grouping ? groupRows(inspector, table, grouping, live) : entryRows(inspector, table, live)),
      ...(rest.length > 0 ? [others] : []),
    ],
  };
}

/** Every declared table, under its owner. The dependence predictor comes first, even if it has none. */
export function predictorsView(inspector: Inspector): Row[] {
  const { mechanism: dependence } = inspector.simulation.machine.choices.dependence;
  const tables = predictorTables(inspector);
  return [...new Set([dependence.id, ...tables.map(({ owner }) => owner.name)])].map((name) => {
    const owned = tables.filter(({ owner }) => owner.name === name);
    const kilobytes = owned.reduce((sum, table) => sum + table.storageBits, 0) / 8192;
    return {
      name,
      value:
        owned.length === 0
          ? 'keeps no tables'
          : `${counted(owned.length, 'table')}, ${kilobytes.toFixed(1)} KB`,
      icon: 'circuit-board',
      expanded: name === dependence.id,
      children:
        owned.length === 0
          ? undefined
          : () =>
              owned.map((table, index) => tableRow(inspector, table, index === 0 && name === dependence.id)),
    };
  });
}

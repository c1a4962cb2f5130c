import type { Op } from '../../pipeline/operations';
import type { Location } from '../code/code';
import type { Fact } from '../facts';
import type { Inspector } from '../inspector';
import type { Site } from '../site';
import type { Stop } from '../stop';

/** A row of a tree. All text is plain. */
export interface Row {
  readonly name: string;
  readonly value: string;
  /** Names the row among its siblings from one stop to the next; by default its name does. */
  readonly key?: string;
  /** A codicon's name. */
  readonly icon?: string;
  readonly tone?: 'error' | 'warning' | 'faint';
  readonly tooltip?: string;
  readonly expanded?: boolean;
  readonly site?: Site;
  /** What gives the value in an expression. */
  readonly expression?: string;
  /** Other readings of the value. */
  readonly type?: string;
  /** Where a memory view of the row starts. */
  readonly address?: bigint;
  readonly children?: () => Row[];
}

export const factRows = (inspector: Inspector, facts: readonly Fact[]): Row[] =>
  facts.map(({ name, value, about }) => ({ name, value, site: about ? inspector.site(about) : undefined }));

/** Adds the source line or else the function, which a compiled instruction's name does not tell. */
export function withSource(value: string, { source, routine }: Location): string {
  return [source ?? routine, value].filter(Boolean).join(' · ');
}

/** What every row that stands for an operation shares. */
export function operationTraits(
  inspector: Inspector,
  stop: Stop,
  op: Op,
): Pick<Row, 'key' | 'tone' | 'tooltip' | 'site'> {
  const { ops } = inspector;
  const rank = stop.filter ? stop.roles.findIndex((role) => ops.storeOf(role.op) === op) : -1;
  return {
    key: String(ops.age[op]),
    tone: rank === 0 ? 'error' : rank === 1 ? 'warning' : ops.onWrongPath(op) ? 'faint' : undefined,
    tooltip: `${inspector.where(op)}  ${inspector.text(op)}`,
    site: inspector.site(op),
  };
}

const FEWEST_FOLDED = 3;

/** Keeps the rows of some operations in sight, by folding each long run of others that comes before one. */
export function foldBefore(list: readonly Op[], inSight: readonly Op[], row: (op: Op) => Row): Row[] {
  const rows: Row[] = [];
  let run: Op[] = [];
  for (const op of list) {
    if (!inSight.includes(op)) {
      run.push(op);
      continue;
    }
    const folded = run;
    const children = (): Row[] => folded.map(row);
    const name = rows.length === 0 ? 'Older' : 'In between';
    const fold = { name, value: String(folded.length), icon: 'ellipsis', children };
    rows.push(...(folded.length < FEWEST_FOLDED ? children() : [fold]), row(op));
    run = [];
  }
  return [...rows, ...run.map(row)];
}

import type { Op } from '../../pipeline/operations';
import type { Location } from '../code/code';
import type { Fact } from '../facts';
import type { Inspector } from '../inspector';
import type { Site } from '../site';
import type { Incident, Stop } from '../stop';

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
  /** Of the bytes there, if the row tells. */
  readonly size?: number;
  /** Of the operation in flight that it stands for. */
  readonly age?: number;
  /** The table entry that it stands for, as in `ssit[12]`. */
  readonly entry?: string;
  /** A function breakpoint on a hotspot's events, and the costliest of those. */
  readonly hotspot?: { name: string; condition: string; costliest: Incident };
  readonly children?: () => Row[];
}

export const factRows = (inspector: Inspector, facts: readonly Fact[]): Row[] =>
  facts.map(({ about, ...fact }) => ({ ...fact, site: about ? inspector.site(about) : undefined }));

/** Adds the source line or else the function, which a compiled instruction's name does not tell. */
export function withSource(value: string, { source, routine }: Location): string {
  return [source ?? routine, value].filter(Boolean).join(' · ');
}

/** What every row that stands for an operation shares. */
export function operationTraits(
  inspector: Inspector,
  stop: Stop,
  op: Op,
): Pick<Row, 'key' | 'tone' | 'tooltip' | 'site' | 'age'> {
  const { ops } = inspector;
  const rank = stop.filter ? stop.roles.findIndex((role) => ops.storeOf(role.op) === op) : -1;
  return {
    key: String(ops.age[op]),
    age: ops.age[op],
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

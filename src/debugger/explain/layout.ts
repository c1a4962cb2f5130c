import { grouped } from '../../machine/simulation';
import type { Op } from '../../pipeline/operations';
import type { Entry } from '../../state/table';
import { Flag, KIND_NAMES } from '../../trace/record';
import { hex } from '../../trace/words';
import { type Inspector, counted } from '../inspector';
import type { Line } from '../stop';
import { cellName } from '../tables/entry';

export const titled = (inspector: Inspector, what: string): string =>
  `${what}, cycle ${grouped(inspector.now)}`;

/** A line for each operation, in columns: its role, PC and place, then what it did. */
export function castList(inspector: Inspector, cast: readonly [Op, string][]): string[] {
  const rows = cast.map(([op]) => {
    const pc = inspector.pc(op);
    return [
      KIND_NAMES[inspector.ops.kind(op)],
      hex(pc),
      inspector.where(op),
      inspector.code.mnemonic(pc) ?? '',
    ];
  });
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row, index) =>
    [...row.map((cell, column) => cell.padEnd(width(column))), cast[index][1]].filter(Boolean).join('  '),
  );
}

/** The cost of throwing away what is in flight from an age on. */
export function squashCost(inspector: Inspector, fromAge: number): string {
  const { ops } = inspector;
  const lost = inspector.inFlight().filter((op) => ops.age[op] >= fromAge && ops.header[op] & Flag.Last);
  return `${counted(lost.length, 'instruction')} squashed`;
}

/** How each entry behind a prediction came to be as it was in a cycle. */
export function basisLines(entries: readonly Entry[] = [], asOf: number): Line[] {
  const distinct = new Map(entries.map((entry) => [cellName(entry), entry]));
  return [...distinct.values()].map((entry) => (hindsight) => hindsight.lastWrite(entry, asOf));
}

import { Stage } from '../../pipeline/operations';
import { isAccess, queueEntryName, queueFacts } from '../facts';
import type { Inspector } from '../inspector';
import { describeProgress } from '../progress';
import type { Stop } from '../stop';
import { iconOf } from './pipeline';
import { type Row, factRows, operationTraits } from './row';

/** Loads and stores in one list, oldest first, so that a load stands right under the stores it may depend on. */
export function queuesView(inspector: Inspector, stop: Stop): Row[] {
  const { ops, core } = inspector;
  const { lsq, settings } = core;
  const buffered = Math.min(lsq.buffer.committed, settings.storeBuffer);
  const occupancy = [
    `LQ ${lsq.loads.size()}/${settings.lq}`,
    `SQ ${lsq.stores.size() - buffered}/${settings.sq}`,
    `store buffer ${buffered}/${settings.storeBuffer}`,
  ];
  const entries = inspector
    .inFlight()
    .filter((op) => isAccess(inspector, op) && ops.stage.get(op) !== Stage.Fetched);
  const rows = entries.map((op): Row => {
    const traits = operationTraits(inspector, stop, op);
    return {
      name: `${queueEntryName(inspector, op)}: ${inspector.name(op)}`,
      value: `${inspector.bytes(op)} · ${describeProgress(inspector, op)}`,
      icon: iconOf(ops.kind(op)),
      expanded: traits.tone === 'error',
      children: () => factRows(inspector, queueFacts(inspector, op)),
      ...traits,
    };
  });
  return [{ name: 'Occupancy', value: occupancy.join(', '), icon: 'list-ordered' }, ...foldOlder(rows)];
}

const ROWS_OF_CONTEXT = 2;

/** Keeps the entries of the stop in sight, however many come before them. */
function foldOlder(rows: Row[]): Row[] {
  const folded = rows.findIndex(({ tone }) => tone === 'error' || tone === 'warning') - ROWS_OF_CONTEXT;
  if (folded < 2) return rows;
  const older = {
    name: 'Older entries',
    value: String(folded),
    icon: 'ellipsis',
    children: () => rows.slice(0, folded),
  };
  return [older, ...rows.slice(folded)];
}

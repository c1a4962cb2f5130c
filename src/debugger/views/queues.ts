import { type Op, Stage } from '../../pipeline/operations';
import { isAccess, queueEntryName, queueFacts, summarizeAccess } from '../facts';
import type { Inspector } from '../inspector';
import { type Stop, isHit } from '../stop';
import { iconOf } from './pipeline';
import { type Row, factRows, foldBefore, operationTraits, withSource } from './row';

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
    .filter((op) => isAccess(inspector, op) && ops.stage[op] !== Stage.Fetched);
  const [focus, cause] = isHit(stop) ? stop.roles.map(({ op }) => ops.storeOf(op)) : [];
  const row = (op: Op): Row => ({
    name: `${queueEntryName(inspector, op)}: ${inspector.name(op)}`,
    value: withSource(summarizeAccess(inspector, op), inspector.location(op)),
    icon: iconOf(ops.kind(op)),
    expanded: op === focus,
    children: () => factRows(inspector, queueFacts(inspector, op)),
    ...operationTraits(inspector, stop, op),
  });
  return [
    { name: 'Occupancy', value: occupancy.join(', '), icon: 'list-ordered' },
    ...foldBefore(entries, [focus, cause], row),
  ];
}

/** The words of a timeline's row. */
import type { TimelineRow } from '../../formats/timeline/model';
import { NO_OP, type Op, Status } from '../../pipeline/operations';
import { REASON_NAMES, type Reason, Stall, ViolationCause } from '../../pipeline/reasons';
import { readsMemory, writesMemory } from '../../trace/record';
import { hex } from '../../trace/words';
import { type Inspector, atCycle, counted } from '../inspector';

export type Caption = Pick<TimelineRow, 'label' | 'where' | 'details' | 'wrongPath'>;

/** The stage of an operation that is through the front end, and cannot dispatch. */
export const STALL_STAGES: Record<Stall, string> = {
  [Stall.None]: 'queued',
  [Stall.Rob]: 'ROB full',
  [Stall.IssueQueue]: 'issue queue full',
  [Stall.LoadQueue]: 'load queue full',
  [Stall.StoreQueue]: 'store queue full',
  [Stall.Registers]: 'no free register',
  [Stall.Recovery]: 'recovery',
  [Stall.Serial]: 'serializing',
};

export function captionOf(inspector: Inspector, op: Op): Caption {
  const { ops } = inspector;
  const kind = ops.kind(op);
  const where = inspector.where(op);
  const details: string[] = [];
  if ((readsMemory(kind) || writesMemory(kind)) && ops.size(op) > 0)
    details.push(`${readsMemory(kind) ? 'reads' : 'writes'} ${inspector.bytes(op)}`);
  if (ops.has(op, Status.Refetched)) details.push('refetched');
  return {
    label: `${hex(inspector.pc(op))}  ${inspector.text(op)}`,
    ...(where !== '' && { where }),
    ...(details.length > 0 && { details }),
    ...(ops.onWrongPath(op) && { wrongPath: true }),
  };
}

export function violationText(inspector: Inspector, load: Op, against: Op, cause: ViolationCause): string {
  const read = `read ${inspector.bytes(load)} ${atCycle(inspector.ops.executedAt[load])}`;
  if (cause === ViolationCause.Snoop || against === NO_OP)
    return `${read}, before another core wrote its line`;
  return `${read}, ahead of the older ${inspector.role(against)}`;
}

export function replayText(inspector: Inspector, op: Op, culprit: Op, reason: Reason): string {
  const who = inspector.ops.has(op, Status.DataHalf) ? 'its data issues' : 'issues';
  const behind = culprit === op || culprit === NO_OP ? '' : `, behind ${inspector.role(culprit)}`;
  return `${who} again: ${REASON_NAMES[reason]}${behind}`;
}

export function falseDependenceText(inspector: Inspector, load: Op, store: Op, cycles: number): string {
  const other = inspector.ops.isInFlightBefore(store, load) ? inspector.role(store) : 'a store';
  return `held ${counted(cycles, 'cycle')} for ${other}, which it did not need`;
}

export const mispredictionText = (inspector: Inspector, branch: Op): string =>
  `fetch went the wrong way after it ${atCycle(inspector.ops.fetchedAt[branch])}`;

/** How far an operation has come, and what it waits for, in words. */
import { NO_OP, type Op, Stage, Status } from '../pipeline/operations';
import { REASON_NAMES, Reason, Stall } from '../pipeline/reasons';
import { type Inspector, atCycle } from './inspector';

const STAGE_NAMES = ['gone', 'fetched', 'waiting', 'executing', 'complete', 'committed', 'squashed'] as const;

const STALL_TEXTS: Record<Stall, string> = {
  [Stall.None]: 'dispatches next',
  [Stall.Rob]: 'the ROB is full',
  [Stall.IssueQueue]: 'the issue queue is full',
  [Stall.LoadQueue]: 'the load queue is full',
  [Stall.StoreQueue]: 'the store queue is full',
  [Stall.Registers]: 'no physical register is free',
  [Stall.Serial]: 'an operation that runs alone needs an empty ROB',
  [Stall.Recovery]: 'a squash is being cleaned up',
};

/** A split store is as far as the slower of its halves. */
export function slowerPart({ ops }: Inspector, op: Op): Op {
  const half = ops.has(op, Status.DataHalf) ? NO_OP : ops.partner[op];
  return half !== NO_OP && ops.stage[half] < ops.stage[op] ? half : op;
}

export const stageOf = (inspector: Inspector, op: Op): Stage =>
  inspector.ops.stage[slowerPart(inspector, op)];
export const stageName = (inspector: Inspector, op: Op): string => STAGE_NAMES[stageOf(inspector, op)];

const missingProducers = (inspector: Inspector, op: Op): Op[] =>
  inspector.producers(op).filter((producer) => !inspector.ops.has(producer, Status.Awake));

/** Of a waiting operation. One that has all it needs waits for a port. */
export function waitReason(inspector: Inspector, op: Op): Reason {
  const { ops, core } = inspector;
  return ops.reason[op] || (core.dataflow.missing[op] > 0 ? Reason.Operand : Reason.Port);
}

/** The reason by its name, and who or what is behind it. */
export function describeReason(inspector: Inspector, op: Op, reason: Reason): string {
  const { ops } = inspector;
  const name = REASON_NAMES[reason];
  const blocker = ops.blocker[op];
  const other = ops.isInFlightBefore(blocker, op)
    ? inspector.role(ops.storeOf(blocker))
    : 'a store that has left';
  switch (reason) {
    case Reason.Operand:
      return (
        missingProducers(inspector, op)
          .map((producer) => inspector.name(producer))
          .join(' and ') || 'an operand'
      );
    case Reason.PredictedDependence:
      return `${name} on ${other}`;
    case Reason.StoreDataLate:
      return `${name}, from ${other}`;
    case Reason.PartialOverlap:
      return `${name} with ${other}, until that writes the cache`;
    case Reason.CacheMiss:
    case Reason.MshrsFull:
      return `${name}; the line comes ${atCycle(ops.lineReadyAt[op])}`;
    case Reason.Fence:
      return `${other}, which orders memory`;
    case Reason.NotOldest:
      return 'all older operations to commit, and their stores to write';
    default:
      return name;
  }
}

function describeFetched(inspector: Inspector, op: Op): string {
  const { ops, core, pipeline, now } = inspector;
  const arrivesAt = ops.fetchedAt[op] + core.settings.frontEndDepth;
  if (arrivesAt > now) return `fetched; reaches dispatch ${atCycle(arrivesAt)}`;
  return `fetched; ${core.frontEnd.oldest() === op ? STALL_TEXTS[pipeline.dispatch.stallFor(op)] : 'queued for dispatch'}`;
}

function describeWaiting(inspector: Inspector, op: Op): string {
  const reason = waitReason(inspector, op);
  if (reason === Reason.Port && inspector.core.dataflow.operandsAt[op] > inspector.now)
    return 'ready to issue';
  if (reason === Reason.Port) return 'waits for a port';
  const isOperation = [Reason.Operand, Reason.Fence, Reason.NotOldest].includes(reason);
  return `waits${isOperation ? ' for' : ':'} ${describeReason(inspector, op, reason)}`;
}

function describeIssued(inspector: Inspector, op: Op): string {
  const { ops, core } = inspector;
  if (!ops.has(op, Status.Poisoned)) return `executing; completes ${atCycle(core.due.completions.dueAt[op])}`;
  const reason = ops.reason[op];
  return `will replay: ${reason === Reason.None ? 'an operand has no result' : describeReason(inspector, op, reason)}`;
}

/** Of one operation or data half. */
export function describePart(inspector: Inspector, op: Op): string {
  const { ops, now } = inspector;
  switch (ops.stage[op]) {
    case Stage.Fetched:
      return describeFetched(inspector, op);
    case Stage.Waiting:
      return describeWaiting(inspector, op);
    case Stage.Issued:
      return describeIssued(inspector, op);
    case Stage.Committed:
      return ops.lineReadyAt[op] > now
        ? `committed; its line comes ${atCycle(ops.lineReadyAt[op])}`
        : 'committed; about to write the cache';
    default:
      return STAGE_NAMES[ops.stage[op]];
  }
}

export function describeProgress(inspector: Inspector, op: Op): string {
  const { ops } = inspector;
  const part = slowerPart(inspector, op);
  const marks = [
    ...(ops.has(op, Status.Condemned) ? ['violation'] : ops.has(op, Status.Tainted) ? ['wrong value'] : []),
    ...(ops.has(op, Status.Mispredicted) ? ['mispredicted'] : []),
    ...inspector.labels(op),
  ];
  return [`${part === op ? '' : 'data '}${describePart(inspector, part)}`, ...marks].join(' · ');
}

/** What an operation waits for or, once it has issued, what it waited for last. None, if that has left. */
export function heldUpBy(inspector: Inspector, op: Op): Op {
  const { ops, core } = inspector;
  if (ops.stage[op] === Stage.Fetched) return NO_OP;
  const wokeAt = (other: Op): number =>
    ops.has(other, Status.Awake) ? core.due.wakeups.dueAt[other] : Infinity;
  const blocker = ops.isInFlightBefore(ops.blocker[op], op) ? [ops.blocker[op]] : [];
  if (ops.reason[op] !== Reason.None) return blocker[0] ?? NO_OP;
  const candidates = [...inspector.producers(op), ...blocker];
  const last = candidates.reduce((one, other) => (wokeAt(other) > wokeAt(one) ? other : one), candidates[0]);
  return last !== undefined && wokeAt(last) >= core.dataflow.operandsAt[op] ? last : NO_OP;
}

/** Why an operation in flight does not move on: what holds it, what holds that, and so on to the root. */
import { NO_OP, type Op, Stage, Status } from '../../pipeline/operations';
import { Reason, Stall } from '../../pipeline/reasons';
import { Kind } from '../../trace/record';
import { type Inspector, counted } from '../inspector';
import { describeProgress, heldUpBy, slowerPart } from '../progress';
import type { Line } from '../stop';
import { basisLines } from './layout';

export interface Link {
  readonly op: Op;
  readonly state: string;
  readonly notes: readonly Line[];
}

const FIRST_LINKS = 8;
const LAST_LINKS = 4;

function holderOfFetched({ core, pipeline, ops, now }: Inspector, op: Op): Op {
  const { frontEnd, rob, lsq, settings } = core;
  if (ops.fetchedAt[op] + settings.frontEndDepth > now) return NO_OP;
  if (frontEnd.oldest() !== op) return frontEnd.oldest();
  const stall = pipeline.dispatch.stallFor(op);
  if (stall === Stall.StoreQueue) return lsq.stores.oldest();
  if (stall === Stall.None || stall === Stall.Recovery || rob.isEmpty()) return NO_OP;
  const isWaiting = (other: Op): boolean => ops.has(other, Status.InIssueQueue);
  return (stall === Stall.IssueQueue ? rob.toArray().find(isWaiting) : undefined) ?? rob.oldest();
}

function holderOf(inspector: Inspector, whole: Op): Op {
  const { ops, core } = inspector;
  const { rob, lsq } = core;
  const op = slowerPart(inspector, whole);
  const unlessItself = (other: Op): Op => (other === whole ? NO_OP : other);
  switch (ops.stage[op]) {
    case Stage.Fetched:
      return holderOfFetched(inspector, op);
    case Stage.Waiting:
      if (ops.reason[op] === Reason.NotOldest)
        return lsq.buffer.committed > 0 && rob.oldest() === op
          ? lsq.stores.oldest()
          : unlessItself(rob.oldest());
      if (ops.reason[op] === Reason.CacheMiss || ops.reason[op] === Reason.MshrsFull) return NO_OP;
      return ops.reason[op] !== Reason.None || core.dataflow.missing[op] > 0
        ? heldUpBy(inspector, op)
        : NO_OP;
    case Stage.Completed:
      return unlessItself(rob.oldest());
    case Stage.Committed:
      return unlessItself(lsq.stores.oldest());
    default:
      return NO_OP;
  }
}

function stateOf(inspector: Inspector, op: Op, holder: Op): string {
  const { ops } = inspector;
  const progress = describeProgress(inspector, op);
  const isDone = ops.stage[slowerPart(inspector, op)] === Stage.Completed;
  if (!isDone || ops.has(op, Status.Condemned) || ops.onWrongPath(op)) return progress;
  return `${progress}; commits ${holder === NO_OP ? 'next' : `in order, after ${inspector.name(holder)}`}`;
}

/** What the dependence predictor has to say of a load that it holds. */
function notesOn(inspector: Inspector, load: Op, holder: Op): Line[] {
  const { ops, pipeline, simulation, now } = inspector;
  if (ops.reason[load] !== Reason.PredictedDependence || ops.kind(load) !== Kind.Load || holder === NO_OP)
    return [];
  const { dependence } = pipeline.mechanisms;
  const store = ops.storeOf(holder);
  return [
    `${simulation.machine.choices.dependence.mechanism.id} holds it: ${dependence.explain(load, store)}`,
    ...basisLines(dependence.basis?.(load, store), now),
    `That store gives the load ${inspector.trueProducers(load).includes(store) ? 'bytes' : 'none of its bytes'}`,
  ];
}

/** A very long chain keeps its first links and its last. */
export function explainWaiting(inspector: Inspector, start: Op): Link[] {
  const chain: Op[] = [];
  for (let op = start; op !== NO_OP && !chain.includes(op); op = holderOf(inspector, op)) chain.push(op);
  const left = chain.splice(FIRST_LINKS, Math.max(chain.length - FIRST_LINKS - LAST_LINKS, 0)).length;
  return chain.map((op, index) => {
    const holder = holderOf(inspector, op);
    const gap =
      left > 0 && index === FIRST_LINKS - 1 ? [`… and ${counted(left, 'more link')} of the chain`] : [];
    return { op, state: stateOf(inspector, op, holder), notes: [...notesOn(inspector, op, holder), ...gap] };
  });
}

import { Kind } from '../../trace/record';
import type { Core } from '../core';
import type { DependenceServices } from '../mechanism';
import { NO_OP, type Op, Status, operation } from '../operations';
import { Reason } from '../reasons';
import type { DependencePredictor } from '../slots';
import type { IssueQueue } from './issue-queue';

/** Everything but its operands that holds an operation back. Each wait has a reason, and most have a blocker. */
export interface Waits {
  /** Notes the fence, if any, that a new load, fence or atomic comes after. */
  enter(op: Op): void;
  /** Finds what a waiting operation must wait for now. If that is nothing, and it has its operands, it is ready. */
  reconsider(op: Op): void;
  /** The blocker has woken: those that wait for it look again. */
  release(blocker: Op): void;
  /** A store or fence has left the machine. */
  leave(op: Op): void;
  squash(op: Op): void;
}

export function createWaits(
  { state, settings, clock, ops, rob, lsq, dataflow, due, oracle, events }: Core,
  queue: IssueQueue,
  dependence: DependencePredictor,
  { isPending }: DependenceServices,
): Waits {
  const { time } = clock;
  const { reason, blocker } = ops;
  const { operandsAt } = dataflow;
  const { firstWaiter, nextWaiter, parkedOn, fence } = state.arrays('waits', ops.capacity, {
    firstWaiter: operation(),
    nextWaiter: operation(),
    parkedOn: operation(),
    fence: operation(),
  });
  const youngest = state.variables({ fence: NO_OP });
  const atomicsAreFences = settings.memoryModel === 'tso';

  const isFence = (op: Op): boolean =>
    ops.kind(op) === Kind.Fence || (atomicsAreFences && ops.kind(op) === Kind.Atomic);

  function park(op: Op, on: Op, why: Reason): Reason {
    blocker[op] = on;
    parkedOn[op] = on;
    nextWaiter[op] = firstWaiter[on];
    firstWaiter[on] = op;
    return why;
  }

  /** Whether what made the last attempt fail still holds. */
  function waitAfterFailure(op: Op, why: Reason): Reason {
    const store = blocker[op];
    if (why === Reason.StoreDataLate && isPending(store, op)) return park(op, store, why);
    if (why === Reason.PartialOverlap && ops.isInFlightBefore(store, op)) return park(op, store, why);
    if (why !== Reason.CacheMiss && why !== Reason.MshrsFull) return Reason.None;
    const retryAt = ops.lineReadyAt[op] - settings.issueToExecute;
    if (retryAt <= time.now) return Reason.None;
    due.retries.schedule(op, retryAt);
    return why;
  }

  function waitToStart(op: Op, kind: Kind): Reason {
    if (kind === Kind.Fence || kind === Kind.Atomic) {
      return rob.oldest() === op && lsq.buffer.committed === 0 ? Reason.None : Reason.NotOldest;
    }
    if (kind === Kind.Load && ops.isInFlightBefore(fence[op], op)) return park(op, fence[op], Reason.Fence);
    const store = dependence.waitsFor(op);
    if (store === NO_OP) return Reason.None;
    ops.heldFor[op] = ops.storeOf(store);
    return park(op, store, Reason.PredictedDependence);
  }

  const wokeBy = (op: Op, cycle: number): boolean =>
    ops.has(op, Status.Awake) && due.wakeups.dueAt[op] <= cycle;

  /** A prediction has just let the load go. */
  function reportIfInVain(load: Op): void {
    const couldHaveGone = operandsAt[load];
    if (dataflow.missing[load] > 0 || couldHaveGone >= time.now) return;
    if (ops.onWrongPath(load) || ops.has(load, Status.HeldInVain)) return;
    for (let store = oracle.producer(load, NO_OP); store !== NO_OP; store = oracle.producer(load, store)) {
      if (!wokeBy(store, couldHaveGone) || !wokeBy(ops.dataOf(store), couldHaveGone)) return;
    }
    ops.mark(load, Status.HeldInVain);
    events.falseDependence.emit(load, ops.heldFor[load], time.now - couldHaveGone);
  }

  function reconsiderAccess(op: Op, kind: Kind): Reason {
    const was = reason[op];
    const why = (was === Reason.None ? was : waitAfterFailure(op, was)) || waitToStart(op, kind);
    if (was !== Reason.PredictedDependence) operandsAt[op] = Math.max(operandsAt[op], time.now);
    else if (why === Reason.None && kind === Kind.Load) reportIfInVain(op);
    reason[op] = why;
    return why;
  }

  function reconsider(op: Op): void {
    const kind = ops.kind(op);
    const isAccess = kind >= Kind.Fence && kind <= Kind.Store && !ops.has(op, Status.DataHalf);
    if (isAccess && reconsiderAccess(op, kind) !== Reason.None) return;
    if (dataflow.missing[op] === 0) queue.setReady(op);
  }

  function release(on: Op): void {
    let op = firstWaiter[on];
    firstWaiter[on] = NO_OP;
    while (op !== NO_OP) {
      const next = nextWaiter[op];
      parkedOn[op] = NO_OP;
      reconsider(op);
      op = next;
    }
  }

  function unpark(op: Op): void {
    const on = parkedOn[op];
    let before = NO_OP;
    for (let at = firstWaiter[on]; at !== op; at = nextWaiter[at]) before = at;
    if (before === NO_OP) firstWaiter[on] = nextWaiter[op];
    else nextWaiter[before] = nextWaiter[op];
    parkedOn[op] = NO_OP;
  }

  return {
    reconsider,
    release,
    enter(op) {
      fence[op] = youngest.fence;
      if (isFence(op)) youngest.fence = op;
    },
    leave(op) {
      if (youngest.fence === op) youngest.fence = NO_OP;
      release(op);
    },
    squash(op) {
      if (parkedOn[op] !== NO_OP) unpark(op);
      due.retries.cancel(op);
      if (youngest.fence === op) youngest.fence = ops.isInFlightBefore(fence[op], op) ? fence[op] : NO_OP;
    },
  };
}

import { Kind } from '../../trace/record';
import type { Core } from '../core';
import type { ReplayServices } from '../mechanism';
import { NO_OP, type Op, Stage, Status } from '../operations';
import type { Reason } from '../reasons';
import { NO_EDGE, consumerOf } from './dataflow';
import type { IssueQueue } from './issue-queue';
import type { Waits } from './waits';

const EFFECTS_OF_ISSUE =
  Status.Awake | Status.Unsound | Status.Performed | Status.Resolved | Status.Forwarded;

export interface TakeBack extends ReplayServices {
  /** Takes a squashed operation out of the scheduler. */
  abandon(op: Op): void;
}

/** Un-issue, on which both replay and re-execution stand. */
export function createTakeBack(core: Core, queue: IssueQueue, waits: Waits): TakeBack {
  const { settings, clock, ops, rob, lsq, dataflow, events } = core;
  const { wakeups, executes, completions, misses, releases } = core.due;
  const { stage } = ops;
  // Withdrawn, with their effects still to undo. A dependence chain can be too long to recurse along.
  const worklist = new Int32Array(ops.capacity);
  let listed = 0;

  function unschedule(op: Op): void {
    wakeups.cancel(op);
    executes.cancel(op);
    completions.cancel(op);
    misses.cancel(op);
    releases.cancel(op);
  }

  function withdraw(op: Op, culprit: Op, reason: Reason): void {
    if (stage[op] !== Stage.Issued && stage[op] !== Stage.Completed) return;
    if (!ops.onWrongPath(op)) events.replay.emit(op, culprit, reason);
    // A repair works from the ROB, so it does not wait for room in the issue queue.
    queue.hold(op);
    unschedule(op);
    stage[op] = Stage.Waiting;
    worklist[listed++] = op;
  }

  function undoEffects(op: Op, culprit: Op, reason: Reason): void {
    if (ops.has(op, Status.Awake)) {
      for (let edge = dataflow.firstEdge[op]; edge !== NO_EDGE; edge = dataflow.nextEdge[edge]) {
        const consumer = consumerOf(edge);
        dataflow.missing[consumer]++;
        queue.clearReady(consumer);
        withdraw(consumer, culprit, reason);
      }
    }
    if (ops.has(op, Status.Resolved)) {
      const store = ops.storeOf(op);
      for (let load = lsq.matchingLoad(store, NO_OP); load !== NO_OP; load = lsq.matchingLoad(store, load)) {
        if (lsq.hasBytesFrom(load, store)) withdraw(load, culprit, reason);
      }
    }
    ops.unmark(op, EFFECTS_OF_ISSUE);
    dataflow.operandsAt[op] = clock.time.now;
    waits.reconsider(op);
  }

  function visitIfUnverified(op: Op, visit: (op: Op, issuedAt: number, wakesAt: number) => void): void {
    if (completions.holds(op) || (misses.holds(op) && misses.dueAt[op] > clock.time.now)) {
      visit(op, ops.issuedAt[op], wakeups.dueAt[op]);
    }
  }

  return {
    propagationDistance: settings.issueToExecute + settings.verifyLatency,
    takeBack(op, culprit, reason) {
      withdraw(op, culprit, reason);
      while (listed > 0) undoEffects(worklist[--listed] as Op, culprit, reason);
    },
    isOldest: (op) => rob.oldest() === ops.storeOf(op),
    forEachUnverified(visit) {
      for (let number = rob.ends.head; number !== rob.ends.tail; number = (number + 1) | 0) {
        const op = rob.at(number);
        visitIfUnverified(op, visit);
        if (ops.kind(op) === Kind.Store) visitIfUnverified(ops.partner[op], visit);
      }
    },
    abandon(op) {
      if (stage[op] === Stage.Issued) unschedule(op);
      if (stage[op] === Stage.Waiting) queue.clearReady(op);
      queue.free(op);
      waits.squash(op);
      dataflow.unlink(op);
    },
  };
}

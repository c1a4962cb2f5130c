import { writesMemory } from '../../trace/record';
import type { Core } from '../core';
import { NO_OP, Stage, Status } from '../operations';
import { Reason } from '../reasons';
import { NO_EDGE, consumerOf } from './dataflow';
import type { IssueQueue } from './issue-queue';
import type { Waits } from './waits';

/** Wakeup is speculative: an operation wakes its consumers when its result is expected, real or not. */
export function createWakeup(
  { clock, ops, dataflow, due }: Core,
  queue: IssueQueue,
  waits: Waits,
): () => void {
  const { time } = clock;
  const { firstEdge, nextEdge, missing, operandsAt } = dataflow;
  const { wakeups, retries } = due;

  return function wakeup() {
    for (let op = wakeups.pop(); op !== NO_OP; op = wakeups.pop()) {
      ops.mark(op, Status.Awake);
      for (let edge = firstEdge[op]; edge !== NO_EDGE; edge = nextEdge[edge]) {
        const consumer = consumerOf(edge);
        const left = missing[consumer] - 1;
        missing[consumer] = left;
        if (left > 0 || ops.stage[consumer] !== Stage.Waiting) continue;
        operandsAt[consumer] = time.now;
        if (ops.reason[consumer] === Reason.None) queue.setReady(consumer);
      }
      if (writesMemory(ops.kind(op))) waits.release(op);
    }
    for (let load = retries.pop(); load !== NO_OP; load = retries.pop()) waits.reconsider(load);
  };
}

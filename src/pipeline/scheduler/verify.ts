import type { Core } from '../core';
import type { Snoops } from '../memory/snoops';
import { NO_OP, Stage, Status } from '../operations';
import type { Replay } from '../slots';
import type { IssueQueue } from './issue-queue';

/** The scheduler learns which results were real. Those complete; for the rest, the replay scheme steps in. */
export function createVerify(core: Core, queue: IssueQueue, replay: Replay, snoops: Snoops): () => void {
  const { clock, ops, faults, events } = core;
  const { misses, completions, releases } = core.due;

  return function verify() {
    for (let op = misses.pop(); op !== NO_OP; op = misses.pop()) {
      clock.busy();
      replay.onMiss(op, ops.reason[op]);
    }
    for (let op = releases.pop(); op !== NO_OP; op = releases.pop()) queue.free(op);
    for (let op = completions.pop(); op !== NO_OP; op = completions.pop()) {
      ops.stage[op] = Stage.Completed;
      queue.free(op);
      if (ops.has(op, Status.Mispredicted) && !ops.has(op, Status.Unsound)) faults.found.branch = op;
      snoops.afterCompletion(op);
      events.complete.emit(op);
    }
  };
}

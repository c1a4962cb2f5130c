import { readsMemory } from '../trace/record';
import type { Core } from './core';
import type { Feed } from './front-end/feed';
import { Stage, Status } from './operations';
import { Stall } from './reasons';
import type { Dispatch } from './scheduler/dispatch';
import type { Counter } from './statistics';

/** What a dispatch slot went to, if not to a micro-op that retired. */
const enum Loss {
  FrontEnd,
  Branch,
  Violation,
  Memory,
  Core,
}

/**
 * Gives every dispatch slot to one cause, after Yasin, A Top-Down Method for Performance Analysis and Counters
 * Architecture, 2014. Call the result after each cycle's dispatch. A slot in flight has no cause yet.
 */
export function createTopDown(
  { state, settings, clock, ops, rob, frontEnd, faults, events }: Core,
  { latest }: Dispatch,
  feed: Feed,
  total: Record<Counter, number>,
): () => void {
  const { dispatchWidth } = settings;
  const { refetch } = faults;
  const last = state.variables({ cycle: 0, loss: Loss.FrontEnd, fetchedAt: 0 });

  function charge(loss: Loss, slots: number): void {
    if (loss === Loss.FrontEnd) total.frontEndSlots += slots;
    else if (loss === Loss.Memory) total.memorySlots += slots;
    else if (loss === Loss.Core) total.coreSlots += slots;
    else if (loss === Loss.Branch) total.branchSlots += slots;
    else total.violationSlots += slots;
  }

  const ofLatestSquash = (): Loss => (refetch.isForViolation ? Loss.Violation : Loss.Branch);

  const ofOldest = (): Loss =>
    !rob.isEmpty() && readsMemory(ops.kind(rob.oldest())) ? Loss.Memory : Loss.Core;

  function whyStarved(): Loss {
    if (last.fetchedAt < refetch.at) return ofLatestSquash();
    if (rob.isEmpty()) return Loss.FrontEnd;
    const youngest = rob.youngest();
    if (ops.onWrongPath(youngest) || ops.has(youngest, Status.Mispredicted)) return Loss.Branch;
    return frontEnd.isEmpty() && feed.isExhausted() ? ofOldest() : Loss.FrontEnd;
  }

  function whyLost(stall: Stall): Loss {
    if (stall === Stall.None) return whyStarved();
    if (stall === Stall.Recovery) return ofLatestSquash();
    return stall === Stall.LoadQueue || stall === Stall.StoreQueue ? Loss.Memory : ofOldest();
  }

  events.discard.listen((op) => {
    if (ops.stage[op] !== Stage.Fetched) charge(ofLatestSquash(), 1);
  });

  return function accountForSlots() {
    const { now } = clock.time;
    // Nothing changed in the cycles that were skipped, so they were lost as the one before them.
    if (now > last.cycle + 1) charge(last.loss, (now - last.cycle - 1) * dispatchWidth);
    last.cycle = now;
    if (latest.unused < dispatchWidth) last.fetchedAt = ops.fetchedAt[rob.youngest()];
    if (latest.unused > 0) charge((last.loss = whyLost(latest.stall)), latest.unused);
  };
}

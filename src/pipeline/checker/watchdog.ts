import { Limit } from '../../trace/record';
import { CheckFailure } from '../check-failure';
import type { Core } from '../core';
import { nameOf } from '../describe';
import { NO_OP } from '../operations';
import { REASON_NAMES } from '../reasons';

/** Stops a machine that has neither committed nor written for longer than any wait could last. */
export function createWatchdog({ state, settings, clock, ops, rob, lsq }: Core): () => void {
  const longestMiss =
    settings['l2.latency'] + settings['llc.latency'] + settings['memory.latency'] + Limit.Latency;
  // At worst, each access in flight takes its turn at a single miss register, once for each line.
  const patience = longestMiss * (settings.lq + settings.sq + settings.storeBuffer + 8) * 2;
  const last = state.variables({ progress: 0, at: 0 });

  function fail(): never {
    const op = rob.isEmpty() ? NO_OP : rob.oldest();
    const state =
      op === NO_OP
        ? 'the ROB is empty'
        : `${nameOf(ops, op)} is oldest, and waits for: ${REASON_NAMES[ops.reason[op]]}`;
    throw new CheckFailure(`the machine has made no progress since cycle ${last.at}; ${state}`, op);
  }

  return function watchdog() {
    const progress = (rob.ends.head + lsq.stores.ends.head) | 0;
    if (progress !== last.progress) {
      last.progress = progress;
      last.at = clock.time.now;
    } else if (clock.time.now - last.at > patience) {
      fail();
    }
  };
}

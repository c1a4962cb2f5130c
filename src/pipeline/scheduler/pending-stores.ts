import type { Core } from '../core';
import type { DependenceServices } from '../mechanism';
import { NO_OP, type Op, Stage, Status } from '../operations';

/** What a dependence predictor may ask about the stores in flight. */
export function createPendingStores({ ops, lsq }: Core): DependenceServices {
  function isPending(store: Op, op: Op): boolean {
    // An operation that has yet to issue may follow a store that has: it will execute a cycle behind it.
    const done = ops.stage[op] === Stage.Issued ? Status.Resolved : Status.Resolved | Status.Awake;
    return ops.isInFlightBefore(store, op) && !ops.has(store, done);
  }

  return {
    isPending,
    pendingPart(store, op) {
      if (!ops.isInFlightBefore(store, op)) return NO_OP;
      if (isPending(store, op)) return store;
      const data = ops.dataOf(store);
      return isPending(data, op) ? data : NO_OP;
    },
    hasYetToExecute: (store, op) =>
      ops.isInFlightBefore(store, op) && !(ops.has(store, Status.Resolved) && lsq.hasData(store)),
    storeBefore(op) {
      const number = lsq.storeNumber[op];
      return ((number - lsq.stores.ends.head) | 0) > 0 ? lsq.stores.at(number - 1) : NO_OP;
    },
  };
}

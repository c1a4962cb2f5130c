import { Kind } from '../../trace/record';
import { Activity } from '../agenda';
import type { Core } from '../core';
import { NO_OP, type Op, Status } from '../operations';
import { Reason } from '../reasons';
import type { Mechanisms } from '../slots';
import { accessCells } from './byte-memory';
import { Source } from './load-store-queue';

type MemoryMechanisms = Pick<Mechanisms, 'dependence' | 'forwarding' | 'verification' | 'addOns'>;

/** Loads take their bytes, and stores put their addresses and data into the store queue. */
export function createExecute(core: Core, mechanisms: MemoryMechanisms): () => void {
  const { settings, clock, ops, lsq, memory, hierarchy, dataflow, oracle, events, agenda } = core;
  const { dependence, forwarding, verification } = mechanisms;
  const { wakeups, executes, completions, misses } = core.due;
  const { time } = clock;
  const cacheObservers = mechanisms.addOns.filter((addOn) => 'onCacheRead' in addOn);
  const cells = accessCells();
  const forwardingSaves = settings['l1d.latency'] - settings.forwardingLatency;

  /** The scheduler does not know yet: it hears of it when the operation would have been verified. */
  function fail(op: Op, reason: Reason): void {
    ops.reason[op] = reason;
    if (!settings.speculativeWakeup) wakeups.cancel(op);
    dataflow.spread(op, Status.Poisoned);
    completions.cancel(op);
    misses.schedule(op, completions.dueAt[op]);
  }

  function readCache(load: Op): Reason {
    const size = ops.size(load);
    if (!ops.has(load, Status.Requested)) {
      ops.mark(load, Status.Requested);
      ops.lineReadyAt[load] = hierarchy.access(load);
      const reason = hierarchy.hadToQueue() ? Reason.MshrsFull : Reason.CacheMiss;
      for (let index = 0; index < cacheObservers.length && size > 0; index++)
        cacheObservers[index].onCacheRead?.(load);
      if (ops.lineReadyAt[load] > time.now) return reason;
    }
    const bytes = lsq.bytesOf(load);
    // What a load of the wrong path reads is never judged, so the simulator spares itself the look.
    const isJudged = !ops.onWrongPath(load);
    if (isJudged) memory.read(ops.addressLow[load], ops.addressHigh[load], size, cells);
    for (let byte = 0; byte < size; byte++) {
      if (lsq.source[bytes + byte] !== Source.Nowhere) continue;
      lsq.source[bytes + byte] = Source.Cache;
      lsq.cell[bytes + byte] = isJudged ? cells[byte] : 0;
    }
    return Reason.None;
  }

  /** The load finds out that it was forwarded to only as it executes, so it wakes no sooner than the next cycle. */
  function finishEarly(load: Op): void {
    const saved = Math.min(forwardingSaves, wakeups.dueAt[load] - time.now - 1);
    if (saved <= 0) return;
    wakeups.cancel(load);
    wakeups.schedule(load, wakeups.dueAt[load] - saved);
    completions.cancel(load);
    completions.schedule(load, completions.dueAt[load] - saved);
  }

  function takeBytes(load: Op): Reason {
    lsq.begin(load);
    const reason = forwarding.supply(load);
    if (reason !== Reason.None) return reason;
    if (!ops.has(load, Status.Forwarded) || lsq.lacksBytes(load)) return readCache(load);
    if (forwardingSaves > 0) finishEarly(load);
    return Reason.None;
  }

  function perform(load: Op): void {
    ops.mark(load, Status.Performed);
    lsq.notePerformed(load);
    const mayBeWrong = ops.has(load, Status.Forwarded) || lsq.overlappingStore(load, NO_OP) !== NO_OP;
    if (mayBeWrong && !ops.onWrongPath(load) && !oracle.hasRightBytes(load))
      dataflow.spread(load, Status.Tainted);
    verification.onLoadPerformed?.(load);
  }

  function resolve(part: Op): void {
    const store = ops.storeOf(part);
    ops.mark(part, Status.Resolved);
    if (part === store) verification.onStoreAddress?.(store);
    if (ops.has(store, Status.Resolved) && lsq.hasData(store)) dependence.onStoreExecuted?.(store);
  }

  function execute(op: Op): void {
    const kind = ops.kind(op);
    agenda.turnTo(Activity.Execute, op);
    // The store that it was meant to follow may have been taken back since it issued.
    const store = kind === Kind.Atomic || ops.has(op, Status.DataHalf) ? NO_OP : dependence.waitsFor(op);
    if (store !== NO_OP) {
      ops.blocker[op] = store;
      return fail(op, Reason.PredictedDependence);
    }
    const reason = kind === Kind.Store ? Reason.None : takeBytes(op);
    if (reason !== Reason.None) return fail(op, reason);
    ops.executedAt[op] = time.now;
    if (kind !== Kind.Store) perform(op);
    if (kind !== Kind.Load) resolve(op);
    events.execute.emit(op);
  }

  return function executeAccesses() {
    for (let op = executes.pop(); op !== NO_OP; op = executes.pop()) {
      if (!ops.has(op, Status.Poisoned)) execute(op);
    }
  };
}

/** The accesses to the load queue, the store queue and the L1D, which are not tables of a mechanism. */
import type { Meter } from '../state/meter';
import { readsMemory } from '../trace/record';
import type { Core } from './core';
import type { LoadStoreQueue } from './memory/load-store-queue';
import { NO_OP, type Op } from './operations';

export type Searches = Pick<LoadStoreQueue, 'matchingStore' | 'matchingLoad' | 'loadInLine'>;

/** The queues as mechanisms search them. To ask for the match after an earlier one is the same search. */
export function searchesOf({ lsq, state: { meter } }: Core): Searches {
  if (!meter) return lsq;
  const [lq, sq] = [meter.of('lq'), meter.of('sq')];
  const begins = (after: Op): number => (after === NO_OP ? 1 : 0);
  return {
    matchingStore: (load, after) => ((sq.searches += begins(after)), lsq.matchingStore(load, after)),
    matchingLoad: (op, after) => ((lq.searches += begins(after)), lsq.matchingLoad(op, after)),
    loadInLine: (low, high, after) => ((lq.searches += begins(after)), lsq.loadInLine(low, high, after)),
  };
}

/** Attach it after the statistics, which say when the warm-up ends. */
export function attachMeter({ clock, events, ops }: Core, meter: Meter, isWarm: () => boolean): void {
  const [lq, sq, l1d] = ['lq', 'sq', 'l1d'].map((name) => meter.of(name));
  meter.now = () => clock.time.now;
  events.execute.listen((op) => {
    if (ops.storeOf(op) !== op || !readsMemory(ops.kind(op))) return void sq.writes++;
    lq.writes++;
    l1d.reads++;
  });
  events.write.listen(() => {
    sq.reads++;
    l1d.writes++;
  });
  if (isWarm()) return;
  const unlisten = events.commit.listen(() => {
    if (!isWarm()) return;
    meter.reset();
    unlisten();
  });
}

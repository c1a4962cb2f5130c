import { count } from '../../state/field';
import { type Kind, readsMemory, writesMemory } from '../../trace/record';
import type { Core } from '../core';
import type { OpQueue } from '../op-queue';
import { Stall } from '../reasons';

/** Dispatch hears of a free entry only `releaseDelay` cycles after it was freed. */
export interface Credits {
  /** Notes what has left the queues in this cycle. */
  collect(): void;
  stallFor(kind: Kind): Stall;
}

export function createCredits({ state, settings, clock, rob, lsq }: Core): Credits {
  function track(name: string, queue: OpQueue, capacity: number): { collect(): void; hasRoom(): boolean } {
    const { usableAt } = state.arrays(name, queue.mask + 1, { usableAt: count() });
    const noted = state.variables({ upTo: 0 });
    return {
      collect() {
        for (; noted.upTo !== queue.ends.head; noted.upTo = (noted.upTo + 1) | 0) {
          usableAt[(noted.upTo + capacity) & queue.mask] = clock.time.now + settings.releaseDelay;
        }
      },
      hasRoom: () => clock.hasReached(usableAt[queue.ends.tail & queue.mask]),
    };
  }

  const entries = track('robCredits', rob, settings.rob);
  const loads = track('loadCredits', lsq.loads, settings.lq);
  const stores = track('storeCredits', lsq.stores, settings.sq + settings.storeBuffer);

  return {
    collect() {
      entries.collect();
      loads.collect();
      stores.collect();
    },
    stallFor(kind) {
      if (!entries.hasRoom()) return Stall.Rob;
      if (readsMemory(kind) && !loads.hasRoom()) return Stall.LoadQueue;
      return writesMemory(kind) && !stores.hasRoom() ? Stall.StoreQueue : Stall.None;
    },
  };
}

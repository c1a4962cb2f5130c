import { forwardingScheme } from '../../pipeline/mechanism';
import { NO_OP } from '../../pipeline/operations';
import { Reason } from '../../pipeline/reasons';
import { choice } from '../../pipeline/setting';

/** A load searches the older stores by address, youngest first. What it cannot piece together, it reads later. */
export const storeQueue = forwardingScheme({
  id: 'store-queue',
  summary: 'Forwards to a load, byte by byte, from the youngest older stores with known addresses.',
  settings: {
    sources: choice(
      ['several', 'one', 'any'],
      'What may supply a load that stores overlap: several stores, only one, or any mix of stores and the cache. Otherwise it waits until they have written the cache',
    ),
  },
  create: ({ sources }, core) => ({
    supply(load) {
      const youngest = core.matchingStore(load, NO_OP);
      if (youngest === NO_OP) return Reason.None;
      let lacking = core.size(load);
      for (let store = youngest; store !== NO_OP; store = core.matchingStore(load, store)) {
        if (!core.hasData(store)) return core.block(load, store, Reason.StoreDataLate);
        lacking -= core.forward(load, store);
        if (lacking === 0) return Reason.None;
        if (sources === 'one') break;
      }
      return sources === 'any' ? Reason.None : core.block(load, youngest, Reason.PartialOverlap);
    },
  }),
});

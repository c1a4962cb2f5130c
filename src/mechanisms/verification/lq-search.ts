import { verifier } from '../../pipeline/mechanism';
import { NO_OP, type Op } from '../../pipeline/operations';
import { ViolationCause } from '../../pipeline/reasons';
import { toggle } from '../../pipeline/setting';
import type { Verification } from '../../pipeline/slots';
import { bits } from '../../state/field';

/**
 * The associative load queue. A store's address is held against the younger loads that have their bytes. Under TSO a
 * snoop condemns the loads that have read its line ahead of an older load. Under the weak model it only marks them,
 * and an older load of the same bytes condemns them later, as in the Alpha 21264.
 */
export const lqSearch = verifier({
  id: 'lq-search',
  summary: 'Searches the load queue by address, for each store and each snoop.',
  settings: {
    enabled: toggle(true, 'Switched off, nothing catches a wrong load but the checker'),
    knowsSources: toggle(true, 'A store passes over a load that a younger store has fed'),
  },
  create({ enabled, knowsSources }, core): Verification {
    if (!enabled) return {};

    function onStoreAddress(store: Op): void {
      for (
        let load = core.matchingLoad(store, NO_OP);
        load !== NO_OP;
        load = core.matchingLoad(store, load)
      ) {
        if (!knowsSources || core.hasOlderBytes(load, store))
          core.report(load, store, ViolationCause.StoreLoad);
      }
    }

    if (core.settings.memoryModel === 'tso') {
      return {
        onStoreAddress,
        onSnoop(low, high) {
          for (
            let load = core.loadInLine(low, high, NO_OP);
            load !== NO_OP;
            load = core.loadInLine(low, high, load)
          ) {
            if (!core.isOldestLoad(load)) core.report(load, NO_OP, ViolationCause.Snoop);
          }
        },
      };
    }

    const { snooped } = core.perOperation('snoopedLoads', { snooped: bits(1) });
    return {
      onStoreAddress,
      onSnoop(low, high) {
        for (
          let load = core.loadInLine(low, high, NO_OP);
          load !== NO_OP;
          load = core.loadInLine(low, high, load)
        ) {
          snooped.set(load, 1);
        }
      },
      onLoadPerformed(older) {
        snooped.set(older, 0);
        for (
          let load = core.matchingLoad(older, NO_OP);
          load !== NO_OP;
          load = core.matchingLoad(older, load)
        ) {
          if (snooped.get(load) !== 0) core.report(load, older, ViolationCause.LoadLoad);
        }
      },
    };
  },
});

import { dependencePredictor, origin } from '../../pipeline/mechanism';
import { NO_OP, type Op } from '../../pipeline/operations';
import { cycles, powerOfTwo } from '../../pipeline/setting';
import { bits, count, word } from '../../state/field';
import { Kind } from '../../trace/record';

/** The store barrier cache of Hesson et al. It knows which stores have done harm, but not to which loads. */
export const storeBarrier = dependencePredictor({
  id: 'store-barrier',
  summary: 'Holds every load behind a store that has caused a violation before.',
  paper: 'Chrysos and Emer, Memory Dependence Prediction using Store Sets, 1998',
  settings: {
    entries: powerOfTwo(32_768, 'Rows of the store barrier cache, indexed by store PC'),
    clearEvery: cycles(1_000_000, 'Cycles between wipes of the cache; 0 for none'),
  },
  create({ entries, clearEvery }, core) {
    const barriers = core.table(
      'barriers',
      entries,
      { valid: bits(1), store: origin(), wipedAt: count() },
      { description: 'The stores that hold all younger loads, by PC' },
    );
    // What each store read at dispatch. A later mark or wipe does not reach a store in flight.
    const read = core.perOperation('storeBarrier', { isBarrier: word() });
    const marked = core.event('mark', 'A violation makes its store a barrier');
    const cleared = core.event('clear', 'The store barrier cache is wiped');

    const rowOf = (store: Op): number => core.pcIndex(store) & (entries - 1);

    core.every(clearEvery, () => {
      cleared.emit(NO_OP);
      for (let row = 0; row < entries; row++) {
        if (barriers.valid.get(row) === 0) continue;
        barriers.valid.set(row, 0);
        barriers.wipedAt.set(row, core.now());
      }
    });

    return {
      onDispatch(op) {
        if (core.kind(op) !== Kind.Load) read.isBarrier.set(op, barriers.valid.get(rowOf(op)));
      },
      waitsFor(op) {
        if (core.kind(op) !== Kind.Load) return NO_OP;
        // Barriers do not wait for each other, so the youngest does not stand for the rest.
        for (let store = core.storeBefore(op); store !== NO_OP; store = core.storeBefore(store)) {
          const part = read.isBarrier.get(store) ? core.pendingPart(store, op) : NO_OP;
          if (part !== NO_OP) return part;
        }
        return NO_OP;
      },
      onViolation(load, store) {
        if (barriers.valid.get(rowOf(store))) return;
        barriers.valid.set(rowOf(store), 1);
        barriers.store.set(rowOf(store), core.originOf(store));
        marked.emit(load, store, rowOf(store));
      },
      basis: (_load, store) => (store === NO_OP ? [] : [{ table: 'barriers', row: rowOf(store) }]),
      explain(_load, store) {
        if (store === NO_OP) return 'a load waits only for older stores that are marked as barriers';
        const row = `the store's row ${rowOf(store)} of the barrier cache`;
        if (read.isBarrier.get(store)) return `${row} is marked, so every younger load waits for it`;
        if (barriers.valid.get(rowOf(store)))
          return `${row} was marked only after the store had been dispatched`;
        const wipedAt = barriers.wipedAt.get(rowOf(store));
        return wipedAt === 0
          ? `${row} has never been marked`
          : `${row} was wiped at cycle ${wipedAt.toLocaleString('en')}`;
      },
    };
  },
});

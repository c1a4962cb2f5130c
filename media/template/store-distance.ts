import { Kind, NO_OP, type Op, bits, dependencePredictor, operation, powerOfTwo } from 'misspec';

/** A load that has violated remembers how many stores lay between it and its producer, and waits for that one. */
export default dependencePredictor({
  id: 'store-distance',
  summary: 'Holds a load for the store at the distance of its last violation.',
  settings: { entries: powerOfTwo(1024, 'Rows, indexed by load PC') },
  create({ entries }, core) {
    // Keep all state in tables, so that it shows in the Predictors view and goes back in time.
    const table = core.table('distances', entries, { valid: bits(1), distance: bits(8) });
    const predicted = core.perOperation('predicted', { store: operation() });
    const learned = core.event('learn', 'A violation teaches a load its distance');
    const rowOf = (load: Op): number => core.pcIndex(load) & (entries - 1);

    function producerOf(op: Op): Op {
      if (core.kind(op) !== Kind.Load || !table.valid.get(rowOf(op))) return NO_OP;
      let store = core.storeBefore(op);
      for (let left = table.distance.get(rowOf(op)); left > 0 && store !== NO_OP; left--)
        store = core.storeBefore(store);
      return store;
    }

    return {
      onDispatch: (op) => predicted.store.set(op, producerOf(op)),
      predictedProducer: (op) => predicted.store.get(op),
      waitsFor: (op) => core.pendingPart(predicted.store.get(op), op),
      onViolation(load, store) {
        let distance = 0;
        for (let op = core.storeBefore(load); op !== store && op !== NO_OP; op = core.storeBefore(op))
          distance++;
        table.valid.set(rowOf(load), 1);
        table.distance.set(rowOf(load), Math.min(distance, 255));
        learned.emit(load, store);
      },
      explain: (load) =>
        table.valid.get(rowOf(load))
          ? `row ${rowOf(load)} gives a distance of ${table.distance.get(rowOf(load))}`
          : `row ${rowOf(load)} has never been trained`,
      basis: (load) => [{ table: 'distances', row: rowOf(load) }],
    };
  },
});

import { dependencePredictor } from '../../pipeline/mechanism';
import { NO_OP } from '../../pipeline/operations';
import { Kind } from '../../trace/record';

export const perfect = dependencePredictor({
  id: 'perfect',
  summary: 'An ideal limit: holds a load for exactly the stores that supply its bytes.',
  ideal: true,
  create: (_settings, core, oracle) => ({
    waitsFor(op) {
      if (core.kind(op) !== Kind.Load) return NO_OP;
      for (let store = oracle.producer(op, NO_OP); store !== NO_OP; store = oracle.producer(op, store)) {
        const part = core.pendingPart(store, op);
        if (part !== NO_OP) return part;
      }
      return NO_OP;
    },
    explain: () => 'it knows which stores supply the load',
  }),
});

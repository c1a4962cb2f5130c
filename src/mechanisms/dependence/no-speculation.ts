import { dependencePredictor } from '../../pipeline/mechanism';
import { NO_OP } from '../../pipeline/operations';
import { Kind } from '../../trace/record';

export const noSpeculation = dependencePredictor({
  id: 'no-speculation',
  summary: 'Holds every load until all older stores have their addresses.',
  create: (_settings, core) => ({
    waitsFor(op) {
      if (core.kind(op) !== Kind.Load) return NO_OP;
      let store = core.storeBefore(op);
      while (store !== NO_OP && !core.isPending(store, op)) store = core.storeBefore(store);
      return store;
    },
    explain: () => 'every load waits for every older store address',
  }),
});

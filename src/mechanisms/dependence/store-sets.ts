import { dependencePredictor, origin } from '../../pipeline/mechanism';
import { NO_OP, type Op, operation } from '../../pipeline/operations';
import { cycles, integer, powerOfTwo, toggle } from '../../pipeline/setting';
import { bits, count, word } from '../../state/field';
import { Kind } from '../../trace/record';

const NO_SET = -1;

/**
 * A load and a store that have violated share a set in the SSIT. The LFST names each set's youngest store in flight:
 * a load waits for it, and a store queues behind it, so that waiting for one is waiting for all.
 */
export const storeSets = dependencePredictor({
  id: 'store-sets',
  summary: 'Holds a load for the last fetched store of the set that past violations have put it in.',
  paper: 'Chrysos and Emer, Memory Dependence Prediction using Store Sets, 1998',
  settings: {
    ssit: powerOfTwo(4096, 'Rows of the store set id table, indexed by PC'),
    lfst: powerOfTwo(128, 'Store sets: rows of the last fetched store table', 2, 1 << 16),
    ignoredBits: integer(0, 0, 8, 'Low PC bits, beyond pcShift, that the index leaves out'),
    rewinds: toggle(
      true,
      "A squash gives an LFST row back to the set's surviving store; otherwise it empties the row",
    ),
    merges: toggle(
      true,
      "A violation can bring a load into a store's set; otherwise the store always moves to the load's",
    ),
    clearAfterStores: cycles(0, 'Stores dispatched between wipes of the SSIT; 0 for none'),
    clearEvery: cycles(1_000_000, 'Cycles between wipes of the SSIT; 0 for none'),
  },
  create(settings, core) {
    const idBits = Math.log2(settings.lfst);
    const ssit = core.table(
      'ssit',
      settings.ssit,
      { valid: bits(1), ssid: bits(idBits), member: origin(), wipedAt: count() },
      { description: 'The store set of each load and store, by PC', groupBy: 'ssid' },
    );
    const lfst = core.table(
      'lfst',
      settings.lfst,
      { valid: bits(1), store: operation(8) },
      { description: "Each set's last fetched store, until that has executed" },
    );
    // What each load and store read at dispatch. It keeps its set even if the SSIT changes while it is in flight.
    const read = core.perOperation('storeSet', { ssid: word(), producer: operation() });
    const created = core.event('create', 'A violation puts a load and a store in a new set');
    const joined = core.event('join', "A violation puts a load or a store in the other's set");
    const moved = settings.merges
      ? core.event('merge', 'A violation between two sets moves one member to the smaller id')
      : core.event('move', "A violation takes a store out of its set, into the load's");
    const cleared = core.event('clear', 'The SSIT is wiped');

    const rowOf = (op: Op): number => (core.pcIndex(op) >> settings.ignoredBits) & (settings.ssit - 1);
    const setOf = (op: Op): number => (ssit.valid.get(rowOf(op)) ? ssit.ssid.get(rowOf(op)) : NO_SET);
    const lastStoreOf = (ssid: number): Op =>
      ssid !== NO_SET && lfst.valid.get(ssid) ? lfst.store.get(ssid) : NO_OP;

    function setLastStore(ssid: number, store: Op): void {
      lfst.valid.set(ssid, store === NO_OP ? 0 : 1);
      lfst.store.set(ssid, store);
    }

    function newSetFor(load: Op): number {
      let folded = 0;
      for (let rest = core.pcIndex(load); rest !== 0; rest >>= idBits) folded ^= rest;
      return folded & (settings.lfst - 1);
    }

    function assign(op: Op, ssid: number): void {
      if (setOf(op) === ssid) return;
      ssit.valid.set(rowOf(op), 1);
      ssit.ssid.set(rowOf(op), ssid);
      ssit.member.set(rowOf(op), core.originOf(op));
    }

    function shareSet(load: Op, store: Op, ofLoad: number, ofStore: number): void {
      const hadBoth = ofLoad !== NO_SET && ofStore !== NO_SET;
      const known = hadBoth ? Math.min(ofLoad, ofStore) : Math.max(ofLoad, ofStore);
      const ssid = known === NO_SET ? newSetFor(load) : known;
      assign(load, ssid);
      assign(store, ssid);
      (hadBoth ? moved : known === NO_SET ? created : joined).emit(load, store, ssid);
    }

    function takeStore(load: Op, store: Op, ofLoad: number, ofStore: number): void {
      const ssid = ofLoad === NO_SET ? newSetFor(load) : ofLoad;
      assign(load, ssid);
      assign(store, ssid);
      const leavesSet = ofStore !== NO_SET && ofStore !== ssid;
      (leavesSet ? moved : ofLoad === NO_SET ? created : joined).emit(load, store, ssid);
    }

    function wipe(): void {
      cleared.emit(NO_OP);
      for (let row = 0; row < settings.ssit; row++) {
        if (ssit.valid.get(row) === 0) continue;
        ssit.valid.set(row, 0);
        ssit.wipedAt.set(row, core.now());
      }
    }
    core.every(settings.clearEvery, wipe);
    const since = core.variables({ stores: 0 });

    function countStore(): void {
      if (++since.stores <= settings.clearAfterStores) return;
      since.stores = 0;
      wipe();
    }

    function whyNoSet(op: Op, role: string): string {
      const wipedAt = ssit.wipedAt.get(rowOf(op));
      const row = `the ${role}'s SSIT row ${rowOf(op)}`;
      if (setOf(op) !== NO_SET) return `${row} was trained only after the ${role} had been dispatched`;
      return wipedAt === 0
        ? `${row} has never been trained`
        : `${row} was wiped at cycle ${wipedAt.toLocaleString('en')}`;
    }

    return {
      onDispatch(op) {
        if (settings.clearAfterStores > 0 && core.kind(op) !== Kind.Load) countStore();
        const ssid = setOf(op);
        read.ssid.set(op, ssid);
        read.producer.set(op, lastStoreOf(ssid));
        if (ssid !== NO_SET && core.kind(op) !== Kind.Load) setLastStore(ssid, op);
      },
      predictedProducer: (op) => read.producer.get(op),
      waitsFor(op) {
        const store = read.producer.get(op);
        if (store === NO_OP) return store;
        if (core.kind(op) === Kind.Load) return core.pendingPart(store, op);
        return core.isPending(store, op) ? store : NO_OP;
      },
      onStoreExecuted(store) {
        if (lastStoreOf(read.ssid.get(store)) === store) setLastStore(read.ssid.get(store), NO_OP);
      },
      onSquash(op) {
        if (lastStoreOf(read.ssid.get(op)) !== op) return;
        const before = read.producer.get(op);
        setLastStore(
          read.ssid.get(op),
          settings.rewinds && core.hasYetToExecute(before, op) ? before : NO_OP,
        );
      },
      onViolation(load, store) {
        const ofLoad = setOf(load);
        const ofStore = setOf(store);
        if (ofLoad === ofStore && ofLoad !== NO_SET) return;
        (settings.merges ? shareSet : takeStore)(load, store, ofLoad, ofStore);
      },
      basis: (...pair) => pair.filter((op) => op !== NO_OP).map((op) => ({ table: 'ssit', row: rowOf(op) })),
      explain(load, store) {
        const ssid = read.ssid.get(load);
        if (ssid === NO_SET) return whyNoSet(load, 'load');
        const membership = `SSIT row ${rowOf(load)} puts the load in set ${ssid}`;
        if (store === NO_OP) {
          return read.producer.get(load) === NO_OP
            ? `${membership}, which had no store left to execute`
            : membership;
        }
        const ofStore = read.ssid.get(store);
        if (ofStore === NO_SET) return `${membership}, but ${whyNoSet(store, 'store')}`;
        if (ofStore !== ssid)
          return `${membership}, but row ${rowOf(store)} puts the store in set ${ofStore}`;
        if (read.producer.get(load) === store) return `${membership}, and this was the set's latest store`;
        return `${membership} with the store, but the LFST no longer named it or a store behind it`;
      },
    };
  },
});

/** Builds a mechanism, with what its slot may see of the core. */
import type { TableOwner } from '../state/table';
import { Activity } from './agenda';
import type { Core } from './core';
import { Signal } from './events';
import { pcIndexer } from './front-end/target-tables';
import type {
  AddOnServices,
  ForwardingServices,
  Mechanism,
  MechanismCore,
  RecoveryServices,
  Services,
  VerificationServices,
} from './mechanism';
import type { Op } from './operations';
import type { Searches } from './queue-accesses';
import { Reason } from './reasons';
import type { Renaming } from './scheduler/renaming';
import type { Settings, Values } from './setting';
import type { Slot, Slots } from './slots';

/** A mechanism with the values of its settings. */
export interface Choice<Name extends Slot = Slot> {
  readonly mechanism: Mechanism<Name>;
  readonly settings: Values<Settings>;
}

function mechanismCore(
  core: Core,
  { id, slot }: Pick<Mechanism, 'id' | 'slot'>,
): Omit<MechanismCore, 'originOf'> {
  const { state, settings, clock, ops, events } = core;
  const as = (role: TableOwner['role']): TableOwner => ({ name: id, slot, role });
  return {
    settings,
    table: (name, rows, specs, options) => state.table(name, rows, specs, as('predictor'), options),
    perOperation: <Specs extends Parameters<MechanismCore['table']>[2]>(name: string, specs: Specs) =>
      state.table<Specs, Op>(name, ops.capacity, specs, as('operation')),
    variables: (initial) => state.variables(initial),
    event(name, description) {
      const signal = new Signal(`${id}.${name}`, description);
      events.ofMechanisms.push(signal);
      return signal;
    },
    every: (cycles, action) => clock.every(cycles, action),
    warn: (text) => void core.warnings.add(text),
    now: () => clock.time.now,
    hasReached: clock.hasReached,
    operations: ops.capacity,
    kind: ops.kind,
    isOlder: ops.isOlder,
    pcIndex: pcIndexer(core),
  };
}

export const mechanismBuilder =
  (core: Core, originOf: MechanismCore['originOf']) =>
  <Name extends Slot>({ mechanism, settings }: Choice<Name>, services: Services[Name]): Slots[Name] => {
    const oracle = mechanism.ideal ? core.oracle : undefined;
    return mechanism.create(settings, { ...mechanismCore(core, mechanism), originOf, ...services }, oracle);
  };

export const forwardingServices = ({ ops, lsq }: Core, searches: Searches): ForwardingServices => ({
  matchingStore: searches.matchingStore,
  forward: lsq.forward,
  hasData: lsq.hasData,
  size: ops.size,
  block(load, store, reason) {
    ops.blocker[load] = reason === Reason.StoreDataLate ? ops.dataOf(store) : store;
    return reason;
  },
});

export const verificationServices = ({ lsq, faults }: Core, searches: Searches): VerificationServices => ({
  matchingLoad: searches.matchingLoad,
  loadInLine: searches.loadInLine,
  isOldestLoad: lsq.isOldestLoad,
  hasOlderBytes: lsq.hasOlderBytes,
  report: faults.report,
});

export const recoveryServices = ({ ops, faults, agenda }: Core, renaming: Renaming): RecoveryServices => ({
  undoRenaming(op) {
    agenda.turnTo(Activity.Squash, op);
    renaming.undo(op);
  },
  free: ops.retire,
  refetchAt: () => faults.refetch.at,
});

export const addOnServices = ({ ops, hierarchy }: Core): AddOnServices => ({
  addressOf: (load) => ops.addressLow[load],
  prefetch(load, distance) {
    const low = (ops.addressLow[load] >>> 0) + distance;
    return hierarchy.prefetch(low | 0, (ops.addressHigh[load] + Math.floor(low / 2 ** 32)) | 0);
  },
});

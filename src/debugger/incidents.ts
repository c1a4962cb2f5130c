/** The events that can be broken on and explained. */
import type { Signal } from '../pipeline/events';
import { NO_OP, type Op } from '../pipeline/operations';
import { REASON_NAMES, type Reason, VIOLATION_CAUSE_NAMES, ViolationCause } from '../pipeline/reasons';
import { KIND_NAMES, isControl, readsMemory } from '../trace/record';
import { explainMisprediction } from './explain/control';
import { castList, titled } from './explain/layout';
import { blockingStore, explainFalseDependence, explainReplay } from './explain/scheduling';
import { explainViolation } from './explain/violation';
import type { Inspector } from './inspector';
import { type Account, type Filter, type Names, isFilter } from './stop';

type Arguments = [op: Op, other: Op, detail: number];

/** Both functions are called during the event. `names` is cheap, since conditions need it at each. */
export interface IncidentKind {
  readonly signal: Signal;
  /** Every name that `names` may give. */
  readonly specimen: Names;
  names(...event: Arguments): Names;
  explain(...event: Arguments): Account;
}

function violation(inspector: Inspector): IncidentKind {
  return {
    signal: inspector.core.events.violation,
    specimen: { cause: '', older: NO_OP },
    names(load, against, cause: ViolationCause) {
      const other = cause === ViolationCause.Snoop ? inspector.core.lsq.loads.oldest() : against;
      return {
        load,
        [cause === ViolationCause.StoreLoad ? 'store' : 'older']: other,
        cause: VIOLATION_CAUSE_NAMES[cause],
      };
    },
    explain: (...event) => explainViolation(inspector, ...event),
  };
}

function replay(inspector: Inspector): IncidentKind {
  const { ops, core } = inspector;
  return {
    signal: core.events.replay,
    specimen: { reason: '', culprit: NO_OP },
    names(_op, culprit, reason: Reason) {
      const names: Record<string, Op | string> = { reason: REASON_NAMES[reason], culprit };
      const store = blockingStore(inspector, culprit, reason);
      if (readsMemory(ops.kind(culprit))) names.load = culprit;
      if (store !== NO_OP) names.store = ops.storeOf(store);
      return names;
    },
    explain: (...event) => explainReplay(inspector, ...event),
  };
}

const misprediction = (inspector: Inspector): IncidentKind => ({
  signal: inspector.core.events.misprediction,
  specimen: {},
  names: (branch) => ({ branch }),
  explain: (branch) => explainMisprediction(inspector, branch),
});

const falseDependence = (inspector: Inspector): IncidentKind => ({
  signal: inspector.core.events.falseDependence,
  specimen: {},
  names: (load, store) => ({ load, store }),
  explain: (...event) => explainFalseDependence(inspector, ...event),
});

/** A squash is told as the fault behind it. */
function squash(inspector: Inspector): IncidentKind {
  const { faults, events } = inspector.core;
  const [ofBranch, ofLoad] = [misprediction(inspector), violation(inspector)];
  function faultOf(op: Op): { kind: IncidentKind; event: Arguments; reason: string } {
    if (isControl(inspector.ops.kind(op)))
      return { kind: ofBranch, event: [op, NO_OP, 0], reason: 'branch misprediction' };
    let row = 0;
    while (faults.load[row] !== op) row++;
    return {
      kind: ofLoad,
      event: [op, faults.against[row], faults.cause[row]],
      reason: 'memory-order violation',
    };
  }
  return {
    signal: events.squash,
    specimen: { ...ofLoad.specimen, reason: '' },
    names(op) {
      const { kind, event, reason } = faultOf(op);
      return { ...kind.names(...event), reason };
    },
    explain(op) {
      const { kind, event, reason } = faultOf(op);
      return { ...kind.explain(...event), title: titled(inspector, `Squash (${reason})`) };
    },
  };
}

/** Each operation of a mechanism's event goes by its kind, the first before the second. */
export const namesByKind = ({ ops }: Inspector, ...cast: Op[]): Names =>
  Object.fromEntries(
    cast
      .filter((op) => op !== NO_OP)
      .map((op) => [KIND_NAMES[ops.kind(op)], op] as const)
      .reverse(),
  );

function ofMechanism(inspector: Inspector, signal: Signal): IncidentKind {
  return {
    signal,
    specimen: {},
    names: (op, other) => namesByKind(inspector, op, other),
    explain(op, other) {
      const cast = [op, other].filter((one) => one !== NO_OP);
      return {
        title: titled(inspector, signal.name),
        details: [
          signal.description,
          ...castList(
            inspector,
            cast.map((one) => [one, inspector.text(one)]),
          ),
        ],
        roles: cast.map((one) => ({ op: one, note: '' })),
      };
    },
  };
}

const OF_THE_CORE: Record<Filter, (inspector: Inspector) => IncidentKind> = {
  violation,
  replay,
  'branch-misprediction': misprediction,
  'false-dependence': falseDependence,
  squash,
};

/** Every name that any of these events may give. */
export const specimenOf = (inspector: Inspector, events: readonly string[]): Names =>
  events.reduce((names, event) => ({ ...names, event, ...incidentKind(inspector, event)?.specimen }), {});

/** By a filter's id, or the name of a mechanism's event. */
export function incidentKind(inspector: Inspector, event: string): IncidentKind | undefined {
  if (isFilter(event)) return OF_THE_CORE[event](inspector);
  const signal = inspector.core.events.ofMechanisms.find(({ name }) => name === event);
  return signal && ofMechanism(inspector, signal);
}

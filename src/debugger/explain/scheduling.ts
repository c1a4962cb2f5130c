import { NO_OP, type Op, Status } from '../../pipeline/operations';
import { REASON_NAMES, Reason } from '../../pipeline/reasons';
import { readsMemory } from '../../trace/record';
import { type Inspector, atCycle, counted } from '../inspector';
import { describeReason } from '../progress';
import { type Account, type Role, causesOf } from '../stop';
import { castList, titled } from './layout';

function whyItFailed(inspector: Inspector, culprit: Op, reason: Reason): string {
  const issued = `issued ${atCycle(inspector.ops.issuedAt[culprit])} for ${inspector.bytes(culprit)}`;
  if (reason === Reason.Violation) return `${issued}, and was caught in a memory-order violation`;
  return `${issued}, and could not finish: ${describeReason(inspector, culprit, reason)}`;
}

export function explainReplay(inspector: Inspector, op: Op, culprit: Op, reason: Reason): Account {
  const { ops, simulation } = inspector;
  const { choices } = simulation.machine;
  const scheme = reason === Reason.Violation ? choices.repair : choices.replay;
  const isDependent = reason === Reason.Violation || ops.has(op, Status.Poisoned);
  const link = isDependent ? 'on a result that was not there' : `in the shadow of the miss`;
  const victims: [Op, string][] =
    op === culprit ? [] : [[op, `issued ${atCycle(ops.issuedAt[op])}, ${link}`]];
  const isBlocked = reason >= Reason.PredictedDependence && reason <= Reason.PartialOverlap;
  const blocker = ops.blocker[culprit];
  const store = isBlocked && ops.isInFlightBefore(blocker, culprit) ? blocker : NO_OP;
  const roles: Role[] = [
    { op, note: 'must issue again' },
    ...(op === culprit ? [] : [{ op: culprit, note: REASON_NAMES[reason] }]),
    ...(store === NO_OP ? [] : [{ op: store, note: REASON_NAMES[reason] }, ...causesOf(inspector, store)]),
  ];
  return {
    title: titled(inspector, `Replay (${REASON_NAMES[reason]})`),
    details: [
      ...castList(inspector, [...victims, [culprit, whyItFailed(inspector, culprit, reason)]]),
      `${scheme.mechanism.id} sends ${inspector.role(op)} back to the issue queue after ${counted(ops.issues[op], 'issue')}`,
    ],
    roles,
    names: {
      reason: REASON_NAMES[reason],
      ...(readsMemory(ops.kind(culprit)) ? { load: culprit } : {}),
      ...(store === NO_OP ? {} : { store: ops.storeOf(store) }),
    },
  };
}

export function explainFalseDependence(inspector: Inspector, load: Op, store: Op, cycles: number): Account {
  const { core, pipeline, simulation, now } = inspector;
  const predictor = simulation.machine.choices.dependence.mechanism.id;
  const relation = core.accesses.overlap(load, store)
    ? 'but a younger store hides those'
    : 'which the load does not read';
  return {
    title: titled(inspector, 'False dependence'),
    details: [
      ...castList(inspector, [
        [load, `was ready to read ${inspector.bytes(load)} ${atCycle(now - cycles)}`],
        [store, `writes ${inspector.bytes(store)}, ${relation}`],
      ]),
      `${predictor} held the load: ${pipeline.mechanisms.dependence.explain(load, store)}`,
      `Cost: the load is ${counted(cycles, 'cycle')} late`,
    ],
    roles: [
      { op: load, note: 'held in vain' },
      { op: store, note: 'waited for, but not needed' },
      ...causesOf(inspector, store),
    ],
    names: { load, store },
  };
}

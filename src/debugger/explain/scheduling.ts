import { NO_OP, type Op, Status } from '../../pipeline/operations';
import { REASON_NAMES, Reason } from '../../pipeline/reasons';
import { type Inspector, atCycle, counted } from '../inspector';
import { describeReason } from '../progress';
import { type Account, type Line, type Role, causesOf } from '../stop';
import { basisLines, castList, titled } from './layout';

function whyItFailed(inspector: Inspector, culprit: Op, reason: Reason): string {
  const issued = `issued ${atCycle(inspector.ops.issuedAt[culprit])} for ${inspector.bytes(culprit)}`;
  if (reason === Reason.Violation) return `${issued}, and was caught in a memory-order violation`;
  return `${issued}, and could not finish: ${describeReason(inspector, culprit, reason)}`;
}

/** The store, or data half, that made an access fail; or none. */
export function blockingStore({ ops }: Inspector, culprit: Op, reason: Reason): Op {
  const isBlocked = reason >= Reason.PredictedDependence && reason <= Reason.PartialOverlap;
  return isBlocked && ops.isInFlightBefore(ops.blocker[culprit], culprit) ? ops.blocker[culprit] : NO_OP;
}

/** What the scheduler took for granted when it let the operation go. */
function belief({ core: { settings } }: Inspector, reason: Reason): string[] {
  if (reason === Reason.Violation) return [];
  if (reason === Reason.PredictedDependence)
    return ['The scheduler expected that store to execute first, but it was taken back'];
  const isMiss = reason === Reason.CacheMiss || reason === Reason.MshrsFull;
  const hope = isMiss
    ? 'to hit the L1'
    : "to get its bytes at once, since it cannot see the store queue's addresses";
  return [
    `The scheduler expects every load ${hope}${settings.speculativeWakeup ? `, and wakes what uses it ${counted(settings['l1d.latency'], 'cycle')} after its issue` : ''}`,
  ];
}

function replayCost({ ops, core, now }: Inspector, op: Op): Line {
  const age = ops.age[op];
  const wasted = `an issue slot, and ${counted(now - ops.issuedAt[op], 'cycle')} in vain`;
  return (hindsight) => {
    // What is taken back may issue again in the same cycle.
    const again = hindsight.firstAfter(
      now - 1,
      core.events.issue,
      (other) => other === op && ops.age[op] === age,
    );
    return `Cost: ${wasted}${again === undefined ? '' : `; it issues again ${atCycle(again)}`}`;
  };
}

export function explainReplay(inspector: Inspector, op: Op, culprit: Op, reason: Reason): Account {
  const { ops, simulation } = inspector;
  const { choices } = simulation.machine;
  const scheme = reason === Reason.Violation ? choices.repair : choices.replay;
  const isDependent = reason === Reason.Violation || ops.has(op, Status.Poisoned);
  const link = isDependent ? 'on a result that was not there' : `in the shadow of the miss`;
  const victims: [Op, string][] =
    op === culprit ? [] : [[op, `issued ${atCycle(ops.issuedAt[op])}, ${link}`]];
  const store = blockingStore(inspector, culprit, reason);
  const roles: Role[] = [
    { op, note: 'must issue again' },
    ...(op === culprit ? [] : [{ op: culprit, note: REASON_NAMES[reason] }]),
    ...(store === NO_OP ? [] : [{ op: store, note: REASON_NAMES[reason] }, ...causesOf(inspector, store)]),
  ];
  return {
    title: titled(inspector, `Replay (${REASON_NAMES[reason]})`),
    details: [
      ...castList(inspector, [...victims, [culprit, whyItFailed(inspector, culprit, reason)]]),
      ...belief(inspector, reason),
      `${scheme.mechanism.id} sends ${inspector.role(op)} back to the issue queue after ${counted(ops.issues[op], 'issue')}`,
      replayCost(inspector, op),
    ],
    roles,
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
      ...basisLines(pipeline.mechanisms.dependence.basis?.(load, store), now),
      `Cost: the load is ${counted(cycles, 'cycle')} late`,
    ],
    roles: [
      { op: load, note: 'held in vain' },
      { op: store, note: 'waited for, but not needed' },
      ...causesOf(inspector, store),
    ],
  };
}

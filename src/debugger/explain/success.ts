/** Why an instruction did not misspeculate here, where it did on another machine. */
import { isTaken } from '../../pipeline/front-end/branch-unit';
import { NO_OP, type Op, Status } from '../../pipeline/operations';
import { Kind, isControl, readsMemory } from '../../trace/record';
import { hex } from '../../trace/words';
import { type Inspector, atCycle, counted } from '../inspector';
import { type Account, type Filter, causesOf } from '../stop';
import { basisLines, castList, titled } from './layout';
import { whatItRead } from './violation';

const AFTER_A_SQUASH = 'An earlier squash threw the load away, so this is not its first try';

function ofBranch(inspector: Inspector, branch: Op): Account {
  const { ops, pipeline, simulation } = inspector;
  const predictor = simulation.machine.choices.branch.mechanism.id;
  const direction = isTaken(ops.header[branch]) ? 'taken' : 'not taken';
  const belief =
    ops.kind(branch) === Kind.Branch
      ? `${predictor} predicted ${direction}: ${pipeline.mechanisms.branch.explain(branch)}`
      : `Its target was predicted as ${hex(pipeline.branches.predictedTarget(branch))}`;
  return {
    title: titled(inspector, 'No misprediction'),
    details: [
      ...castList(inspector, [[branch, `was ${direction}; fetched ${atCycle(ops.fetchedAt[branch])}`]]),
      belief,
      ...basisLines(pipeline.branches.basis(branch), ops.fetchedAt[branch]),
    ],
    roles: [{ op: branch, note: 'predicted' }, ...causesOf(inspector, branch)],
    names: { branch },
  };
}

function ofDependence(inspector: Inspector, load: Op, rival: Op): Account {
  const { ops, pipeline, simulation, now } = inspector;
  const { dependence } = pipeline.mechanisms;
  const predictor = simulation.machine.choices.dependence.mechanism.id;
  const wasHeld = ops.heldFor[load] !== NO_OP;
  const awaited = ops.isInFlightBefore(ops.heldFor[load], load) ? ops.heldFor[load] : NO_OP;
  const store = awaited || rival;
  const gift = inspector.trueProducers(load).includes(store)
    ? 'and so feeds the load'
    : 'which the load does not need';
  const cast: [Op, string][] = [[load, whatItRead(inspector, load)]];
  if (store !== NO_OP) cast.push([store, `older, writes ${inspector.bytes(store)}, ${gift}`]);
  return {
    title: titled(inspector, 'The load goes at the right time'),
    details: [
      ...castList(inspector, cast),
      `${predictor} ${wasHeld ? 'held the load' : 'let the load go'}: ${dependence.explain(load, awaited)}`,
      ...basisLines(dependence.basis?.(load, awaited), now),
      ...(!wasHeld && ops.has(load, Status.Refetched) ? [AFTER_A_SQUASH] : []),
    ],
    roles: [
      { op: load, note: 'went at the right time' },
      ...(store === NO_OP ? [] : [{ op: store, note: awaited === NO_OP ? 'not waited for' : 'waited for' }]),
    ],
    names: store === NO_OP ? { load } : { load, store },
  };
}

function ofScheduling(inspector: Inspector, op: Op): Account {
  const { ops } = inspector;
  const issues = `issued ${counted(ops.issues[op], 'time')}, last ${atCycle(ops.issuedAt[op])}`;
  const read = readsMemory(ops.kind(op)) ? `, and ${whatItRead(inspector, op)}` : '';
  return {
    title: titled(inspector, 'No replay of its own making'),
    details: castList(inspector, [[op, `${issues}${read}`]]),
    roles: [{ op, note: 'did not fail' }, ...causesOf(inspector, op)],
  };
}

/** `op` has just executed. `store` is the one that had a part in the other machine's event, if it is in flight here. */
export function explainSuccess(inspector: Inspector, event: Filter, op: Op, store: Op): Account {
  if (isControl(inspector.ops.kind(op))) return ofBranch(inspector, op);
  return event === 'replay' ? ofScheduling(inspector, op) : ofDependence(inspector, op, store);
}

import { isTaken } from '../../pipeline/front-end/branch-unit';
import type { Op } from '../../pipeline/operations';
import { Flag, Kind, isControl } from '../../trace/record';
import { hex } from '../../trace/words';
import { type Inspector, atCycle, counted } from '../inspector';
import { type Account, causesOf } from '../stop';
import { castList, squashCost, titled } from './layout';
import { explainViolation } from './violation';

const direction = (taken: boolean): string => (taken ? 'taken' : 'not taken');

function belief(inspector: Inspector, branch: Op): string {
  const { ops, pipeline, simulation } = inspector;
  const header = ops.header[branch];
  if (header & Flag.Mispredict) return 'The trace marks it as mispredicted';
  if (ops.kind(branch) === Kind.Branch) {
    const predictor = simulation.machine.choices.branch.mechanism.id;
    return `${predictor} predicted ${direction(!isTaken(header))}: ${pipeline.mechanisms.branch.explain(branch)}`;
  }
  const predictor = ops.kind(branch) === Kind.Return ? 'The return stack' : 'The indirect target predictor';
  const target = pipeline.branches.predictedTarget(branch);
  return target === 0n ? `${predictor} had no target for it` : `${predictor} gave ${hex(target)}`;
}

export function explainMisprediction(inspector: Inspector, branch: Op): Account {
  const { ops, now } = inspector;
  const { address } = inspector.record(branch);
  const taken = isTaken(ops.header[branch]);
  const outcome = `${direction(taken)}${taken && address !== undefined ? ` to ${hex(address)}` : ''}`;
  const lost = counted(now - ops.fetchedAt[branch], 'cycle');
  return {
    title: titled(inspector, 'Branch misprediction'),
    details: [
      ...castList(inspector, [[branch, `was ${outcome}; fetched ${atCycle(ops.fetchedAt[branch])}`]]),
      belief(inspector, branch),
      `Cost: ${squashCost(inspector, ops.age[branch] + 1)}; ${lost} of fetch lost`,
    ],
    roles: [{ op: branch, note: 'mispredicted' }, ...causesOf(inspector, branch)],
    names: { branch },
  };
}

/** A squash is told as the fault behind it. */
export function explainSquash(inspector: Inspector, op: Op): Account {
  const { faults } = inspector.core;
  const isBranch = isControl(inspector.ops.kind(op));
  const row = Array.from({ length: faults.found.violations }, (_, index) => faults.load[index]).indexOf(op);
  const fault = isBranch
    ? explainMisprediction(inspector, op)
    : explainViolation(inspector, op, faults.against[row], faults.cause[row]);
  const why = isBranch ? 'branch misprediction' : 'memory-order violation';
  return { ...fault, title: titled(inspector, `Squash (${why})`), names: { ...fault.names, reason: why } };
}

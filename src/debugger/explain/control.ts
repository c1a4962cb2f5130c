import { isTaken } from '../../pipeline/front-end/branch-unit';
import type { Op } from '../../pipeline/operations';
import { Flag, Kind } from '../../trace/record';
import { hex } from '../../trace/words';
import { type Inspector, atCycle, counted } from '../inspector';
import { type Account, type Line, causesOf } from '../stop';
import { cellName } from '../tables/entry';
import { castList, squashCost, titled } from './layout';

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

function origins({ ops, pipeline }: Inspector, branch: Op): Line[] {
  const fetchedAt = ops.fetchedAt[branch];
  return pipeline.branches
    .basis(branch)
    .map(
      (entry) => (hindsight) =>
        hindsight.lastWrite(entry, fetchedAt) ?? `${cellName(entry)} had never been trained`,
    );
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
      ...(ops.header[branch] & Flag.Mispredict ? [] : origins(inspector, branch)),
      `Cost: ${squashCost(inspector, ops.age[branch] + 1)}; ${lost} of fetch lost`,
    ],
    roles: [{ op: branch, note: 'mispredicted' }, ...causesOf(inspector, branch)],
  };
}

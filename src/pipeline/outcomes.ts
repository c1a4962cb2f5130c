import { Flag, Kind, isControl, kindOf } from '../trace/record';
import type { Core } from './core';
import { type Op, Status } from './operations';
import { PositionNotes } from './position-notes';
import { ViolationCause } from './reasons';
import type { Counter } from './statistics';

/** Gives each prediction one outcome, as its operation commits. One that was ever wrong counts as wrong. */
export function createOutcomes(core: Core, total: Record<Counter, number>): (op: Op) => void {
  const { ops, events } = core;
  const missed = new PositionNotes(core, 'missedPredictions');
  events.misprediction.listen((branch) => missed.set(branch, 1));
  events.violation.listen((load, _against, cause) => {
    if (cause === ViolationCause.StoreLoad) missed.set(load, 1);
  });

  return function judge(op) {
    const header = ops.header[op];
    const kind = kindOf(header);
    if (kind === Kind.Load) {
      if (missed.get(op)) total.dependenceMissed++;
      else if (ops.has(op, Status.HeldInVain)) total.dependenceFalse++;
      else total.dependenceRight++;
    } else if (kind === Kind.Branch) {
      if (missed.get(op)) total.directionMissed++;
      else total.directionRight++;
    } else if (kind === Kind.Return || (isControl(kind) && (header & Flag.Indirect) !== 0)) {
      if (missed.get(op)) total.targetMissed++;
      else total.targetRight++;
    }
  };
}

import { Kind, isControl } from '../../trace/record';
import { Activity } from '../agenda';
import type { Core } from '../core';
import type { BranchUnit } from '../front-end/branch-unit';
import { NO_OP, type Op, Stage } from '../operations';
import type { TakeBack } from '../scheduler/take-back';
import type { DependencePredictor, Recovery } from '../slots';

export interface SquashParts {
  readonly scheduler: TakeBack;
  readonly branches: BranchUnit;
  readonly dependence: DependencePredictor;
  readonly recovery: Recovery;
}

/** Throws away every operation of some age or younger, youngest first. */
export function createSquash(core: Core, parts: SquashParts): (fromAge: number) => void {
  const { ops, frontEnd, rob, lsq, events, agenda } = core;
  const { scheduler, branches, dependence, recovery } = parts;

  function unfetch(op: Op): void {
    events.discard.emit(op);
    agenda.turnTo(Activity.Squash, op);
    if (isControl(ops.kind(op))) branches.forget(op);
  }

  function undispatch(op: Op): void {
    const kind = ops.kind(op);
    const half = ops.partner[op];
    if (kind >= Kind.Load && kind <= Kind.Store) {
      dependence.onSquash?.(op);
      lsq.squash(op);
    }
    if (half !== NO_OP) {
      scheduler.abandon(half);
      ops.retire(half);
    }
    scheduler.abandon(op);
    ops.stage[op] = Stage.Squashed;
    recovery.onSquash(op);
  }

  return function squash(fromAge) {
    while (!frontEnd.isEmpty() && ops.age[frontEnd.youngest()] >= fromAge) {
      const op = frontEnd.pop();
      unfetch(op);
      ops.retire(op);
    }
    while (!rob.isEmpty() && ops.age[rob.youngest()] >= fromAge) {
      const op = rob.pop();
      unfetch(op);
      undispatch(op);
    }
  };
}

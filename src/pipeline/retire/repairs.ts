import { word } from '../../state/field';
import { Activity } from '../agenda';
import type { Core } from '../core';
import type { BranchUnit } from '../front-end/branch-unit';
import type { Feed } from '../front-end/feed';
import type { Fetch } from '../front-end/fetch';
import { NO_OP, type Op, Status } from '../operations';
import { Reason, ViolationCause } from '../reasons';
import type { TakeBack } from '../scheduler/take-back';
import { type DependencePredictor, Remedy, type Repair } from '../slots';

export interface RepairParts {
  readonly feed: Feed;
  readonly fetch: Fetch;
  readonly branches: BranchUnit;
  readonly scheduler: TakeBack;
  readonly squash: (fromAge: number) => void;
  readonly dependence: DependencePredictor;
  readonly repair: Repair;
}

/** A fault is announced at the end of its cycle and repaired at the start of the next, so a stop sees it whole. */
export interface Repairs {
  announce(): void;
  apply(): void;
}

export function createRepairs(core: Core, parts: RepairParts): Repairs {
  const { state, settings, clock, ops, faults, events, agenda } = core;
  const { feed, fetch, branches, scheduler, squash, dependence, repair } = parts;
  const { found } = faults;
  const { remedy } = state.arrays('remedies', settings.lq, { remedy: word<Remedy>() });
  const refetch = state.variables({ from: NO_OP });

  /** A fault in an operation that a refetch throws away is none. */
  const stands = (op: Op): boolean => refetch.from === NO_OP || !ops.isOlder(refetch.from, op);

  function restartFetch(isForViolation: boolean): void {
    faults.refetch.isForViolation = isForViolation;
    faults.refetch.at = clock.time.now + (isForViolation ? settings.violationPenalty : 0);
    fetch.restart(faults.refetch.at);
  }

  function redirect(branch: Op): void {
    restartFetch(false);
    squash(ops.age[branch] + 1);
    ops.unmark(branch, Status.Mispredicted);
    agenda.turnTo(Activity.Redirect, branch);
    branches.correct(branch);
    feed.resumeAfter(branch);
  }

  function refetchFrom(load: Op): void {
    feed.rewindTo(load);
    restartFetch(true);
    squash(ops.age[load]);
  }

  return {
    announce() {
      if (found.violations === 0 && found.branch === NO_OP) return;
      clock.busy();
      for (let row = 0; row < found.violations; row++) {
        const load = faults.load[row];
        remedy[row] = repair.remedyFor(load);
        if (remedy[row] === Remedy.Refetch && stands(load)) refetch.from = load;
      }
      for (let row = 0; row < found.violations; row++) {
        const load = faults.load[row];
        if (stands(load)) events.violation.emit(load, faults.against[row], faults.cause[row]);
      }
      if (!stands(found.branch)) found.branch = NO_OP;
      if (found.branch !== NO_OP) events.misprediction.emit(found.branch);
      if ((refetch.from || found.branch) !== NO_OP) events.squash.emit(refetch.from || found.branch);
    },
    apply() {
      if (found.violations === 0 && found.branch === NO_OP) return;
      for (let row = 0; row < found.violations; row++) {
        const load = faults.load[row];
        if (stands(load) && faults.cause[row] === ViolationCause.StoreLoad) {
          agenda.turnTo(Activity.Violation, load);
          agenda.other = faults.against[row];
          dependence.onViolation?.(load, faults.against[row]);
        }
      }
      if (found.branch !== NO_OP) redirect(found.branch);
      if (refetch.from !== NO_OP) refetchFrom(refetch.from);
      for (let row = 0; row < found.violations; row++) {
        const load = faults.load[row];
        ops.unmark(load, Status.Condemned);
        if (remedy[row] === Remedy.Reexecute) scheduler.takeBack(load, load, Reason.Violation);
      }
      found.violations = 0;
      found.branch = refetch.from = NO_OP;
    },
  };
}

import { Kind, isControl } from '../../trace/record';
import { Activity } from '../agenda';
import type { Core } from '../core';
import type { BranchUnit } from '../front-end/branch-unit';
import type { StoreBuffer } from '../memory/store-buffer';
import { NO_OP, type Op, Stage, Status } from '../operations';
import { Reason } from '../reasons';
import type { Renaming } from '../scheduler/renaming';
import type { Waits } from '../scheduler/waits';
import type { DependencePredictor, Recovery, Verification } from '../slots';

export interface CommitParts {
  readonly renaming: Renaming;
  readonly waits: Waits;
  readonly storeBuffer: StoreBuffer;
  readonly branches: BranchUnit;
  readonly dependence: DependencePredictor;
  readonly verification: Verification;
  readonly recovery: Recovery;
}

/** Takes complete operations from the head of the ROB. A store goes on to the store buffer. */
export function createCommit(core: Core, parts: CommitParts): () => void {
  const { settings, clock, ops, rob, lsq, events, agenda } = core;
  const { renaming, waits, storeBuffer, branches, dependence, verification, recovery } = parts;
  const { stage } = ops;

  const isDone = (op: Op): boolean =>
    stage[op] === Stage.Completed &&
    !ops.has(op, Status.Condemned | Status.Mispredicted) &&
    stage[ops.dataOf(op)] === Stage.Completed &&
    verification.mayCommit?.(op) !== false;

  function commitAccess(op: Op, kind: Kind): void {
    dependence.onCommit?.(op);
    if (kind !== Kind.Store) lsq.loads.shift();
    if (kind === Kind.Load) {
      storeBuffer.learnValue(op);
      return ops.retire(op);
    }
    if (ops.partner[op] !== NO_OP) ops.retire(ops.partner[op]);
    ops.partner[op] = NO_OP;
    storeBuffer.accept(op);
  }

  function commitOne(op: Op): void {
    const kind = ops.kind(op);
    events.commit.emit(op);
    agenda.turnTo(Activity.Commit, op);
    rob.shift();
    renaming.commit(op);
    if (kind >= Kind.Load && kind <= Kind.Store) return commitAccess(op, kind);
    if (isControl(kind)) branches.commit(op);
    ops.retire(op);
    if (kind === Kind.Fence) waits.leave(op);
  }

  return function commit() {
    if (recovery.mayCommit?.() === false) return;
    for (let slots = settings.commitWidth; slots > 0 && !rob.isEmpty(); slots--) {
      const op = rob.oldest();
      if (!isDone(op)) {
        if (ops.reason[op] === Reason.NotOldest) waits.reconsider(op);
        return;
      }
      commitOne(op);
      clock.busy();
    }
  };
}

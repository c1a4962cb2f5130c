import type { Core } from '../../pipeline/core';
import { type Op, Stage, Status } from '../../pipeline/operations';
import { PositionNotes } from '../../pipeline/position-notes';
import { readsMemory, writesMemory } from '../../trace/record';
import { type BreakStage, STAGES } from './breakpoint';
import type { Matcher } from './matcher';

/** From 1. */
const rankOf = (stage: BreakStage): number => Object.keys(STAGES).indexOf(stage) + 1;
const [FETCH, DISPATCH, ISSUE, EXECUTE, COMPLETE] = (
  ['fetch', 'dispatch', 'issue', 'execute', 'complete'] as const
).map(rankOf);

/** Tells when an instruction of the correct path first comes to a stage: neither a replay nor a refetch is news. */
export class Stages {
  /** How far an instruction had come when it was last taken back or squashed. */
  private readonly reached: PositionNotes;

  constructor(private readonly core: Core) {
    const { events } = core;
    const reached = (this.reached = new PositionNotes(core, 'stagesReached'));
    const note = (op: Op): void => {
      if (!this.isPassedOver(op) && this.rank(op) > reached.get(op)) reached.set(op, this.rank(op));
    };
    events.discard.listen(note);
    events.replay.listen(note);
  }

  /** Tells of the operations that may match. Returns the ways to stop listening. */
  listen(stage: BreakStage, matcher: Matcher, listener: (op: Op) => void): (() => void)[] {
    const { events } = this.core;
    const rank = rankOf(stage);
    const arrive = matcher.sift((op) => {
      if (!this.isPassedOver(op) && this.reached.get(op) < rank) listener(op);
    });
    const issueOfOthers = (op: Op): void => void (this.isAccess(op) || arrive(op));
    const hasOthers = stage === 'execute' && matcher.hasSpots;
    return [events[stage].listen(arrive), ...(hasOthers ? [events.issue.listen(issueOfOthers)] : [])];
  }

  private isPassedOver(op: Op): boolean {
    const { ops } = this.core;
    return ops.onWrongPath(op) || ops.has(op, Status.DataHalf);
  }

  private isAccess(op: Op): boolean {
    const kind = this.core.ops.kind(op);
    return readsMemory(kind) || writesMemory(kind);
  }

  private rank(op: Op): number {
    const { ops } = this.core;
    const stage = ops.stage[op];
    if (stage !== Stage.Issued)
      return stage === Stage.Fetched ? FETCH : stage === Stage.Waiting ? DISPATCH : COMPLETE;
    return !this.isAccess(op) || ops.has(op, Status.Performed | Status.Resolved) ? EXECUTE : ISSUE;
  }
}

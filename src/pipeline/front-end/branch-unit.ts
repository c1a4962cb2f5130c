import { word } from '../../state/field';
import type { Entry } from '../../state/table';
import { Flag, Kind, kindOf, lengthOf } from '../../trace/record';
import { joinHalves } from '../../trace/words';
import type { Core } from '../core';
import { type Op, Status } from '../operations';
import type { BranchPredictor } from '../slots';
import type { Heading } from './feed';
import { createIndirectTargets } from './indirect-targets';
import { createReturnStack } from './return-stack';
import { BTB_MISS, createTargetBuffer } from './target-buffer';

/** Predicts directions, with the machine's predictor, and targets. */
export interface BranchUnit {
  /** Of the latest prediction. `bubble` is how many fetch cycles its target costs. */
  readonly heading: Heading & { bubble: number };
  /** Marks the operation if the prediction is wrong. */
  predict(op: Op): void;
  /** Youngest first. */
  forget(op: Op): void;
  /** Puts the histories right, once everything after the mispredicted operation is forgotten. */
  correct(op: Op): void;
  commit(op: Op): void;
  /** Where a mispredicted indirect transfer or return was thought to go. */
  predictedTarget(op: Op): bigint;
  /** The entries from which its direction or its target was predicted. */
  basis(op: Op): Entry[];
}

export const isTaken = (header: number): boolean =>
  kindOf(header) !== Kind.Branch || (header & Flag.Taken) !== 0;

const isIndirect = (header: number): boolean =>
  kindOf(header) !== Kind.Return && (header & Flag.Indirect) !== 0;

export function createBranchUnit(core: Core, predictor: BranchPredictor): BranchUnit {
  const { state, settings, ops } = core;
  const btb = createTargetBuffer(core);
  const returns = createReturnStack(core);
  const indirect = createIndirectTargets(core, btb);
  const guessed = state.arrays('guessedTargets', ops.capacity, { low: word(), high: word() });
  const recorded = state.arrays('recordedOutcomes', ops.capacity, { taken: word() });
  const heading = { taken: false, hasTarget: false, targetLow: 0, targetHigh: 0, bubble: 0 };
  const knowsTargets = predictor.knowsTargets === true;
  const misreadsCompressed = settings['btb.misreadsCompressed'];
  const missFallsThrough = settings['btb.missFallsThrough'] && !knowsTargets;

  /** An indirect jump that has no prediction may fall through, and its target may happen to be there. */
  function fallsThroughToTarget(op: Op, header: number): boolean {
    if (!missFallsThrough || (heading.targetLow | heading.targetHigh) !== 0) return false;
    heading.taken = false;
    return ops.addressLow[op] === ((ops.pcLow[op] + lengthOf(header)) | 0);
  }

  /** Returns whether fetch will go to the right place. */
  function predictTarget(op: Op, header: number): boolean {
    if (kindOf(header) === Kind.Return) return returns.pop(op, heading);
    if (kindOf(header) === Kind.Call) returns.push(op);
    if (heading.hasTarget) return indirect.predict(op, heading) || fallsThroughToTarget(op, header);
    // Decode works out a direct target, so a miss costs cycles and is no misprediction.
    const row = knowsTargets ? BTB_MISS : btb.find(op);
    const isStale = misreadsCompressed && row !== BTB_MISS && btb.targetLow(row) !== ops.addressLow[op];
    if (!knowsTargets && (row === BTB_MISS || isStale)) {
      heading.bubble = settings['btb.missPenalty'];
      if ((header & Flag.WrongPath) === 0) btb.write(op);
    }
    return true;
  }

  function record(op: Op, taken: boolean): void {
    recorded.taken[op] = taken ? 1 : 0;
    predictor.record?.(op, taken);
    indirect.record(op, taken);
  }

  function unrecord(op: Op): void {
    predictor.forget?.(op);
    indirect.forget(op);
  }

  return {
    heading,
    predict(op) {
      const header = ops.header[op];
      const kind = kindOf(header);
      const isForced = (header & Flag.Mispredict) !== 0;
      heading.taken = kind !== Kind.Branch || predictor.predict(op);
      if (missFallsThrough && kind === Kind.Branch && heading.taken)
        heading.taken = btb.find(op) !== BTB_MISS;
      if (isForced && kind === Kind.Branch) heading.taken = !isTaken(header);
      heading.hasTarget = kind === Kind.Return || (header & Flag.Indirect) !== 0;
      heading.bubble = heading.targetLow = heading.targetHigh = 0;
      const hasRightDirection = heading.taken === isTaken(header);
      const hasRightTarget =
        !heading.taken || predictTarget(op, header) || knowsTargets || (header & Flag.HasAddress) === 0;
      record(op, heading.taken);
      if ((header & Flag.WrongPath) === 0 && (isForced || !hasRightDirection || !hasRightTarget)) {
        ops.mark(op, Status.Mispredicted);
        guessed.low[op] = heading.targetLow;
        guessed.high[op] = heading.targetHigh;
      }
    },
    forget(op) {
      unrecord(op);
      if (ops.kind(op) === Kind.Call) returns.undoPush(op);
      if (ops.kind(op) === Kind.Return) returns.undoPop();
    },
    correct(op) {
      unrecord(op);
      const header = ops.header[op];
      const isMisread = misreadsCompressed && !isTaken(header) && lengthOf(header) === 2;
      record(op, isTaken(header) || isMisread);
      if (isMisread) btb.write(op, (ops.pcLow[op] + 2) | 0);
      else if (missFallsThrough && kindOf(header) === Kind.Branch && isTaken(header)) btb.write(op);
      else if (isIndirect(header)) indirect.correct(op);
    },
    commit(op) {
      const header = ops.header[op];
      if (kindOf(header) === Kind.Branch) return predictor.train?.(op, recorded.taken[op] !== 0);
      predictor.trainOnJump?.(op);
      if (isIndirect(header)) indirect.train(op);
    },
    basis(op) {
      if (ops.kind(op) === Kind.Branch) return predictor.basis?.(op) ?? [];
      if (ops.kind(op) === Kind.Return) return returns.basis(op);
      return isIndirect(ops.header[op]) ? indirect.basis(op) : [];
    },
    predictedTarget: (op) => joinHalves(guessed.low[op], guessed.high[op]),
  };
}

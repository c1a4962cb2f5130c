import { word } from '../../state/field';
import { Flag, Kind, kindOf } from '../../trace/record';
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
}

export const isTaken = (header: number): boolean =>
  kindOf(header) !== Kind.Branch || (header & Flag.Taken) !== 0;

export function createBranchUnit(core: Core, predictor: BranchPredictor): BranchUnit {
  const { state, settings, ops } = core;
  const btb = createTargetBuffer(core);
  const returns = createReturnStack(core);
  const indirect = createIndirectTargets(core, btb);
  const guessed = state.table('guessedTargets', ops.capacity, { low: word(), high: word() });
  const heading = { taken: false, hasTarget: false, targetLow: 0, targetHigh: 0, bubble: 0 };
  const knowsTargets = predictor.knowsTargets === true;
  const missFallsThrough = settings['btb.missFallsThrough'] && !knowsTargets;

  /** Returns whether fetch will go to the right place. */
  function predictTarget(op: Op, header: number): boolean {
    if (kindOf(header) === Kind.Return) return returns.pop(op, heading);
    if (kindOf(header) === Kind.Call) returns.push(op);
    if (heading.hasTarget) return indirect.predict(op, heading);
    // Decode works out a direct target, so a miss costs cycles and is no misprediction.
    if (!knowsTargets && btb.find(op) === BTB_MISS) {
      heading.bubble = settings['btb.missPenalty'];
      if ((header & Flag.WrongPath) === 0) btb.write(op);
    }
    return true;
  }

  function record(op: Op, taken: boolean): void {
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
      const header = ops.header.get(op);
      const kind = kindOf(header);
      const isForced = (header & Flag.Mispredict) !== 0;
      heading.taken = kind !== Kind.Branch || predictor.predict(op);
      if (missFallsThrough && kind === Kind.Branch && heading.taken)
        heading.taken = btb.find(op) !== BTB_MISS;
      if (isForced && kind === Kind.Branch) heading.taken = !isTaken(header);
      heading.hasTarget = kind === Kind.Return || (header & Flag.Indirect) !== 0;
      heading.bubble = heading.targetLow = heading.targetHigh = 0;
      const hasRightTarget =
        !heading.taken || predictTarget(op, header) || knowsTargets || (header & Flag.HasAddress) === 0;
      record(op, heading.taken);
      if (
        (header & Flag.WrongPath) === 0 &&
        (isForced || heading.taken !== isTaken(header) || !hasRightTarget)
      ) {
        ops.mark(op, Status.Mispredicted);
        guessed.low.set(op, heading.targetLow);
        guessed.high.set(op, heading.targetHigh);
      }
    },
    forget(op) {
      unrecord(op);
      if (ops.kind(op) === Kind.Call) returns.undoPush(op);
      if (ops.kind(op) === Kind.Return) returns.undoPop();
    },
    correct(op) {
      unrecord(op);
      record(op, isTaken(ops.header.get(op)));
      if (missFallsThrough && ops.kind(op) === Kind.Branch && isTaken(ops.header.get(op))) btb.write(op);
    },
    commit(op) {
      const header = ops.header.get(op);
      if (kindOf(header) === Kind.Branch) predictor.train?.(op, isTaken(header));
      else if (kindOf(header) !== Kind.Return && (header & Flag.Indirect) !== 0) indirect.train(op);
    },
    predictedTarget: (op) => joinHalves(guessed.low.get(op), guessed.high.get(op)),
  };
}

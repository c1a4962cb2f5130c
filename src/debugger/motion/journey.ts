import type { Breakpoints } from '../breakpoints/breakpoints';
import type { Inspector } from '../inspector';
import type { Stop } from '../stop';
import type { History } from '../time/history';
import type { SourceStep } from './source-step';

/** Moves the machine. It yields often, with the share of its way that is done where it knows that. */
export type Journey<Result = Stop> = Generator<number | undefined, Result, void>;

/** What a journey moves, and listens to. */
export interface Vehicle {
  readonly inspector: Inspector;
  readonly history: History;
  readonly breakpoints: Breakpoints;
  readonly sourceStep: SourceStep;
}

const STEPS_BETWEEN_YIELDS = 64;

/** Runs until `hasArrived`, but not past the cycle `limit` or the end of the run. Returns whether it arrived. */
export function* runUntil(
  { inspector: { pipeline, core }, history, breakpoints }: Vehicle,
  hasArrived: () => boolean,
  limit = Infinity,
  share?: () => number,
): Journey<boolean> {
  const { time } = core.clock;
  const runAWhile = (): boolean | undefined => {
    for (let steps = 0; steps < STEPS_BETWEEN_YIELDS; steps++) {
      if (hasArrived()) return true;
      if (time.now >= limit || pipeline.isFinished()) return false;
      history.step(limit);
      breakpoints.settle();
    }
    return undefined;
  };
  for (;;) {
    const result = runAWhile();
    if (result !== undefined) return result;
    yield share?.();
  }
}

/** Runs with a listener, which is taken off even if the journey is given up. */
export function* listening<Result>(unlisten: () => void, journey: Journey<Result>): Journey<Result> {
  try {
    return yield* journey;
  } finally {
    unlisten();
  }
}

import { setImmediate } from 'node:timers/promises';

/** A request waits about this long for each job that is under way. */
const SLICE_MILLISECONDS = 8;
const STEPS_PER_LOOK_AT_THE_CLOCK = 64;

/** Runs a long job, and lets messages in between its slices. `checkWanted` ends it by throwing. */
export async function inSlices<Result>(
  steps: Generator<unknown, Result>,
  checkWanted: () => void,
): Promise<Result> {
  for (;;) {
    checkWanted();
    const deadline = performance.now() + SLICE_MILLISECONDS;
    for (let count = 1; count % STEPS_PER_LOOK_AT_THE_CLOCK !== 0 || performance.now() < deadline; count++) {
      const step = steps.next();
      if (step.done) return step.value;
    }
    await setImmediate();
  }
}

/** The two ways through time on which all travel is built. */
import type { Mark } from '../time/checkpoints';
import { type Journey, type Vehicle, runUntil } from './journey';

/** A seek from further away leaves a snapshot this many cycles before its goal, for the steps back that follow. */
const LEAD_CYCLES = 512;

/** Drops what belongs to the time that is left, and goes to where a moment is reached from. */
export function leaveFor(
  { history, breakpoints, sourceStep }: Vehicle,
  isEarlyEnough: (mark: Mark) => boolean,
): void {
  sourceStep.forget();
  breakpoints.hits = [];
  breakpoints.attend('passing');
  history.rewind(isEarlyEnough);
}

/** Goes to the end of a cycle, or of the run. */
export function* seekCycle(vehicle: Vehicle, cycle: number): Journey<void> {
  const { inspector, history } = vehicle;
  leaveFor(vehicle, (mark) => mark.cycle <= cycle);
  const start = inspector.now;
  if (cycle - start > 2 * LEAD_CYCLES) {
    yield* runUntil(
      vehicle,
      () => false,
      cycle - LEAD_CYCLES,
      () => (inspector.now - start) / (cycle - start),
    );
    history.keep();
  }
  yield* runUntil(vehicle, () => false, cycle);
}

/** Listens to a stretch of the run. `end` stops that, and tells what it has found. */
export interface Probe<Found> {
  end(): Found | undefined;
}

/** Runs the stretches between snapshots again, from the cycle `last` backwards, until a probe finds something. */
export function* searchBack<Found>(
  vehicle: Vehicle,
  last: number,
  createProbe: () => Probe<Found>,
): Journey<Found | undefined> {
  for (let until = last; until > 0;) {
    const start = vehicle.history.startFor(({ cycle }) => cycle < until).cycle;
    leaveFor(vehicle, ({ cycle }) => cycle <= start);
    const probe = createProbe();
    let found: Found | undefined;
    try {
      yield* runUntil(
        vehicle,
        () => false,
        until,
        () => 1 - until / last,
      );
    } finally {
      found = probe.end();
    }
    if (found !== undefined) return found;
    until = start;
  }
  return undefined;
}

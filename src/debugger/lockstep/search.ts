/**
 * Finds the next or the previous hit of either machine. Hits are in one order: by the instructions that have retired
 * at the end of their cycle, then the first machine's before the second's, then by time.
 */
import type { Debugger } from '../debugger';
import { endStop, stopForError } from '../endings';
import { hitBefore, lastCycleOf, stepBackTo } from '../motion/backward';
import { type Journey, runUntil } from '../motion/journey';
import { leaveFor } from '../motion/seek';
import type { Stop } from '../stop';
import type { Gaps } from './gaps';

export interface Arrival {
  readonly machine: Debugger;
  readonly stop: Stop;
}

export interface Pair {
  readonly machines: readonly Debugger[];
  readonly leader: Debugger;
  readonly follower: Debugger;
  /** Those that have a breakpoint. */
  readonly gaps: readonly Gaps[];
  /** Takes what logpoints have said, once no earlier hit can come. */
  readonly log: string[];
}

const STEPS_BETWEEN_YIELDS = 128;

export const retiredBy = ({ inspector }: Debugger): number => inspector.pipeline.statistics.run.retired;

/** The follower's hits are yet to come from so many retired instructions on. */
function borderOf({ machines, leader }: Pair): number {
  if (leader.stop.reason === 'end') return Infinity;
  return retiredBy(leader) + (leader === machines[1] && leader.inspector.now > 0 ? 1 : 0);
}

/** Goes to shortly before that many instructions have retired, or to the start. */
export function* approach(machine: Debugger, retired: number): Journey<void> {
  const { commitWidth } = machine.inspector.core.settings;
  leaveFor(machine, (mark) => mark.retired < retired);
  const start = retiredBy(machine);
  const share = (): number => (retiredBy(machine) - start) / (retired - start);
  yield* runUntil(machine, () => retiredBy(machine) + commitWidth >= retired, Infinity, share);
}

/** One machine in a search forward. */
class Racer {
  failure?: Stop;

  /** What it hits before `border` instructions have retired is in the past. */
  constructor(
    readonly machine: Debugger,
    private readonly border: number,
  ) {
    machine.sourceStep.forget();
    machine.breakpoints.attend('forward');
  }

  /** Its place in the order. With nothing more to show, it is last. */
  get rank(): number {
    const { machine } = this;
    const isDone = !this.hasStop && machine.inspector.pipeline.isFinished();
    return isDone ? Infinity : retiredBy(machine);
  }

  get hasStop(): boolean {
    return this.failure !== undefined || this.machine.breakpoints.hits.length > 0;
  }

  step(): void {
    const { history, breakpoints, inspector } = this.machine;
    const { skipped } = breakpoints;
    try {
      history.step(Infinity);
      breakpoints.settle();
    } catch (error) {
      this.failure = stopForError(inspector, error);
    }
    if (retiredBy(this.machine) >= this.border) return;
    breakpoints.hits = [];
    breakpoints.log.length = 0;
    breakpoints.skipped = skipped;
  }
}

function ending({ inspector }: Debugger): Stop {
  try {
    return endStop(inspector);
  } catch (error) {
    return stopForError(inspector, error);
  }
}

export function* toNextHit(pair: Pair): Journey<Arrival> {
  const { machines, leader, follower } = pair;
  const border = borderOf(pair);
  const reach = Math.max(...machines.map(({ inspector }) => inspector.core.settings.commitWidth));
  try {
    yield* approach(follower, border);
  } catch (error) {
    return { machine: follower, stop: stopForError(follower.inspector, error) };
  }
  const racers = machines.map((machine) => new Racer(machine, machine === leader ? 0 : border));
  for (let steps = 1; ; steps++) {
    const last = racers[1].rank < racers[0].rank ? racers[1] : racers[0];
    const { machine } = last;
    const { breakpoints } = machine;
    if (breakpoints.log.length > 0) pair.log.push(...breakpoints.log.splice(0));
    if (last.hasStop) return { machine, stop: last.failure ?? breakpoints.take(breakpoints.hits[0]) };
    if (last.rank === Infinity) {
      for (const other of machines) pair.log.push(...other.breakpoints.log.splice(0));
      return { machine, stop: ending(machine) };
    }
    for (const gaps of pair.gaps) if (!gaps.covers(last.rank + reach)) yield* gaps.scanTo(last.rank + reach);
    last.step();
    if (steps % STEPS_BETWEEN_YIELDS === 0) yield undefined;
  }
}

interface Sighted {
  readonly machine: Debugger;
  readonly cycle: number;
  readonly retired: number;
}

/** The last hit with `from` up to, but without, `to` instructions retired, and no later than the cycle `limit`. */
function* lastHit(machine: Debugger, from: number, to: number, limit: number): Journey<Sighted | undefined> {
  const { breakpoints, inspector } = machine;
  let found: Sighted | undefined;
  const isPast = (): boolean => {
    const retired = retiredBy(machine);
    if (breakpoints.scouted === inspector.now && retired >= from && retired < to)
      found = { machine, cycle: inspector.now, retired };
    return retired >= to;
  };
  try {
    yield* approach(machine, from);
    breakpoints.attend('scouting');
    breakpoints.scouted = undefined;
    yield* runUntil(machine, isPast, limit);
  } catch (error) {
    // A machine has no hits beyond its failure.
    stopForError(inspector, error);
  }
  return found;
}

export function* toPreviousHit(pair: Pair): Journey<Arrival> {
  const { machines, leader } = pair;
  const { stop } = leader;
  const border = borderOf(pair);
  const present = retiredBy(leader);
  const cycle = lastCycleOf(leader, stop);
  for (const gaps of pair.gaps) yield* gaps.scanTo(present);
  // At the end, the other machine may have hits after all of the leader's.
  const isAtEnd = border === Infinity;
  const earlier = isAtEnd ? undefined : yield* hitBefore(leader, cycle, stop);
  if (earlier) return { machine: leader, stop: earlier };

  for (let to = present + 1; to > 0;) {
    const starts = machines.map(({ history }) => history.startFor(({ retired }) => retired < to - 1));
    const from = Math.max(...starts.map((mark) => (mark.cycle === 0 ? 0 : mark.retired + 1)));
    let best: Sighted | undefined;
    for (const machine of machines) {
      const found = yield* machine === leader && !isAtEnd
        ? lastHit(machine, from, to, cycle - 1)
        : lastHit(machine, from, Math.min(to, border), Infinity);
      if (found && found.retired >= (best?.retired ?? 0)) best = found;
    }
    const stop = best && (yield* hitBefore(best.machine, best.cycle));
    if (stop) return { machine: best!.machine, stop };
    to = from;
    yield 1 - to / present;
  }
  return { machine: machines[0], stop: yield* stepBackTo(machines[0], 0) };
}

import { Flag, Kind } from '../../trace/record';
import type { Hit } from '../breakpoints/breakpoints';
import { type Site, isSameSite } from '../site';
import { type Stop, plainStop } from '../stop';
import type { Foothold } from './forward';
import { type Journey, type Vehicle, runUntil } from './journey';
import { leaveFor, searchBack, seekCycle } from './seek';
import { type Instruction, instructionOf } from './source-step';

/** Goes to a cycle, and gives its hits. They are all still to be shown. */
function* landOn(vehicle: Vehicle, cycle: number): Journey<readonly Hit[]> {
  yield* seekCycle(vehicle, Math.max(cycle - 1, 0));
  vehicle.breakpoints.attend('landing');
  yield* runUntil(vehicle, () => false, cycle);
  return vehicle.breakpoints.hits;
}

/** Stops there as a step forward would: at the first hit, if the cycle has one. */
export function* stepBackTo(vehicle: Vehicle, cycle: number): Journey {
  const [hit] = yield* landOn(vehicle, cycle);
  return hit ? vehicle.breakpoints.take(hit) : plainStop(vehicle.inspector, cycle > 0 ? 'step' : 'entry');
}

export function* backToRetirement(vehicle: Vehicle): Journey {
  const { inspector } = vehicle;
  const cycle = yield* searchBack(vehicle, inspector.now - 1, () => {
    let latest: number | undefined;
    const unlisten = inspector.core.events.commit.listen(
      (op) => void (inspector.ops.header[op] & Flag.Last && (latest = inspector.now)),
    );
    return { end: () => (unlisten(), latest) };
  });
  return yield* stepBackTo(vehicle, cycle ?? 0);
}

/** To a cycle's last hit or, if `from` is one of its hits, to the one before. The next `continue` shows those after it. */
export function* hitBefore(vehicle: Vehicle, cycle: number, from?: Stop): Journey<Stop | undefined> {
  const hits = yield* landOn(vehicle, cycle);
  const before =
    cycle === from?.hit?.cycle ? hits.findIndex(({ key }) => key === from.hit!.key) : hits.length;
  if (before <= 0) return undefined;
  vehicle.breakpoints.hits = hits.slice(before);
  return hits[before - 1].show();
}

/** The latest cycle that may have a hit before this stop. A failure breaks its cycle off, so that cannot be run again. */
export const lastCycleOf = ({ inspector }: Vehicle, stop: Stop): number =>
  stop.hit?.cycle ?? inspector.now - (stop.reason === 'failure' ? 1 : 0);

/** To the hit before this stop, or else to the start. */
export function* backToHit(vehicle: Vehicle, from: Stop): Journey {
  const { breakpoints } = vehicle;
  let cycle: number | undefined = lastCycleOf(vehicle, from);
  while (cycle !== undefined) {
    const stop = yield* hitBefore(vehicle, cycle, from);
    if (stop) return stop;
    cycle = yield* searchBack(vehicle, cycle - 1, () => {
      breakpoints.attend('scouting');
      breakpoints.scouted = undefined;
      return { end: () => breakpoints.scouted };
    });
  }
  return yield* stepBackTo(vehicle, 0);
}

/** Is shown instructions backwards, and passes over calls. Gives the start of the previous line, once it knows that. */
function previousLine(present: Site): (instruction: Instruction) => number | undefined {
  let depth = 0;
  let found: { site: Site; position: number } | undefined;
  return ({ position, kind, site }) => {
    if (kind === Kind.Return) depth++;
    else if (kind === Kind.Call && depth > 0) depth--;
    if (depth > 0 || !site?.file || (!found && isSameSite(site, present))) return undefined;
    if (found && !isSameSite(site, found.site)) return found.position;
    found = { site, position };
    return undefined;
  };
}

/** To the instruction or the line before the foothold or, if that has yet to retire, before the oldest in flight. */
export function* backInProgramOrder(vehicle: Vehicle, { position, line }: Foothold): Journey {
  const { inspector, sourceStep } = vehicle;
  const { feed, statistics, core } = inspector.pipeline;
  const from = Math.min(position, feed.skipped + statistics.run.retired);
  let goal: number | undefined = from - 1;
  if (line) {
    const judge = previousLine(line);
    goal = yield* searchBack(vehicle, inspector.now, () => {
      const retired: Instruction[] = [];
      const unlisten = core.events.commit.listen((op) => void retired.push(instructionOf(inspector, op)));
      return {
        end() {
          unlisten();
          for (const instruction of retired.reverse()) {
            const start = instruction.position < from ? judge(instruction) : undefined;
            if (start !== undefined) return start;
          }
          return undefined;
        },
      };
    });
  }
  if (goal === undefined || goal < feed.skipped) return yield* stepBackTo(vehicle, 0);
  leaveFor(vehicle, ({ retired }) => feed.skipped + retired < goal);
  sourceStep.begin((instruction) => instruction.position >= goal);
  yield* runUntil(vehicle, () => sourceStep.arrival() !== undefined);
  return { ...plainStop(inspector, 'step'), roles: sourceStep.arrival() ?? [] };
}

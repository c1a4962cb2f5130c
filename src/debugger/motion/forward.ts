import { NO_OP } from '../../pipeline/operations';
import type { Hit } from '../breakpoints/breakpoints';
import { endStop } from '../endings';
import type { Site } from '../site';
import { type Stop, plainStop } from '../stop';
import { type Journey, type Vehicle, runUntil } from './journey';
import { nextInstruction, nextLine } from './source-step';

/** `next` goes to the next source line or, from an instruction that has none, to the next retirement. */
export type StepKind = 'cycle' | 'next' | 'instruction' | 'focus';

/** Where a step in program order starts. It goes by lines if it has a `line`, and otherwise by instructions. */
export interface Foothold {
  readonly position: number;
  readonly line?: Site;
}

function* runToStop(vehicle: Vehicle, arrival: () => Stop | undefined, limit?: number): Journey {
  let stop: Stop | undefined;
  vehicle.breakpoints.attend('forward');
  yield* runUntil(vehicle, () => (stop = arrival()) !== undefined, limit);
  return stop ?? endStop(vehicle.inspector);
}

export function stepInProgramOrder(vehicle: Vehicle, { position: from, line }: Foothold): Journey {
  const { inspector, sourceStep, breakpoints } = vehicle;
  const goal = line ? nextLine(from, line) : nextInstruction(from);
  const hitAt = (at: number | undefined): Hit | undefined =>
    breakpoints.hits.find(({ position }) => position === at);
  // Dispatch runs far ahead of the step, so a breakpoint's hit waits until the step has come to its instruction.
  breakpoints.hits = breakpoints.hits.filter(({ position = -1 }) => position > from);
  sourceStep.begin((instruction) => goal(instruction) || hitAt(instruction.position) !== undefined);
  return runToStop(vehicle, () => {
    const event = hitAt(undefined);
    if (event) return breakpoints.take(event);
    const roles = sourceStep.arrival();
    if (!roles) return undefined;
    const hit = hitAt(roles[0].departed?.position ?? inspector.guestPosition(roles[0].op));
    if (!hit) return { ...plainStop(inspector, 'step'), roles };
    const stop = breakpoints.take(hit);
    return { ...stop, roles: roles.with(0, { ...roles[0], site: stop.roles[0].site }) };
  });
}

/** Only `continue` shows the other hits of the present cycle; a step leaves them behind. */
export function moveInTime(vehicle: Vehicle, motion: StepKind | 'continue', from: Stop): Journey {
  const { inspector, breakpoints, sourceStep } = vehicle;
  const { run } = inspector.pipeline.statistics;
  const { retired } = run;
  const focus = inspector.ops.storeOf(from.roles[0]?.op ?? NO_OP);
  const age = inspector.ops.age[focus];
  const start = inspector.now;
  const hasLeft = (): boolean => !inspector.isInPipeline(focus, age);
  const hasRetired = (): boolean => run.retired > retired;
  const goals = {
    continue: () => false,
    cycle: () => inspector.now > start,
    next: hasRetired,
    instruction: hasRetired,
    focus: focus === NO_OP || hasLeft() ? hasRetired : hasLeft,
  };
  const hasArrived = goals[motion];
  sourceStep.forget();
  if (motion !== 'continue') breakpoints.hits = [];
  const arrival = (): Stop | undefined =>
    breakpoints.hits.length > 0
      ? breakpoints.take(breakpoints.hits[0])
      : hasArrived()
        ? plainStop(inspector, 'step')
        : undefined;
  return runToStop(vehicle, arrival, motion === 'cycle' ? start + 1 : Infinity);
}

/** Brings the follower to the instruction at which the leader has stopped. */
import { NO_OP, type Op, Stage } from '../../pipeline/operations';
import type { Debugger } from '../debugger';
import { endStop } from '../endings';
import { explainSuccess } from '../explain/success';
import { isAccess } from '../facts';
import { titled } from '../explain/layout';
import { toIncident } from '../motion/go-to';
import { type Journey, listening, runUntil } from '../motion/journey';
import { leaveFor, seekCycle } from '../motion/seek';
import { portray } from '../portrait';
import { type Incident, type Portrait, type Role, focusOn, isHit, plainStop } from '../stop';
import { approach, retiredBy } from './search';
import { SLIPS, type Slip, kindredOf, listenForSlips } from './slips';

/** None on a wrong path, which the other machine need not take. */
function positionOf({ inspector }: Debugger, role: Role | undefined): number | undefined {
  if (!role || role.departed) return role?.departed?.position;
  const op = inspector.ops.storeOf(role.op);
  return inspector.ops.onWrongPath(op) ? undefined : inspector.ops.position[op];
}

function inFlightAt({ inspector }: Debugger, position: number | undefined): Op {
  const { ops } = inspector;
  return inspector.inFlight().find((op) => ops.position[op] === position && !ops.onWrongPath(op)) ?? NO_OP;
}

/** To the first cycle in which as many instructions have retired, or in which the leader's departed focus does. */
function* byRetirement(follower: Debugger, leader: Debugger): Journey {
  const { inspector } = follower;
  const [focus] = leader.stop.roles;
  const position = positionOf(leader, focus);
  const retired = retiredBy(leader);
  const margin = focus?.departed ? leader.inspector.core.settings.commitWidth : 0;
  let departed: Portrait | undefined;
  yield* approach(follower, retired - margin);
  const unlisten = inspector.core.events.commit.listen((op) => {
    if (inspector.ops.position[op] === position) departed = portray(inspector, op);
  });
  const hasArrived = (): boolean => departed !== undefined || retiredBy(follower) >= retired;
  yield* listening(unlisten, runUntil(follower, hasArrived));
  // Until something retires, there is only time to go by.
  if (retired === 0) yield* runUntil(follower, () => retiredBy(follower) > 0, leader.inspector.now);
  const stop = plainStop(inspector, inspector.now === 0 ? 'entry' : 'goto');
  if (departed) return { ...stop, roles: [{ op: NO_OP, departed, note: '' }] };
  const op = inFlightAt(follower, position);
  return op === NO_OP ? stop : { ...stop, roles: focusOn(inspector, op) };
}

interface Course {
  /** Of the instance that commits: the last cycle in which it came to each stage. */
  readonly reached: Partial<Record<'fetch' | 'dispatch' | 'issue' | 'execute', number>>;
  readonly slips: Incident[];
}

/** Follows a micro-op that had not retired after so many instructions, from its first fetch to its commit. */
function* courseOf(follower: Debugger, position: number, retired: number): Journey<Course> {
  const { inspector, history } = follower;
  const { core, ops } = inspector;
  const course: Course = { reached: {}, slips: [] };
  const isWanted = (op: Op): boolean =>
    ops.position[op] === position && ops.storeOf(op) === op && !ops.onWrongPath(op);
  // The follower has its own window, and may have fetched the instruction that long ago.
  const early = retired - ops.capacity;
  if (early > 0) yield* approach(follower, early);
  else leaveFor(follower, () => false);
  history.keep();
  let hasCommitted = false;
  const stops = [
    ...(['fetch', 'dispatch', 'issue', 'execute'] as const).map((stage) =>
      core.events[stage].listen((op) => void (isWanted(op) && (course.reached[stage] = inspector.now))),
    ),
    listenForSlips(core, (event, op) => {
      if (isWanted(op)) course.slips.push({ event, cycle: inspector.now, age: ops.age[op] });
    }),
    core.events.commit.listen((op) => void (hasCommitted ||= ops.position[op] >= position)),
  ];
  yield* listening(
    () => stops.forEach((stop) => stop()),
    runUntil(follower, () => hasCommitted),
  );
  return course;
}

/** To where the same instruction has the same mishap or, failing that, is as far as on the leader. */
function* byInstruction(follower: Debugger, leader: Debugger, position: number): Journey {
  const { inspector } = follower;
  const { roles, incident } = leader.stop;
  const { reached, slips } = yield* courseOf(follower, position, retiredBy(leader));
  const slip = incident && Object.hasOwn(SLIPS, incident.event) ? (incident.event as Slip) : undefined;
  const alike = slips.filter(({ event }) => slip && SLIPS[event as Slip] & kindredOf(slip));
  if (alike.length > 0)
    return yield* toIncident(follower, alike.find(({ event }) => event === slip) ?? alike[0]);

  const stage = incident ? Stage.Issued : leader.inspector.ops.stage[roles[0].op];
  const executed = reached.execute ?? reached.issue;
  const cycle =
    stage === Stage.Fetched ? reached.fetch : stage === Stage.Waiting ? reached.dispatch : executed;
  if (cycle !== undefined) yield* seekCycle(follower, cycle);
  const op = inFlightAt(follower, position);
  if (op === NO_OP) return yield* byRetirement(follower, leader);
  if (slip) {
    const partner = inFlightAt(follower, positionOf(leader, roles[1]));
    const store = partner !== NO_OP && isAccess(inspector, partner) ? partner : NO_OP;
    return { ...explainSuccess(inspector, slip, op, store), reason: 'event' };
  }
  const title = titled(inspector, inspector.name(op));
  return { reason: 'goto', title, details: [], roles: focusOn(inspector, op) };
}

export function* align(follower: Debugger, leader: Debugger): Journey {
  const { stop } = leader;
  if (stop.reason === 'end') {
    yield* approach(follower, retiredBy(leader));
    yield* runUntil(follower, () => false);
    return endStop(follower.inspector);
  }
  const [focus] = stop.roles;
  const isInFlight = focus && !focus.departed && leader.inspector.ops.stage[focus.op] !== Stage.Committed;
  const position = isInFlight && isHit(stop) ? positionOf(leader, focus) : undefined;
  return yield* position === undefined
    ? byRetirement(follower, leader)
    : byInstruction(follower, leader, position);
}

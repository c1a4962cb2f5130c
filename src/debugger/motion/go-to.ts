/** Travel to a named moment, in either direction and past all breakpoints. */
import { grouped } from '../../machine/simulation';
import { NO_OP, type Op } from '../../pipeline/operations';
import { InputError } from '../../trace/input-error';
import { Flag } from '../../trace/record';
import { listenForEvent } from '../breakpoints/sightings';
import { endStop } from '../endings';
import { titled } from '../explain/layout';
import { portray } from '../portrait';
import { type Incident, type Portrait, type Stop, focusOn, isFilter, plainStop } from '../stop';
import { type Cell, cellName, parseCell } from '../tables/entry';
import { EntryWatch } from '../tables/entry-watch';
import type { Journal } from '../tables/journal';
import { type Journey, type Vehicle, listening, runUntil } from './journey';
import { leaveFor, seekCycle } from './seek';

/** `age` names the focus, which without a cycle is met at its dispatch. Instructions count from 1, as they retire. */
export type Destination =
  | { readonly cycle: number; readonly age?: number }
  | { readonly age: number }
  | { readonly instruction: number }
  | { readonly lastWrite: string }
  | { readonly incident: Incident };

function stopWithFocus({ inspector }: Vehicle, age: number | undefined): Stop {
  const op = inspector.withAge(age);
  if (op === NO_OP && inspector.pipeline.isFinished()) return endStop(inspector);
  const stop = plainStop(inspector, inspector.now === 0 ? 'entry' : 'goto');
  return op === NO_OP ? stop : { ...stop, roles: focusOn(inspector, op) };
}

function* toCycle(vehicle: Vehicle, cycle: number, age?: number): Journey {
  yield* seekCycle(vehicle, cycle);
  return stopWithFocus(vehicle, age);
}

/** One that is squashed in the front end is met just before that. */
function* toDispatch(vehicle: Vehicle, age: number): Journey {
  const { inspector, history } = vehicle;
  const { ops, core } = inspector;
  leaveFor(vehicle, ({ fetched }) => fetched < age);
  let cycle: number | undefined;
  const noting = (lag: number) => (op: Op) => void (ops.age[op] === age && (cycle ??= inspector.now - lag));
  const stops = [core.events.dispatch.listen(noting(0)), core.events.discard.listen(noting(1))];
  const journey = runUntil(
    vehicle,
    () => cycle !== undefined,
    Infinity,
    () => history.present.fetched / age,
  );
  yield* listening(() => stops.forEach((stop) => stop()), journey);
  return yield* toCycle(vehicle, cycle ?? inspector.now, age);
}

function* toRetirement(vehicle: Vehicle, instruction: number): Journey {
  const { inspector } = vehicle;
  const { run } = inspector.pipeline.statistics;
  if (instruction === 0) return yield* toCycle(vehicle, 0);
  leaveFor(vehicle, ({ retired }) => retired < instruction);
  const start = run.retired;
  let departed: Portrait | undefined;
  // The counters have heard of the commit first.
  const unlisten = inspector.core.events.commit.listen((op) => {
    if (run.retired === instruction && inspector.ops.header[op] & Flag.Last)
      departed = portray(inspector, op);
  });
  const share = (): number => (run.retired - start) / (instruction - start);
  yield* listening(
    unlisten,
    runUntil(vehicle, () => departed !== undefined, Infinity, share),
  );
  if (!departed) return endStop(inspector);
  const title = titled(inspector, `Instruction ${grouped(instruction)} retires`);
  return { reason: 'goto', title, details: [], roles: [{ op: NO_OP, departed, note: '' }] };
}

function* toWrite(vehicle: Vehicle, journal: Journal, entry: Cell, cycle: number): Journey {
  yield* seekCycle(vehicle, cycle - 1);
  const watch = new EntryWatch(vehicle.inspector, journal, entry);
  yield* listening(
    () => watch.close(),
    runUntil(vehicle, () => false, cycle),
  );
  // There is none only if a plugin has behaved differently this time.
  const write = watch.take().at(-1);
  return write
    ? { ...write.account(), reason: 'data', written: cellName(entry) }
    : stopWithFocus(vehicle, undefined);
}

/** From the stop at an entry's last write, it is the write before that one. */
function* toEarlierWrite(vehicle: Vehicle, journal: Journal, entry: Cell): Journey {
  const cycle = vehicle.inspector.now;
  yield* seekCycle(vehicle, cycle - 1);
  const earlier = journal.changedAt(entry);
  if (earlier > 0) return yield* toWrite(vehicle, journal, entry, earlier);
  const first = yield* toWrite(vehicle, journal, entry, cycle);
  return { ...first, details: [...first.details, 'This is its first write'] };
}

export function* toIncident(vehicle: Vehicle, wanted: Incident): Journey {
  yield* seekCycle(vehicle, wanted.cycle - 1);
  let show: (() => Stop) | undefined;
  const unlisten = listenForEvent(vehicle.inspector, wanted.event, [], (sighting) => {
    const { reason, filter, incident } = sighting;
    if (show || incident!.age !== wanted.age) return;
    const [account, hit] = [sighting.capture(), { cycle: wanted.cycle, key: sighting.key() }];
    show = () => ({ ...account(), reason, filter, incident, hit });
  });
  yield* listening(
    unlisten,
    runUntil(vehicle, () => false, wanted.cycle),
  );
  return show?.() ?? stopWithFocus(vehicle, wanted.age);
}

function checked(what: string, count: number, least = 0): number {
  if (Number.isSafeInteger(count) && count >= least) return count;
  throw new InputError(`${what} is a whole number from ${least}, not ${JSON.stringify(count) ?? 'nothing'}`);
}

/** Throws an InputError, before anything has moved, for a destination that does not exist. One past the end is the end. */
export function goTo(vehicle: Vehicle, journal: Journal, destination: Destination, from: Stop): Journey {
  if ('instruction' in destination)
    return toRetirement(vehicle, checked('an instruction', destination.instruction));
  if ('cycle' in destination) return toCycle(vehicle, checked('a cycle', destination.cycle), destination.age);
  if ('age' in destination) return toDispatch(vehicle, checked('an age', destination.age, 1));
  if ('incident' in destination) {
    const { event, cycle } = destination.incident;
    if (!isFilter(event)) throw new InputError(`there is no event "${event}"`);
    return toIncident(vehicle, { ...destination.incident, cycle: checked('a cycle', cycle, 1) });
  }
  if (!('lastWrite' in destination))
    throw new InputError('name a cycle, an instruction, a row or an entry to go to');
  const cell = parseCell(vehicle.inspector, String(destination.lastWrite));
  if (!cell) throw new InputError(`"${destination.lastWrite}" is no entry of a table, such as ssit[12]`);
  const entry = { table: cell.table, row: cell.row };
  const cycle = journal.changedAt(entry);
  if (cycle === 0)
    throw new InputError(`${cellName(entry)} has not been written; it is as it was at the start`);
  if (from.written === cellName(entry)) return toEarlierWrite(vehicle, journal, entry);
  return toWrite(vehicle, journal, entry, cycle);
}

/** Listens to a machine for the triggers of breakpoints. What becomes of a sighting is not decided here. */
import { distance } from '../../pipeline/memory/accesses';
import { NO_OP, type Op } from '../../pipeline/operations';
import { Flag, readsMemory, writesMemory } from '../../trace/record';
import { highHalf, joinHalves, lowHalf } from '../../trace/words';
import { titled } from '../explain/layout';
import { incidentKind } from '../incidents';
import { type Inspector, byteRange } from '../inspector';
import { withPortraits } from '../portrait';
import { type Account, type Names, type Stop, focusOn, isFilter } from '../stop';
import type { Write } from '../tables/entry-watch';
import type { BreakStage, Breakpoint, MemoryRange, OnOperations } from './breakpoint';
import type { Stages } from './stages';

/** Something has happened that these breakpoints are about. */
export interface Sighting extends Pick<Stop, 'reason' | 'filter' | 'incident'> {
  readonly breakpoints: readonly Breakpoint[];
  readonly focus: Op;
  readonly names?: Names;
  /** The same each time that the run passes here, and unlike any other of its cycle. */
  key(): string;
  /** Call at once. The result gives the account as it stands later, when operations may have left. */
  capture(): () => Account;
}

export type Report = (sighting: Sighting) => void;
type Unlisten = () => void;
type OnOperation = Breakpoint & { readonly trigger: OnOperations };

export function listenForEvent(
  inspector: Inspector,
  event: string,
  breakpoints: readonly Breakpoint[],
  report: Report,
): Unlisten {
  const kind = incidentKind(inspector, event)!;
  const filter = isFilter(event) ? event : undefined;
  const { age, status } = inspector.ops;
  return kind.signal.listen((op, other, detail) => {
    const names = kind.names(op, other, detail);
    report({
      reason: 'event',
      filter,
      incident: { event, cycle: inspector.now, age: op === NO_OP ? 0 : age[op] },
      breakpoints,
      focus: op,
      names,
      key: () => `${event} ${op} ${age[op]} ${status[op]} ${other}`,
      capture: () => withPortraits(inspector, { ...kind.explain(op, other, detail), names }),
    });
  });
}

function matcherOf({ ops, core }: Inspector, trigger: OnOperations): (op: Op) => boolean {
  if ('range' in trigger) {
    const { address, size, reads, writes } = trigger.range;
    const [low, high] = [lowHalf(address), highHalf(address)];
    return (op) =>
      ((reads && readsMemory(ops.kind(op))) || (writes && writesMemory(ops.kind(op)))) &&
      core.accesses.touches(op, low, high, size);
  }
  const { spot } = trigger;
  if ('line' in spot) return (op) => ops.line[op] === spot.line;
  if ('position' in spot) return (op) => ops.position[op] === spot.position;
  const lows = new Set(spot.pcs.map(lowHalf));
  return (op) =>
    lows.has(ops.pcLow[op]) &&
    (ops.header[op] & Flag.First) !== 0 &&
    spot.pcs.includes(joinHalves(ops.pcLow[op], ops.pcHigh[op]));
}

const SIEVE_MASK = 0xfff;

/** A test that most operations fail at once, however many breakpoints there are. */
function sieveOf({ ops }: Inspector, triggers: readonly OnOperations[]): (op: Op) => boolean {
  const [lines, pcs] = [new Uint8Array(SIEVE_MASK + 1), new Uint8Array(SIEVE_MASK + 1)];
  let [firstPosition, lastPosition, hasRange] = [Infinity, -1, false];
  for (const trigger of triggers) {
    if ('range' in trigger) hasRange = true;
    else if ('line' in trigger.spot) lines[trigger.spot.line & SIEVE_MASK] = 1;
    else if ('pcs' in trigger.spot) for (const pc of trigger.spot.pcs) pcs[lowHalf(pc) & SIEVE_MASK] = 1;
    else
      [firstPosition, lastPosition] = [
        Math.min(firstPosition, trigger.spot.position),
        Math.max(lastPosition, trigger.spot.position),
      ];
  }
  return (op) =>
    hasRange ||
    (lines[ops.line[op] & SIEVE_MASK] | pcs[ops.pcLow[op] & SIEVE_MASK]) !== 0 ||
    (ops.position[op] >= firstPosition && ops.position[op] <= lastPosition);
}

const STAGE_NOUNS: Record<BreakStage, string> = {
  fetch: 'Fetch',
  dispatch: 'Dispatch',
  issue: 'Issue',
  execute: 'Execution',
  complete: 'Completion',
  commit: 'Commit',
};

function accountOfArrival(
  inspector: Inspector,
  op: Op,
  stage: BreakStage,
  triggers: OnOperations[],
): Account {
  const [focus, ...causes] = focusOn(inspector, op);
  const site = triggers
    .map((one) => ('spot' in one && 'pcs' in one.spot ? one.spot.site : undefined))
    .find(Boolean);
  const access = triggers.some((one) => 'range' in one)
    ? [`which ${writesMemory(inspector.ops.kind(op)) ? 'writes' : 'reads'} ${inspector.bytes(op)}`]
    : [];
  const what = [`${STAGE_NOUNS[stage]} of ${inspector.name(op)}`, ...inspector.labels(op), ...access];
  return { title: titled(inspector, what.join(', ')), details: [], roles: [{ ...focus, site }, ...causes] };
}

export function listenAtStage(
  inspector: Inspector,
  stages: Stages,
  stage: BreakStage,
  candidates: readonly OnOperation[],
  report: Report,
): Unlisten[] {
  const matchers = candidates.map(({ trigger }) => matcherOf(inspector, trigger));
  const sieve = sieveOf(
    inspector,
    candidates.map(({ trigger }) => trigger),
  );
  function isWanted(op: Op): boolean {
    if (sieve(op)) for (const matches of matchers) if (matches(op)) return true;
    return false;
  }
  return stages.listen(stage, isWanted, (op) => {
    const breakpoints = candidates.filter((_, index) => matchers[index](op));
    const triggers = breakpoints.map(({ trigger }) => trigger);
    report({
      reason: triggers.every((trigger) => 'range' in trigger) ? 'data' : 'breakpoint',
      breakpoints,
      focus: op,
      key: () => `${stage} ${inspector.ops.age[op]}`,
      capture: () => withPortraits(inspector, accountOfArrival(inspector, op, stage, triggers)),
    });
  });
}

/** Another core's write to a range. */
export function listenForSnoops(
  inspector: Inspector,
  breakpoint: Breakpoint,
  range: MemoryRange,
  report: Report,
): Unlisten {
  const { facts } = inspector.pipeline.snoops.arrived;
  return inspector.core.events.snoop.listen(() => {
    const offset = distance(lowHalf(range.address), highHalf(range.address), facts.low, facts.high);
    if (offset >= range.size || offset <= -facts.size) return;
    const what = `A snoop writes ${byteRange(joinHalves(facts.low, facts.high), facts.size)}`;
    const account = { title: titled(inspector, what), details: [], roles: [] };
    report({
      reason: 'data',
      breakpoints: [breakpoint],
      focus: NO_OP,
      key: () => `${what} ${breakpoint.id}`,
      capture: () => () => account,
    });
  });
}

/** A write is seen after its cycle, so that a condition reads the entry's new value. */
export function sightingOfWrite({ key, account }: Write, breakpoint: Breakpoint): Sighting {
  const { roles, names } = account();
  return {
    reason: 'data',
    breakpoints: [breakpoint],
    focus: roles[0]?.op ?? NO_OP,
    names,
    key: () => key,
    capture: () => account,
  };
}

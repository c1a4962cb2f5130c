/** Listens to a machine for the triggers of breakpoints. What becomes of a sighting is not decided here. */
import { distance } from '../../pipeline/memory/accesses';
import { NO_OP, type Op } from '../../pipeline/operations';
import { writesMemory } from '../../trace/record';
import { highHalf, joinHalves, lowHalf } from '../../trace/words';
import { titled } from '../explain/layout';
import { incidentKind } from '../incidents';
import { type Inspector, byteRange } from '../inspector';
import { withPortraits } from '../portrait';
import { type Account, type Names, type Stop, focusOn, isFilter } from '../stop';
import type { Write } from '../tables/entry-watch';
import type { BreakStage, Breakpoint, MemoryRange, OnOperations } from './breakpoint';
import { Matcher } from './matcher';
import type { Stages } from './stages';

/** Something has happened that these breakpoints are about. */
export interface Sighting extends Pick<Stop, 'reason' | 'filter' | 'incident'> {
  readonly breakpoints: readonly Breakpoint[];
  readonly focus: Op;
  readonly names?: Names;
  applies?(breakpoint: Breakpoint): boolean;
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
    const names = { ...kind.names(op, other, detail), event };
    report({
      reason: 'event',
      filter,
      incident: { event, cycle: inspector.now, age: op === NO_OP ? 0 : age[op] },
      breakpoints,
      focus: op,
      names,
      applies: ({ applies }) => applies?.(op, other, detail) ?? true,
      key: () => `${event} ${op} ${age[op]} ${status[op]} ${other}`,
      capture: () => withPortraits(inspector, { ...kind.explain(op, other, detail), names }),
    });
  });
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
  const matcher = new Matcher(
    inspector.core,
    candidates.map(({ trigger }) => trigger),
  );
  return stages.listen(stage, matcher, (op) => {
    const breakpoints = candidates.filter(({ trigger }) => matcher.matches(trigger, op));
    if (breakpoints.length === 0) return;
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

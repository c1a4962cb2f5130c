import type { Scope } from '../language/expression';
import type { ExitStatus } from '../machine/exit-status';
import { grouped } from '../machine/simulation';
import { NO_OP, type Op } from '../pipeline/operations';
import type { Kind } from '../trace/record';
import type { Inspector } from './inspector';
import { heldUpBy } from './progress';
import type { Site } from './site';
import type { Hindsight } from './time/hindsight';

export const FILTERS = {
  violation: { label: 'Memory-order violations', about: 'A load took, or risked taking, the wrong bytes' },
  replay: { label: 'Replays', about: 'An issued operation must issue again' },
  'branch-misprediction': { label: 'Branch mispredictions', about: 'Fetch went the wrong way' },
  'false-dependence': {
    label: 'False dependences',
    about: 'A ready load was held for a store that it did not need',
  },
  squash: { label: 'Squashes', about: 'Operations are about to be thrown away' },
} as const;

export type Filter = keyof typeof FILTERS;

/** These stop only where two machines run in lockstep. */
export const LOCKSTEP_FILTERS = {
  divergence: {
    label: 'Lockstep: only one misspeculates',
    about: 'One machine misspeculates on an instruction, and the other does not',
  },
  gap: {
    label: 'Lockstep: the gap grows',
    about: 'One machine has fallen further behind, by more cycles than the condition says',
  },
} as const;

export type LockstepFilter = keyof typeof LOCKSTEP_FILTERS;

export const isFilter = (name: string): name is Filter => Object.hasOwn(FILTERS, name);

/** One event of a run: a filter's, a mechanism's, or the checker's `failure`. */
export interface Incident {
  readonly event: string;
  readonly cycle: number;
  /** Of the event's first operation; 0 if it has none. */
  readonly age: number;
}

/** A line of an explanation. One that needs hindsight is worked out only when it is read, and may come to nothing. */
export type Line = string | ((hindsight: Hindsight) => string | undefined);

/** What expressions may name at an event, besides its focus: `load`, `store`, `reason`. */
export type Names = Readonly<Record<string, Op | string | Scope>>;

/** How a run came out. */
export interface Outcome {
  readonly status: ExitStatus;
  /** Of a program that has exited. */
  readonly exitCode?: number;
  /** The summary, or the failure. */
  readonly report: string;
  readonly warnings: readonly string[];
}

/** An operation as it was at an event. */
export interface Portrait {
  readonly name: string;
  readonly pc: bigint;
  readonly kind: Kind;
  readonly position: number;
  readonly age: number;
  readonly routine?: string;
  readonly site?: Site;
  readonly scope: Scope;
}

/** An operation's part in a stop. */
export interface Role {
  /** None if it has left the machine since the event; then `departed` stands for it. */
  readonly op: Op;
  readonly departed?: Portrait;
  /** In place of its own: in optimised code, a line may start with an instruction of another. */
  readonly site?: Site;
  /** What it has to do with the stop; empty for the focus of a plain one. */
  readonly note: string;
}

/** What happened, to whom and why. */
export interface Account {
  readonly title: string;
  /** The lines after the title. */
  readonly details: readonly Line[];
  /** The focus, then its causes. */
  readonly roles: readonly Role[];
  readonly names?: Names;
}

export interface Stop extends Account {
  readonly reason: 'entry' | 'step' | 'pause' | 'goto' | 'breakpoint' | 'data' | 'event' | 'failure' | 'end';
  readonly filter?: Filter | LockstepFilter;
  readonly breakpoints?: readonly number[];
  readonly hit?: { readonly cycle: number; readonly key: string };
  readonly incident?: Incident;
  /** The entry whose last write was asked for. */
  readonly written?: string;
  readonly outcome?: Outcome;
}

/** Whether the focus is an operation that something happened to, and not just the oldest. */
export const isHit = ({ reason }: Stop): boolean =>
  ['breakpoint', 'data', 'event', 'failure'].includes(reason);

export const siteOfRole = (inspector: Inspector, { op, departed, site }: Role): Site | undefined =>
  site ?? (departed ? departed.site : inspector.site(op));

const LONGEST_CHAIN = 8;

/** What held the operation up, then what held that up, as far as they are in flight. */
export function causesOf(inspector: Inspector, op: Op): Role[] {
  const chain: Role[] = [];
  for (
    let held = op, cause;
    chain.length < LONGEST_CHAIN && (cause = heldUpBy(inspector, held)) !== NO_OP;
    held = cause
  ) {
    chain.push({ op: cause, note: `held up ${inspector.name(held)}` });
  }
  return chain;
}

export const focusOn = (inspector: Inspector, op: Op): Role[] =>
  op === NO_OP ? [] : [{ op, note: '' }, ...causesOf(inspector, op)];

export function plainStop(inspector: Inspector, reason: Stop['reason']): Stop {
  const title = reason === 'entry' ? 'Before the first cycle' : `Cycle ${grouped(inspector.now)}`;
  return { reason, title, details: [], roles: focusOn(inspector, inspector.oldest()) };
}

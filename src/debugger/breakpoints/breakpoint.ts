import type { Expression } from '../../language/expression';
import type { Op } from '../../pipeline/operations';
import type { Spot } from '../code/code';
import type { LockstepFilter } from '../stop';
import type { Cell } from '../tables/entry';
import type { Report } from './sightings';

/** In the order in which an instruction comes to them. */
export const STAGES = {
  fetch: 'It is fetched',
  dispatch: 'It is renamed, and enters the window',
  issue: 'It is first selected',
  execute: 'A load has its bytes, or a store its address; for anything else, as issue',
  complete: 'Its result is verified',
  commit: 'It retires',
} as const;

export type BreakStage = keyof typeof STAGES;

export interface MemoryRange {
  readonly address: bigint;
  readonly size: number;
  readonly reads: boolean;
  readonly writes: boolean;
}

export type OnOperations = { readonly stage: BreakStage } & (
  { readonly spot: Spot } | { readonly range: MemoryRange }
);

/** An `event` is a filter's id, or the name of a mechanism's event. */
export type Trigger =
  | OnOperations
  | { readonly event: string }
  | { readonly cell: Cell }
  | { listen(breakpoint: Breakpoint, report: Report): () => void }
  | OnPair;

/** A lone machine ignores these. `gap` is in cycles. */
export type OnPair = { readonly divergence: true } | { readonly gap: number };

export interface Breakpoint {
  readonly id: number;
  readonly trigger: Trigger;
  /** Of an event's arguments. It is asked after the condition, since it may be costly. */
  readonly applies?: (op: Op, other: Op, detail: number) => boolean;
  /** What its stop goes by, in place of the event. */
  readonly filter?: LockstepFilter;
  /** Its names have been bound. */
  readonly condition?: Expression;
  /** Is given the number of the hit, from 1, among those that meet the condition. */
  readonly hitCondition?: (hit: number) => boolean;
  /** Makes it a logpoint, which prints and does not stop. */
  readonly log?: readonly (string | Expression)[];
}

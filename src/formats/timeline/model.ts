/** A pipeline diagram, from a run or from another simulator's log. Everything here is JSON, and all text is plain. */

/** What a stage is for, whatever its simulator calls it. It picks the colour. */
export type Phase = 'front end' | 'wait' | 'execute' | 'done' | 'write' | 'other';

export type EventKind = 'violation' | 'replay' | 'false dependence' | 'branch misprediction';

/** The stages of Misspec's own rows that a writer looks for by name. */
export const enum OwnStage {
  Decode = 'decode',
  Dispatch = 'dispatch',
  Complete = 'complete',
}

/** The cycles from `from` up to, but without, `to`. */
export interface Span {
  readonly stage: string;
  readonly phase: Phase;
  readonly from: number;
  readonly to: number;
  /** 0 is the row's own. Others run beside it: a store's data half, or a log's stall lane. */
  readonly lane: number;
  /** An attempt that was taken back, and is replayed. */
  readonly undone?: boolean;
}

/** A row's spans are sorted by this. */
export const inSpanOrder = (a: Span, b: Span): number => a.from - b.from || a.lane - b.lane;

/** An arrow from an older row to the row that has the link. */
export interface Link {
  readonly kind: 'register' | 'memory' | 'violation';
  readonly fromRow: number;
  /** None where a log does not tell: the arrow then leaves where that row's execution ends. */
  readonly fromCycle?: number;
  readonly toCycle: number;
}

/** One fetched micro-op. Rows count from 0 in fetch order, without gaps. */
export interface TimelineRow {
  readonly row: number;
  /** As in `0x1008  load r5 <- [0x8000]:8`. */
  readonly label: string;
  /** As in `histogram.c:11 in main`. */
  readonly where?: string;
  /** More lines for the tooltip. */
  readonly details?: readonly string[];
  /** Of a row that retired: how many instructions retired before its own. */
  readonly instruction?: number;
  readonly fate: 'retired' | 'squashed' | 'in flight';
  readonly wrongPath?: boolean;
  /** The cycle in which it retired or was squashed. A store's write comes later. */
  readonly endedAt?: number;
  readonly spans: readonly Span[];
  readonly links: readonly Link[];
  readonly events: readonly { readonly kind: EventKind; readonly cycle: number; readonly text: string }[];
}

/** Totals from the start up to and including a cycle. */
export interface Sample {
  readonly cycle: number;
  /** Rows fetched. */
  readonly rows: number;
  /** Instructions. */
  readonly retired: number;
  /** Rows squashed. */
  readonly squashed: number;
  /** A log that does not tell of a kind leaves it out. */
  readonly events: Readonly<Partial<Record<EventKind, number>>>;
}

/** The whole run, as far as it is known. The first sample is its start, and the last its end. */
export interface Overview {
  readonly samples: readonly Sample[];
  readonly warnings: readonly string[];
}

export interface TimelineSource {
  overview(): Overview;
  /** Fewer, or none, at the end. */
  rows(first: number, count: number): TimelineRow[];
  /** The oldest row that has not retired or been squashed before the cycle; past the end, the last row. */
  rowAt(cycle: number): number;
}

/** What the timeline's page and the extension say to each other. */
import type { Overview, TimelineRow } from '../formats/timeline/model';

export interface Position {
  readonly cycle: number;
  /** Of the stop's frames, the focus first. */
  readonly rows: readonly number[];
}

export interface Scene {
  /** Rows that were read under another name are of no use. */
  readonly run: string;
  readonly overview: Overview;
  /** A log has none. */
  readonly position?: Position;
  /** Whether another machine's timeline scrolls and zooms with this one. */
  readonly isLinked?: boolean;
}

/** What a timeline shows, in terms that hold for another machine too. */
export interface Framing {
  /** The first in sight that retires. */
  readonly instruction: number;
  /** From the top to its row, and from its start to the left edge. */
  readonly rowsAbove: number;
  readonly cyclesAfter: number;
  readonly rowHeight: number;
  readonly cycleWidth: number;
}

export interface Status {
  /** Rows can be read only while it is `ready`. */
  readonly state: 'ready' | 'busy' | 'idle' | 'failed';
  readonly text: string;
}

export type Question = { first: number; count: number } | { cycle: number };
export type Answer = TimelineRow[] | number;

/** Each gives nothing while the machine runs, and rejects with a message for the user. */
export interface RemoteSource {
  readonly rows: (first: number, count: number) => Promise<TimelineRow[] | undefined>;
  readonly rowAt: (cycle: number) => Promise<number | undefined>;
}

export type Command =
  | { type: 'reveal'; row: number }
  | { type: 'travel'; row: number; cycle?: number }
  | { type: 'framing'; framing: Framing };

export type FromPage = { type: 'loaded' } | { type: 'question'; id: number; question: Question } | Command;

export type ToPage =
  | { type: 'scene'; scene: Scene }
  | { type: 'frame'; row: number; framing: Framing }
  | { type: 'status'; status: Status }
  | { type: 'answer'; id: number; answer?: Answer; error?: string };

import { Activity, type Signal } from '../../pipeline/events';
import { NO_OP, type Op } from '../../pipeline/operations';
import { titled } from '../explain/layout';
import { namesByKind } from '../incidents';
import type { Inspector } from '../inspector';
import { withPortraits } from '../portrait';
import type { Account } from '../stop';
import { type Cell, cellName, describeCell } from './entry';
import type { Journal } from './journal';

/** What one activity of the core did to an entry. */
export interface Write {
  /** As in `by the commit of branch 0x1010: counter 1 → 2`. */
  readonly story: string;
  /** Tells it apart from the other writes of its cycle. */
  readonly key: string;
  readonly account: () => Account;
}

const ACTIVITIES: Record<Activity, string> = {
  [Activity.Fetch]: 'fetch',
  [Activity.Dispatch]: 'dispatch',
  [Activity.Execute]: 'execution',
  [Activity.Commit]: 'commit',
  [Activity.Squash]: 'squash',
  [Activity.Redirect]: 'misprediction',
  [Activity.Violation]: 'violation',
};

interface Draft {
  readonly cause: string;
  readonly changes: string[];
  readonly cast: () => Account;
}

/** Collects the writes to one entry, each with what the core was doing and what the table's mechanism called it. */
export class EntryWatch {
  private readonly unlisten: (() => void)[];
  private readonly writes: Write[] = [];
  private draft?: Draft;
  /** The core's latest. Another cycle's is none: the cycle starts with its timers. */
  private readonly doing = { cycle: 0, op: NO_OP, other: NO_OP, activity: Activity.Fetch };
  private event?: { readonly signal: Signal; readonly cycle: number };

  constructor(
    private readonly inspector: Inspector,
    journal: Journal,
    private readonly cell: Cell,
  ) {
    const { doing } = this;
    const { events, state, clock } = inspector.core;
    const prefix = `${state.find(cell.table)!.owner.name}.`;
    this.unlisten = [
      events.activity.listen((op, other, activity) => {
        if (this.draft) this.finishDraft();
        this.event = undefined;
        doing.cycle = clock.time.now;
        doing.op = op;
        doing.other = other;
        doing.activity = activity;
      }),
      ...events.ofMechanisms
        .filter(({ name }) => name.startsWith(prefix))
        .map((signal) => signal.listen(() => (this.event = { signal, cycle: clock.time.now }))),
      journal.listen(cell, (column, value) => {
        const [before, after] = [undefined, value].map(
          (one) => describeCell(inspector, column, cell.row, one).text,
        );
        (this.draft ??= this.startDraft()).changes.push(`${column.name} ${before} → ${after}`);
      }),
    ];
  }

  get hasWrites(): boolean {
    return this.draft !== undefined || this.writes.length > 0;
  }

  /** Call between cycles. Gives the writes since the last call. */
  take(): Write[] {
    if (this.draft) this.finishDraft();
    return this.writes.splice(0);
  }

  close(): void {
    for (const stop of this.unlisten) stop();
  }

  private startDraft(): Draft {
    const { inspector, doing } = this;
    const cast: Op[] =
      doing.cycle === inspector.now ? [doing.op, doing.other].filter((op) => op !== NO_OP) : [];
    const who = cast.map(
      (op) => `${inspector.role(op)}${inspector.ops.onWrongPath(op) ? ' on the wrong path' : ''}`,
    );
    return {
      cause: cast.length === 0 ? 'a timer' : `the ${ACTIVITIES[doing.activity]} of ${who.join(' against ')}`,
      changes: [],
      cast: withPortraits(inspector, {
        title: titled(inspector, `Write to ${cellName(this.cell)}`),
        details: [],
        roles: cast.map((op, index) => ({
          op,
          note: index === 0 ? `its ${ACTIVITIES[doing.activity]} wrote the entry` : '',
        })),
        names: namesByKind(inspector, ...cast),
      }),
    };
  }

  private finishDraft(): void {
    const { cause, changes, cast } = this.draft!;
    const signal = this.event?.cycle === this.inspector.now ? this.event.signal : undefined;
    const story = `by ${cause}${signal ? ` (${signal.name})` : ''}: ${changes.join(', ')}`;
    const details = [`${cellName(this.cell)} was written ${story}`, ...(signal ? [signal.description] : [])];
    this.writes.push({
      story,
      key: `${cellName(this.cell)} ${this.writes.length}`,
      account: () => ({ ...cast(), details }),
    });
    this.draft = undefined;
  }
}

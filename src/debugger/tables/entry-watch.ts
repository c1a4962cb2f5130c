import { Activity } from '../../pipeline/agenda';
import type { Signal } from '../../pipeline/events';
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
  [Activity.Timers]: 'timer',
  [Activity.Fetch]: 'fetch',
  [Activity.Dispatch]: 'dispatch',
  [Activity.Execute]: 'execution',
  [Activity.Commit]: 'commit',
  [Activity.Squash]: 'squash',
  [Activity.Redirect]: 'misprediction',
  [Activity.Violation]: 'violation',
};

/** One activity of the core. */
interface Turn {
  readonly cycle: number;
  readonly activity: Activity;
  readonly op: Op;
}

const isSameTurn = (one: Turn, other: Turn): boolean =>
  one.cycle === other.cycle && one.activity === other.activity && one.op === other.op;

interface Draft {
  readonly turn: Turn;
  readonly cause: string;
  readonly changes: string[];
  readonly cast: () => Account;
}

/** Collects the writes to one entry, each with what the core was doing and what the table's mechanism called it. */
export class EntryWatch {
  private readonly unlisten: (() => void)[];
  private readonly writes: Write[] = [];
  private draft?: Draft;
  /** The mechanism's latest. */
  private event?: { readonly signal: Signal; readonly turn: Turn };

  constructor(
    private readonly inspector: Inspector,
    journal: Journal,
    private readonly cell: Cell,
  ) {
    const { events, state } = inspector.core;
    const prefix = `${state.find(cell.table)!.owner.name}.`;
    const note = (signal: Signal) => (): void => void (this.event = { signal, turn: this.enterTurn() });
    this.unlisten = [
      ...events.ofMechanisms
        .filter(({ name }) => name.startsWith(prefix))
        .map((signal) => signal.listen(note(signal))),
      journal.listen(cell, (column, value) => {
        const turn = this.enterTurn();
        const [before, after] = [undefined, value].map(
          (one) => describeCell(inspector, column, cell.row, one).text,
        );
        (this.draft ??= this.startDraft(turn)).changes.push(`${column.name} ${before} → ${after}`);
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

  /** Gives the present one, and finishes the write of any earlier one. */
  private enterTurn(): Turn {
    const { activity, op } = this.inspector.core.agenda;
    const turn = { cycle: this.inspector.now, activity, op };
    if (this.draft && !isSameTurn(this.draft.turn, turn)) this.finishDraft();
    return turn;
  }

  private startDraft(turn: Turn): Draft {
    const { inspector } = this;
    const other = turn.activity === Activity.Violation ? inspector.core.agenda.other : NO_OP;
    const cast = [turn.op, other].filter((op) => op !== NO_OP);
    const activity = ACTIVITIES[turn.activity];
    const who = cast.map(
      (op) => `${inspector.role(op)}${inspector.ops.onWrongPath(op) ? ' on the wrong path' : ''}`,
    );
    return {
      turn,
      cause: cast.length === 0 ? `a ${activity}` : `the ${activity} of ${who.join(' against ')}`,
      changes: [],
      cast: withPortraits(inspector, {
        title: titled(inspector, `Write to ${cellName(this.cell)}`),
        details: [],
        roles: cast.map((op, index) => ({
          op,
          note: index === 0 ? `its ${activity} wrote the entry` : '',
        })),
        names: namesByKind(inspector, ...cast),
      }),
    };
  }

  private finishDraft(): void {
    const { turn, cause, changes, cast } = this.draft!;
    const signal = this.event && isSameTurn(this.event.turn, turn) ? this.event.signal : undefined;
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

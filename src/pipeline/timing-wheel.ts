import { type Field, count, word } from '../state/field';
import type { State } from '../state/state';
import { type Clock, Horizon } from './clock';
import { NO_OP, type Op, operation } from './operations';

/** Operations by the cycle in which they are due, in the order they were scheduled. Each is on it at most once. */
export class TimingWheel {
  /** Stays readable after the operation has come off the wheel. */
  readonly dueAt: Field<Op>;
  private readonly first: Field<number, Op>;
  private readonly last: Field<number, Op>;
  private readonly next: Field<Op, Op>;
  /** One more than its spoke; 0 when it is not on the wheel. */
  private readonly place: Field<Op>;

  constructor(
    state: State,
    name: string,
    operations: number,
    private readonly clock: Clock,
  ) {
    const spokes = state.table(`${name}Spokes`, Horizon.Cycles, { first: operation(), last: operation() });
    const entries = state.table(name, operations, { next: operation(), place: word(), dueAt: count() });
    this.first = spokes.first;
    this.last = spokes.last;
    this.next = entries.next;
    this.place = entries.place;
    this.dueAt = entries.dueAt;
  }

  schedule(op: Op, cycle: number): void {
    const spoke = Math.min(cycle, this.clock.time.now + Horizon.Mask) & Horizon.Mask;
    this.dueAt.set(op, cycle);
    this.place.set(op, spoke + 1);
    this.next.set(op, NO_OP);
    if (this.first.get(spoke) === NO_OP) {
      this.first.set(spoke, op);
      this.clock.alarm(spoke);
    } else {
      this.next.set(this.last.get(spoke), op);
    }
    this.last.set(spoke, op);
  }

  /** The next operation that is due now, or none. */
  pop(): Op {
    const { now } = this.clock.time;
    const spoke = now & Horizon.Mask;
    for (;;) {
      const op = this.first.get(spoke);
      if (op === NO_OP) return op;
      this.first.set(spoke, this.next.get(op));
      this.place.set(op, 0);
      if (this.dueAt.get(op) <= now) return op;
      this.schedule(op, this.dueAt.get(op));
    }
  }

  holds(op: Op): boolean {
    return this.place.get(op) !== 0;
  }

  cancel(op: Op): void {
    if (this.holds(op)) this.unlink(op);
  }

  private unlink(op: Op): void {
    const spoke = this.place.get(op) - 1;
    let before = NO_OP;
    for (let at = this.first.get(spoke); at !== op; at = this.next.get(at)) before = at;
    if (before === NO_OP) this.first.set(spoke, this.next.get(op));
    else this.next.set(before, this.next.get(op));
    if (this.last.get(spoke) === op) this.last.set(spoke, before);
    this.place.set(op, 0);
  }
}

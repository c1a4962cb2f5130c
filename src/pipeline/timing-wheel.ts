import { type Cells, count, word } from '../state/field';
import type { State } from '../state/state';
import { type Clock, Horizon } from './clock';
import { NO_OP, type Op, operation } from './operations';

/** Operations by the cycle in which they are due, in the order they were scheduled. Each is on it at most once. */
export class TimingWheel {
  /** Stays readable after the operation has come off the wheel. */
  readonly dueAt: Cells<Op>;
  private readonly first: Cells<number, Op>;
  private readonly last: Cells<number, Op>;
  private readonly next: Cells<Op, Op>;
  /** One more than its spoke; 0 when it is not on the wheel. */
  private readonly place: Cells<Op>;

  constructor(
    state: State,
    name: string,
    operations: number,
    private readonly clock: Clock,
  ) {
    const spokes = state.arrays(`${name}Spokes`, Horizon.Cycles, { first: operation(), last: operation() });
    const entries = state.arrays(name, operations, { next: operation(), place: word(), dueAt: count() });
    this.first = spokes.first;
    this.last = spokes.last;
    this.next = entries.next;
    this.place = entries.place;
    this.dueAt = entries.dueAt;
  }

  schedule(op: Op, cycle: number): void {
    const spoke = Math.min(cycle, this.clock.time.now + Horizon.Mask) & Horizon.Mask;
    this.dueAt[op] = cycle;
    this.place[op] = spoke + 1;
    this.next[op] = NO_OP;
    if (this.first[spoke] === NO_OP) {
      this.first[spoke] = op;
      this.clock.alarm(spoke);
    } else {
      this.next[this.last[spoke]] = op;
    }
    this.last[spoke] = op;
  }

  /** The next operation that is due now, or none. */
  pop(): Op {
    const { now } = this.clock.time;
    const spoke = now & Horizon.Mask;
    for (;;) {
      const op = this.first[spoke];
      if (op === NO_OP) return op;
      this.first[spoke] = this.next[op];
      this.place[op] = 0;
      if (this.dueAt[op] <= now) return op;
      this.schedule(op, this.dueAt[op]);
    }
  }

  holds(op: Op): boolean {
    return this.place[op] !== 0;
  }

  cancel(op: Op): void {
    if (this.holds(op)) this.unlink(op);
  }

  private unlink(op: Op): void {
    const spoke = this.place[op] - 1;
    let before = NO_OP;
    for (let at = this.first[spoke]; at !== op; at = this.next[at]) before = at;
    if (before === NO_OP) this.first[spoke] = this.next[op];
    else this.next[before] = this.next[op];
    if (this.last[spoke] === op) this.last[spoke] = before;
    this.place[op] = 0;
  }
}

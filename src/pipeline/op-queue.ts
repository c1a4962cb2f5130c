import { type Cells, word } from '../state/field';
import type { State } from '../state/state';
import type { Op } from './operations';

/** Operations in program order. Entries are numbered as they come; the numbers wrap at 2^32. */
export class OpQueue {
  readonly ends: { head: number; tail: number };
  /** An entry's number, masked with this, is its slot. */
  readonly mask: number;
  private readonly slots: Cells<number, Op>;

  constructor(state: State, name: string, capacity: number) {
    this.mask = (1 << Math.ceil(Math.log2(Math.max(capacity, 16)))) - 1;
    this.ends = state.variables({ head: 0, tail: 0 });
    this.slots = state.arrays(name, this.mask + 1, { op: word<Op>() }).op;
  }

  size(): number {
    return (this.ends.tail - this.ends.head) | 0;
  }

  isEmpty(): boolean {
    return this.ends.tail === this.ends.head;
  }

  at(number: number): Op {
    return this.slots[number & this.mask];
  }

  /** Like `youngest`, `shift` and `pop`, meaningless on an empty queue. */
  oldest(): Op {
    return this.at(this.ends.head);
  }

  youngest(): Op {
    return this.at(this.ends.tail - 1);
  }

  push(op: Op): void {
    this.slots[this.ends.tail & this.mask] = op;
    this.ends.tail = (this.ends.tail + 1) | 0;
  }

  shift(): Op {
    const op = this.oldest();
    this.ends.head = (this.ends.head + 1) | 0;
    return op;
  }

  pop(): Op {
    this.ends.tail = (this.ends.tail - 1) | 0;
    return this.at(this.ends.tail);
  }

  /** Oldest first. It allocates, so it is for the debugger. */
  toArray(): Op[] {
    return Array.from({ length: this.size() }, (_, index) => this.at(this.ends.head + index));
  }
}

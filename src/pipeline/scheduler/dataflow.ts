import { type Cells, count, word } from '../../state/field';
import type { State } from '../../state/state';
import { NO_OP, type Op, type Operations, Stage, Status, operation } from '../operations';

const enum Edge {
  /** An edge is its consumer's number, shifted by this, plus which of its inputs it is. */
  Shift = 3,
}

export const NO_EDGE = 0;
export const consumerOf = (edge: number): Op => (edge >> Edge.Shift) as Op;

/** Who reads whose registers. An edge lasts until its producer commits, so that a repair can follow it. */
export interface Dataflow {
  /** Each producer's list of edges, youngest consumer first. */
  readonly firstEdge: Cells<Op>;
  readonly nextEdge: Cells;
  /** How many of an operation's producers have yet to wake it. */
  readonly missing: Cells<Op>;
  /** The first cycle in which its operands allowed it to issue; valid while none is missing. */
  readonly operandsAt: Cells<Op>;
  readonly inputCount: Cells<Op>;
  reset(op: Op): void;
  link(producer: Op, consumer: Op): void;
  /** The consumer is the youngest operation. */
  unlink(consumer: Op): void;
  /** None, once that producer has left. */
  producer(consumer: Op, input: number): Op;
  /** Marks an operation as poisoned or tainted, with all that has issued on its result. */
  spread(op: Op, unsound: Status): void;
  /** At issue, takes on the poison and taint of the operation's inputs. */
  inherit(op: Op): void;
}

export function createDataflow(state: State, ops: Operations): Dataflow {
  const table = state.arrays('dataflow', ops.capacity, {
    firstEdge: word(),
    missing: word(),
    inputCount: word(),
    operandsAt: count(),
  });
  const { firstEdge, missing, inputCount } = table;
  const { nextEdge, from } = state.arrays('edges', ops.capacity << Edge.Shift, {
    nextEdge: word(),
    from: operation(),
  });
  const { stage, status } = ops;

  function producer(consumer: Op, input: number): Op {
    const op = from[(consumer << Edge.Shift) + input];
    return ops.isInFlightBefore(op, consumer) ? op : NO_OP;
  }

  function spread(op: Op, unsound: Status): void {
    ops.mark(op, unsound);
    for (let edge = firstEdge[op]; edge !== NO_EDGE; edge = nextEdge[edge]) {
      const consumer = consumerOf(edge);
      ops.mark(consumer, Status.SuspectInput);
      if (stage[consumer] === Stage.Issued && (status[consumer] & unsound) !== unsound) {
        spread(consumer, unsound);
      }
    }
  }

  return {
    ...table,
    nextEdge,
    producer,
    spread,
    reset(op) {
      firstEdge[op] = NO_EDGE;
      missing[op] = 0;
      inputCount[op] = 0;
    },
    link(producer, consumer) {
      const edge = (consumer << Edge.Shift) + inputCount[consumer];
      inputCount[consumer]++;
      from[edge] = producer;
      nextEdge[edge] = firstEdge[producer];
      firstEdge[producer] = edge;
      if (!ops.has(producer, Status.Awake)) missing[consumer]++;
      if (ops.has(producer, Status.Unsound)) ops.mark(consumer, Status.SuspectInput);
    },
    unlink(consumer) {
      for (let input = inputCount[consumer] - 1; input >= 0; input--) {
        const op = producer(consumer, input);
        if (op !== NO_OP) firstEdge[op] = nextEdge[firstEdge[op]];
      }
    },
    inherit(op) {
      let unsound = 0;
      for (let input = inputCount[op] - 1; input >= 0; input--) {
        unsound |= status[producer(op, input)] & Status.Unsound;
      }
      if (unsound === 0) ops.unmark(op, Status.SuspectInput);
      else spread(op, unsound);
    },
  };
}

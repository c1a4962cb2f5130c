import { type FieldSpec, bits, count, word } from '../state/field';
import type { State } from '../state/state';
import type { Arrays } from '../state/table';
import { Flag, type Kind, kindOf, sizeOf } from '../trace/record';
import { OpQueue } from './op-queue';
import { Reason } from './reasons';

/** An operation in flight. The number is its identity from fetch until it has left, and says nothing of its age. */
export type Op = number & { readonly brand: 'Op' };
export const NO_OP = 0 as Op;

/** A field that names an in-flight operation. */
export const operation = (width = 0): FieldSpec<Op> => ({
  ...bits(width),
  display: 'operation',
  initial: NO_OP,
});

export const enum Stage {
  Free,
  Fetched,
  /** In the issue queue, not selected. */
  Waiting,
  Issued,
  Completed,
  /** A store that has committed and has yet to write the cache. */
  Committed,
  /** Out of the pipeline; the recovery mechanism has yet to free it. */
  Squashed,
}

export const enum Status {
  /** Has woken its consumers, perhaps on a wrong guess of its latency. */
  Awake = 1 << 0,
  /** Has no result: it missed, or it read an operation that has none. It is about to be taken back. */
  Poisoned = 1 << 1,
  /** Its result is, or was computed from, a wrong value. Only the simulator knows. */
  Tainted = 1 << 2,
  /** An input may be poisoned or tainted, so issue must look. */
  SuspectInput = 1 << 3,
  /** A load that has its bytes. */
  Performed = 1 << 4,
  /** A store whose address, or a data half whose data, is in the store queue. */
  Resolved = 1 << 5,
  /** A load with at least one byte from a store queue entry. */
  Forwarded = 1 << 6,
  /** A load whose line is on its way, or has come, so that it needs no second request. */
  Requested = 1 << 7,
  /** Caught in a violation, which the next cycle repairs. */
  Condemned = 1 << 8,
  /** Fetch went the wrong way after it, and has not been sent back yet. */
  Mispredicted = 1 << 9,
  /** The data half of a split store. Of the record it has only the header. */
  DataHalf = 1 << 10,
  /** Its false dependence has been reported. */
  HeldInVain = 1 << 11,
  /** The same instruction was fetched before, and squashed. */
  Refetched = 1 << 12,
  /** Takes up an entry of the issue queue. */
  InIssueQueue = 1 << 13,
  Unsound = Poisoned | Tainted,
}

const FIELDS = {
  // The record, as in src/trace/record.ts. An access without an address has size 0.
  header: word(),
  detail: word(),
  pcLow: word(),
  pcHigh: word(),
  addressLow: word(),
  addressHigh: word(),
  sources: word(),
  moreSources: word(),
  destinations: word(),
  moreDestinations: word(),
  line: word(),
  /** On a wrong path made of code seen before, the position where it was first seen. */
  position: count(),

  /** Rises in fetch order, from 1, and is never used twice. A data half has its store's. */
  age: count(),
  stage: word<Stage>(),
  status: word(),
  /** From a store to its data half, and back. */
  partner: operation(),
  /** What it waits for besides its operands; on a poisoned operation that missed, why it did. */
  reason: word<Reason>(),
  blocker: operation(),
  /** The last store that a prediction made it wait for. */
  heldFor: operation(),
  issues: word(),

  fetchedAt: count(),
  issuedAt: count(),
  /** When a load took its bytes, or a store its address. */
  executedAt: count(),
  /** The first cycle in which a load's or a committed store's line can be used. */
  lineReadyAt: count(),
};

export type Operations = Arrays<typeof FIELDS, Op> & {
  /** One more than the highest `Op`: the rows of any table that operations index. */
  readonly capacity: number;
  /** Four words an operation. */
  readonly values: Arrays<{ word: FieldSpec }>;
  readonly free: OpQueue;
  readonly kind: (op: Op) => Kind;
  readonly size: (op: Op) => number;
  has(op: Op, status: Status): boolean;
  mark(op: Op, status: Status): void;
  unmark(op: Op, status: Status): void;
  onWrongPath(op: Op): boolean;
  readonly isOlder: (op: Op, other: Op) => boolean;
  /** Whether a number that `op` noted of an older operation still names that one. */
  isInFlightBefore(older: Op, op: Op): boolean;
  /** The operation that brings a store's data: its data half, or the store itself. */
  dataOf(store: Op): Op;
  /** A data half's store; anything else is its own. */
  storeOf(part: Op): Op;
  /** Takes a free number, with no history. */
  allocate(): Op;
  /** Makes a store's data half. */
  splitOff(store: Op): Op;
  /** Gives the number back. Its fields stay readable until it is used again. */
  readonly retire: (op: Op) => void;
};

export function createOperations(state: State, inFlight: number): Operations {
  const capacity = inFlight + 1;
  const table = state.arrays<typeof FIELDS, Op>('operations', capacity, FIELDS);
  const { header, detail, status, age, partner, stage } = table;
  const free = new OpQueue(state, 'freeOperations', inFlight);
  for (let op = 1; op < capacity; op++) free.push(op as Op);

  function allocate(): Op {
    const op = free.shift();
    status[op] = 0;
    partner[op] = NO_OP;
    table.reason[op] = Reason.None;
    table.blocker[op] = NO_OP;
    table.heldFor[op] = NO_OP;
    table.issues[op] = 0;
    return op;
  }

  function splitOff(store: Op): Op {
    const half = allocate();
    status[half] = Status.DataHalf;
    header[half] = header[store];
    age[half] = age[store];
    partner[half] = store;
    partner[store] = half;
    return half;
  }

  return {
    ...table,
    allocate,
    splitOff,
    capacity,
    values: state.arrays('operationValues', capacity * 4, { word: word() }),
    free,
    kind: (op) => kindOf(header[op]),
    size: (op) => sizeOf(detail[op]),
    has: (op, mask) => (status[op] & mask) !== 0,
    mark(op, mask) {
      status[op] |= mask;
    },
    unmark(op, mask) {
      status[op] &= ~mask;
    },
    onWrongPath: (op) => (header[op] & Flag.WrongPath) !== 0,
    isOlder: (op, other) => age[op] < age[other],
    isInFlightBefore: (older, op) => stage[older] !== Stage.Free && age[older] < age[op],
    dataOf: (store) => partner[store] || store,
    storeOf: (part) => ((status[part] & Status.DataHalf) !== 0 ? partner[part] : part),
    retire(op) {
      stage[op] = Stage.Free;
      free.push(op);
    },
  };
}

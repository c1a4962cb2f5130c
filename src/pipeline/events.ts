import type { Op } from './operations';
import type { Reason, ViolationCause } from './reasons';

export type Listener<Detail extends number = number> = (op: Op, other: Op, detail: Detail) => void;

/** One kind of event. Listeners must not change the machine. */
export class Signal<Detail extends number = number> {
  private listeners: Listener<Detail>[] = [];
  private deliver: Listener<Detail> | undefined = undefined;

  constructor(
    readonly name: string,
    readonly description: string,
  ) {}

  emit(op: Op, other = 0 as Op, detail = 0 as Detail): void {
    if (this.deliver !== undefined) this.deliver(op, other, detail);
  }

  /** Returns the way to stop listening. */
  listen(listener: Listener<Detail>): () => void {
    this.update([...this.listeners, listener]);
    return () => this.update(this.listeners.filter((other) => other !== listener));
  }

  private update(listeners: Listener<Detail>[]): void {
    this.listeners = listeners;
    this.deliver =
      listeners.length < 2
        ? listeners[0]
        : (op, other, detail) => {
            for (const listener of listeners) listener(op, other, detail);
          };
  }
}

export const enum CacheLevel {
  L1I,
  L1D,
  L2,
  Llc,
}

/** Each description names the event's arguments: its operation, the other one, and the detail. */
export class Events {
  readonly fetch = new Signal('fetch', 'An operation is fetched');
  readonly dispatch = new Signal('dispatch', 'An operation is renamed and enters the window');
  readonly issue = new Signal('issue', 'An operation is selected');
  readonly execute = new Signal('execute', 'A load has its bytes, or a store its address or its data');
  readonly complete = new Signal('complete', "An operation's result is verified");
  readonly commit = new Signal('commit', 'An operation commits');
  readonly write = new Signal('write', 'A committed store writes the cache');
  readonly check = new Signal('check', 'The checker has passed a load');
  readonly discard = new Signal('discard', 'An operation is squashed');
  readonly cacheMiss = new Signal<CacheLevel>('cache-miss', 'A demand access asks the next level for a line');
  readonly snoop = new Signal('snoop', "Another core's write arrives");
  readonly outsideWrite = new Signal('outside-write', "A load's traced value contradicts memory");

  // These five are emitted for the correct path only, and before anything is cleared away.
  readonly violation = new Signal<ViolationCause>(
    'violation',
    'A load is caught against a store, load or snoop',
  );
  readonly replay = new Signal<Reason>(
    'replay',
    'An operation must issue again, because of itself or another',
  );
  readonly falseDependence = new Signal(
    'false-dependence',
    'A ready load was held for a store that it did not need, for so many cycles',
  );
  readonly misprediction = new Signal('branch-misprediction', 'A branch resolves against its prediction');
  readonly squash = new Signal('squash', 'A load or a branch is about to flush the operations after it');

  /** The mechanisms' own, named `id.event`. */
  readonly ofMechanisms: Signal[] = [];
}

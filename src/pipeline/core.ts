import type { Meter } from '../state/meter';
import { State } from '../state/state';
import { Agenda } from './agenda';
import { type Clock, createClock } from './clock';
import type { CoreSettings } from './core-settings';
import { Events } from './events';
import { type Accesses, createAccesses } from './memory/accesses';
import { ByteMemory } from './memory/byte-memory';
import { type Hierarchy, createHierarchy } from './memory/hierarchy';
import { type LoadStoreQueue, createLoadStoreQueue } from './memory/load-store-queue';
import { type Oracle, createOracle } from './memory/oracle';
import { OpQueue } from './op-queue';
import { type Operations, createOperations } from './operations';
import { type Faults, createFaults } from './retire/faults';
import { type Dataflow, createDataflow } from './scheduler/dataflow';
import { TimingWheel } from './timing-wheel';

/** `retries` are of loads that wait for a line, and `releases` of issue queue entries. */
type Wheel = 'wakeups' | 'executes' | 'completions' | 'misses' | 'retries' | 'releases';

/** The structures that the stages share. None of them knows a stage or a mechanism. */
export interface Core {
  readonly settings: CoreSettings;
  readonly state: State;
  readonly clock: Clock;
  readonly events: Events;
  readonly agenda: Agenda;
  /** What mechanisms have to tell the user. It is not part of the state. */
  readonly warnings: Set<string>;
  readonly ops: Operations;
  /** Fetched, and not yet dispatched. */
  readonly frontEnd: OpQueue;
  readonly rob: OpQueue;
  readonly dataflow: Dataflow;
  /** What is due for operations in later cycles. */
  readonly due: Readonly<Record<Wheel, TimingWheel>>;
  readonly accesses: Accesses;
  readonly lsq: LoadStoreQueue;
  readonly memory: ByteMemory;
  readonly hierarchy: Hierarchy;
  readonly oracle: Oracle;
  readonly faults: Faults;
}

export const frontEndCapacity = (settings: CoreSettings): number =>
  settings.fetchWidth * settings.frontEndDepth + settings.fetchQueue;

export function createCore(settings: CoreSettings, meter?: Meter): Core {
  const state = new State(meter);
  const clock = createClock(state);
  const events = new Events();
  // A store queue entry adds a data half to its store or, once that has committed, stands in for it.
  const ops = createOperations(
    state,
    frontEndCapacity(settings) + settings.rob + settings.sq + settings.storeBuffer,
  );
  const wheel = (name: string): TimingWheel => new TimingWheel(state, name, ops.capacity, clock);
  const accesses = createAccesses(ops);
  const lsq = createLoadStoreQueue(state, settings, ops, accesses);
  const memory = new ByteMemory(state);

  return {
    settings,
    state,
    clock,
    events,
    agenda: new Agenda(),
    warnings: new Set(),
    ops,
    frontEnd: new OpQueue(state, 'frontEnd', frontEndCapacity(settings)),
    rob: new OpQueue(state, 'reorderBuffer', settings.rob),
    dataflow: createDataflow(state, ops),
    due: {
      wakeups: wheel('wakeups'),
      executes: wheel('executes'),
      completions: wheel('completions'),
      misses: wheel('misses'),
      retries: wheel('retries'),
      releases: wheel('releases'),
    },
    accesses,
    lsq,
    memory,
    hierarchy: createHierarchy(state, settings, clock, ops, events),
    oracle: createOracle(ops, accesses, lsq, memory),
    faults: createFaults(state, ops, settings.lq),
  };
}

/** How a mechanism is defined, and what the core lets each slot see. */
import { type FieldSpec, count } from '../state/field';
import type { Variables } from '../state/state';
import type { FieldSpecs, Table, TableOptions } from '../state/table';
import type { Kind } from '../trace/record';
import type { CoreSettings } from './core-settings';
import type { Signal } from './events';
import type { LoadStoreQueue } from './memory/load-store-queue';
import type { Oracle } from './memory/oracle';
import type { Op } from './operations';
import type { Reason, ViolationCause } from './reasons';
import type { Settings, Values } from './setting';
import type { Slot, Slots } from './slots';

/** A field that remembers, for the debugger alone, which instruction wrote a row. Store `core.originOf(op)` in it. */
export const origin = (): FieldSpec => ({ ...count(), display: 'position', initial: -1 });

/** What every mechanism gets. None of it tells an address, a value or an outcome. */
export interface MechanismCore {
  readonly settings: CoreSettings;
  table<Specs extends FieldSpecs>(
    name: string,
    rows: number,
    specs: Specs,
    options?: TableOptions,
  ): Table<Specs>;
  /** Fields that travel with an operation. A row holds an earlier operation's values until it is written. */
  perOperation<Specs extends FieldSpecs>(name: string, specs: Specs): Table<Specs, Op>;
  /** Pointers and counters that no view needs to show. */
  variables<Initial extends Record<string, number | boolean>>(initial: Initial): Variables<Initial>;
  /** An event of the mechanism's own, which users can break on. */
  event(name: string, description: string): Signal;
  every(cycles: number, action: () => void): void;
  now(): number;
  /** Whether the cycle has come. If not, the core will not sleep through it, as it does through idle cycles. */
  hasReached(cycle: number): boolean;
  /** Tells the user, once however often it is said. */
  warn(text: string): void;
  /** How many operations can be in flight, for sizing histories. */
  readonly operations: number;
  kind(op: Op): Kind;
  isOlder(op: Op, other: Op): boolean;
  /** The low bits of the PC, without those that alignment fixes; never negative. */
  pcIndex(op: Op): number;
  originOf(op: Op): number;
}

export interface DependenceServices {
  /** Whether `op` could still overtake this older store address or data half. False once the store has left. */
  readonly isPending: (store: Op, op: Op) => boolean;
  /** The store if its address is pending, else its data half if that is, else none. */
  pendingPart(store: Op, op: Op): Op;
  /** Whether `onStoreExecuted` is still to come for a store that is older than `op`. */
  hasYetToExecute(store: Op, op: Op): boolean;
  /** The store in the queue just before a load or store, or none. */
  storeBefore(op: Op): Op;
}

export interface ForwardingServices extends Pick<LoadStoreQueue, 'matchingStore' | 'forward' | 'hasData'> {
  size(load: Op): number;
  /** Names the store that the load must wait for, and returns the reason. */
  block(load: Op, store: Op, reason: Reason.StoreDataLate | Reason.PartialOverlap): Reason;
}

export interface VerificationServices extends Pick<
  LoadStoreQueue,
  'matchingLoad' | 'loadInLine' | 'isOldestLoad' | 'hasOlderBytes'
> {
  report(load: Op, against: Op, cause: ViolationCause): void;
}

export interface ReplayServices {
  /** Cycles from a result's wakeup until its verification: the depth of a miss's shadow. */
  readonly propagationDistance: number;
  /** Takes back an issued operation, and all that has issued on the strength of it. */
  takeBack(op: Op, culprit: Op, reason: Reason): void;
  /** Whether the operation, or the store of this data half, is at the head of the ROB. */
  isOldest(op: Op): boolean;
  /** Visits what has issued and is not yet verified, oldest first. A miss that is due now counts as verified. */
  forEachUnverified(visit: (op: Op, issuedAt: number, wakesAt: number) => void): void;
}

export interface RecoveryServices {
  /** Puts back the mappings that the operation replaced, and releases its registers. */
  undoRenaming(op: Op): void;
  free(op: Op): void;
  /** The cycle in which fetch starts again after the latest squash. */
  refetchAt(): number;
}

export interface RegisterServices {
  /** The registers below `firstFree` hold the initial architectural state. */
  readonly firstFree: number;
  readonly registerCount: number;
}

export interface AddOnServices {
  /** The low 32 bits of the address of a load that has executed. */
  addressOf(load: Op): number;
  /** Fetches into the L1, if an MSHR is free, the line that lies `distance` bytes from the load's address. */
  prefetch(load: Op, distance: number): boolean;
}

export interface Services extends Record<Slot, object> {
  dependence: DependenceServices;
  forwarding: ForwardingServices;
  verification: VerificationServices;
  replay: ReplayServices;
  recovery: RecoveryServices;
  registers: RegisterServices;
  'add-on': AddOnServices;
}

export type CoreFor<Name extends Slot> = MechanismCore & Services[Name];

interface Description<Declared extends Settings> {
  readonly id: string;
  /** One sentence. */
  readonly summary: string;
  /** Authors, title and year. */
  readonly paper?: string;
  readonly settings?: Declared;
}

type Construction<Name extends Slot, Declared extends Settings> =
  | { readonly ideal?: undefined; create(settings: Values<Declared>, core: CoreFor<Name>): Slots[Name] }
  /** Only a mechanism that says it is an ideal limit is handed the right answers. */
  | {
      readonly ideal: true;
      create(settings: Values<Declared>, core: CoreFor<Name>, oracle: Oracle): Slots[Name];
    };

export interface Mechanism<Name extends Slot = Slot> extends Description<Settings> {
  readonly slot: Name;
  readonly ideal?: true;
  create(settings: Values<Settings>, core: CoreFor<Name>, oracle?: Oracle): Slots[Name];
}

const definer =
  <Name extends Slot>(slot: Name) =>
  <Declared extends Settings>(
    definition: Description<Declared> & Construction<Name, Declared>,
  ): Mechanism<Name> => ({ ...definition, slot });

export const dependencePredictor = definer('dependence');
export const forwardingScheme = definer('forwarding');
export const verifier = definer('verification');
export const repairScheme = definer('repair');
export const replayScheme = definer('replay');
export const recoveryScheme = definer('recovery');
export const registerAllocator = definer('registers');
export const branchPredictor = definer('branch');
export const addOn = definer('add-on');

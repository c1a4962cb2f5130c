/** The questions that the core leaves to mechanisms: one interface for each slot. */
import type { Entry } from '../state/table';
import type { Op } from './operations';
import type { Reason } from './reasons';
import type { PhysicalRegister } from './scheduler/renaming';

/** When may this load issue? An atomic counts as a store. */
export interface DependencePredictor {
  /** Every load and store, in program order, the wrong path too. */
  onDispatch?(op: Op): void;
  /**
   * An older store, or a store's data half, for which the load or store must wait; or none. It must be one that
   * `isPending`. Asked at dispatch, again whenever a wait ends, and last at execute, since a store can be taken back.
   */
  waitsFor(op: Op): Op;
  /** Both the address and the data are in the store queue. */
  onStoreExecuted?(store: Op): void;
  onViolation?(load: Op, store: Op): void;
  /** Youngest first. */
  onSquash?(op: Op): void;
  onCommit?(op: Op): void;
  /** The store that it tied a load or store to at dispatch, if it works that way. That store may have left. */
  predictedProducer?(op: Op): Op;
  /** A clause, without the mechanism's name, on why the load was held or let go: by `store`, if there is one. */
  explain(load: Op, store: Op): string;
  /** The entries on which that rested. The debugger tells how each came to be as it is. */
  basis?(load: Op, store: Op): Entry[];
}

/** How does a store's data reach a load? */
export interface Forwarding {
  /** Forwards what bytes it can; the cache gives the rest. Returns why the load cannot go on, or `Reason.None`. */
  supply(load: Op): Reason;
}

/** How is a wrong load caught? */
export interface Verification {
  onStoreAddress?(store: Op): void;
  onLoadPerformed?(load: Op): void;
  /** Another core has written to the line of this address. */
  onSnoop?(addressLow: number, addressHigh: number): void;
  /** Asked of the oldest operation once it is complete. A check that takes time says no until it is done. */
  mayCommit?(op: Op): boolean;
}

export const enum Remedy {
  /** Squash the load and everything younger. */
  Refetch = 1,
  /** Issue the load again, and whatever used its value. */
  Reexecute,
}

/** What is redone after a wrong value? */
export interface Repair {
  remedyFor(load: Op): Remedy;
}

/** What is redone after a wrong latency guess? */
export interface Replay {
  /** The scheduler learns that the load has no result. It must take back at least all that used it. */
  onMiss(load: Op, reason: Reason): void;
}

/** How is the rename state rebuilt after a squash? */
export interface Recovery {
  /** Each renamed operation, youngest first. It lingers, with its registers, until the mechanism frees it. */
  onSquash(op: Op): void;
  mayRename?(): boolean;
  mayCommit?(): boolean;
}

/** When is a physical register free? */
export interface RegisterAllocator {
  available(): number;
  allocate(): PhysicalRegister;
  /** A mapping to the register has ended: a newer one committed, or it was squashed. */
  release(register: PhysicalRegister): void;
}

/** Which way will this conditional branch go? */
export interface BranchPredictor {
  /** Set by an oracle: the core's target predictors are then always right too. */
  readonly knowsTargets?: boolean;
  predict(branch: Op): boolean;
  /** Every branch, jump, call and return, in fetch order, with the direction that fetch took. */
  record?(op: Op, taken: boolean): void;
  /** Undoes `record`, youngest first. A mispredicted branch is forgotten and then recorded the right way. */
  forget?(op: Op): void;
  /** At commit. */
  train?(branch: Op, taken: boolean): void;
  /** A jump, call or return commits. */
  trainOnJump?(op: Op): void;
  /** A clause, without the mechanism's name, on what its prediction rested on. */
  explain(branch: Op): string;
  /** The entries that it read for that at fetch. */
  basis?(branch: Op): Entry[];
}

/** Any number of these stack on a machine. */
export interface AddOn {
  mayFetch?(): boolean;
  mayIssue?(op: Op): boolean;
  /** A load with an address has looked in the L1. */
  onCacheRead?(load: Op): void;
}

export interface Slots {
  dependence: DependencePredictor;
  forwarding: Forwarding;
  verification: Verification;
  repair: Repair;
  replay: Replay;
  recovery: Recovery;
  registers: RegisterAllocator;
  branch: BranchPredictor;
  'add-on': AddOn;
}

export type Slot = keyof Slots;
export type SingleSlot = Exclude<Slot, 'add-on'>;

/** A machine's mechanisms, built. */
export type Mechanisms = { readonly [Name in SingleSlot]: Slots[Name] } & {
  readonly addOns: readonly AddOn[];
};

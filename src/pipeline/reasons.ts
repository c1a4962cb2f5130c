/** Why an operation waits, or why it must issue again. */
export const enum Reason {
  None,
  Operand,
  Port,
  PredictedDependence,
  StoreDataLate,
  PartialOverlap,
  CacheMiss,
  /** A cache miss that also had to queue for a miss register. */
  MshrsFull,
  Fence,
  /** Fences and atomics run alone, as the oldest operation, after the store buffer has drained. */
  NotOldest,
  /** Issued again by a repair. */
  Violation,
}

export const REASON_NAMES = [
  'none',
  'operand',
  'port',
  'predicted dependence',
  'store data late',
  'partial overlap',
  'cache miss',
  'cache miss, MSHRs full',
  'fence',
  'not yet oldest',
  'memory-order violation',
] as const;

/** What a load was caught against. */
export const enum ViolationCause {
  StoreLoad,
  LoadLoad,
  Snoop,
}

export const VIOLATION_CAUSE_NAMES = ['store-load', 'load-load', 'snoop'] as const;

/** Which full structure stops dispatch. */
export const enum Stall {
  None,
  Rob,
  IssueQueue,
  LoadQueue,
  StoreQueue,
  Registers,
  Recovery,
  /** It, or the operation before it, must run alone. */
  Serial,
}

import { Flag, Kind, isControl, kindOf, readsMemory, writesMemory } from '../trace/record';
import type { Core } from './core';
import { CacheLevel } from './events';
import { Status } from './operations';
import { createOutcomes } from './outcomes';
import { Reason, ViolationCause } from './reasons';

/** Every counter, with what it counts. Misspeculations are those of the correct path. */
export const COUNTERS = {
  instructions: 'Instructions retired',
  microOps: 'Micro-ops retired',
  loads: 'Retired instructions that read memory',
  stores: 'Retired instructions that write memory',
  branches: 'Retired branches, jumps, calls and returns',
  conditionalBranches: 'Retired conditional branches',
  forwardedLoads: 'Retired loads that took bytes from a store in the queue',
  violations: 'Loads caught with wrong or doubtful bytes, and repaired',
  storeLoadViolations: 'Violations against an older store',
  loadLoadViolations: 'Violations against an older load',
  snoopViolations: "Violations against another core's write",
  falseDependences: 'Ready loads that a prediction held for stores they did not need',
  replays: 'Times that an issued operation had to issue again',
  cacheMissReplays: 'Replays behind a cache miss',
  storeDataReplays: 'Replays behind a store whose data was late',
  partialOverlapReplays: 'Replays behind a load that stores covered only in part',
  dependenceReplays: 'Replays behind a predicted store that was taken back',
  violationReplays: 'Replays that repaired a violation',
  branchMispredictions: 'Control transfers after which fetch went the wrong way',
  conditionalMispredictions: 'Mispredictions of conditional branches',
  squashed: 'Instructions fetched and thrown away',
  l1iMisses: 'Lines that fetch asked of the next level',
  l1dMisses: 'Lines that loads and stores asked of the next level',
  l2Misses: 'Demand misses of the L2',
  llcMisses: 'Demand misses of the last-level cache',
  snoops: 'Writes by other cores',
  outsideWrites: 'Loads whose traced value contradicts memory',
  checkedLoads: 'Retired loads that the checker passed',
  frontEndSlots: 'Dispatch slots for which fetch had nothing',
  branchSlots: 'Dispatch slots spent on a wrong path, or on refilling after it',
  violationSlots: 'Dispatch slots squashed by a violation, or spent on refilling after it',
  memorySlots: 'Dispatch slots lost behind a load at the head of the ROB, or to a full load or store queue',
  coreSlots: 'Dispatch slots lost behind any other operation',
  dependenceRight: 'Retired loads that neither overtook their store nor waited in vain',
  dependenceFalse: 'Retired loads that waited in vain',
  dependenceMissed: 'Retired loads that had overtaken their store',
  directionRight: 'Retired conditional branches that were predicted',
  directionMissed: 'Retired conditional branches that were mispredicted',
  targetRight: 'Retired returns and indirect transfers whose target was predicted',
  targetMissed: 'Retired returns and indirect transfers whose target was mispredicted',
} as const;

export type Counter = keyof typeof COUNTERS;
export type Counts = Record<Counter | 'cycles' | 'ipc', number>;

export interface Statistics {
  /** Instructions retired since the start, warm-up included. */
  readonly run: { readonly retired: number };
  /** Likewise. */
  readonly total: Record<Counter, number>;
  readonly isWarm: () => boolean;
  /** Since the end of the warm-up. */
  counts(): Counts;
}

/** What the micro-ops of the retiring instruction have done so far. */
const enum Did {
  Load = 1,
  Store = 2,
  Forward = 4,
  Check = 8,
}

export function attachStatistics(core: Core, warmup: number): Statistics {
  const { state, clock, ops, events } = core;
  const names = Object.keys(COUNTERS) as Counter[];
  const zeros = (): Record<Counter, number> =>
    ({ ...Object.fromEntries(names.map((name) => [name, 0])) }) as Record<Counter, number>;
  const total = state.variables(zeros());
  const atWarmup = state.variables(zeros());
  const run = state.variables({ retired: 0, warmAt: 0, did: 0 });
  const isWarm = (): boolean => run.retired >= warmup;
  const judge = createOutcomes(core, total);

  function retire(kind: Kind): void {
    total.instructions++;
    if (run.did & Did.Load) total.loads++;
    if (run.did & Did.Store) total.stores++;
    if (run.did & Did.Forward) total.forwardedLoads++;
    if (run.did & Did.Check) total.checkedLoads++;
    if (isControl(kind)) total.branches++;
    if (kind === Kind.Branch) total.conditionalBranches++;
    run.did = 0;
    if (++run.retired !== warmup) return;
    Object.assign(atWarmup, total);
    run.warmAt = clock.time.now;
  }

  events.check.listen(() => (run.did |= Did.Check));
  events.commit.listen((op) => {
    const header = ops.header[op];
    const kind = kindOf(header);
    total.microOps++;
    judge(op);
    if (readsMemory(kind)) run.did |= ops.has(op, Status.Forwarded) ? Did.Load | Did.Forward : Did.Load;
    if (writesMemory(kind)) run.did |= Did.Store;
    if ((header & Flag.Last) !== 0) retire(kind);
  });
  events.discard.listen((op) => {
    if ((ops.header[op] & Flag.Last) !== 0) total.squashed++;
  });
  events.violation.listen((_load, _against, cause) => {
    total.violations++;
    if (cause === ViolationCause.StoreLoad) total.storeLoadViolations++;
    else if (cause === ViolationCause.LoadLoad) total.loadLoadViolations++;
    else total.snoopViolations++;
  });
  events.replay.listen((_op, _culprit, reason) => {
    total.replays++;
    if (reason === Reason.StoreDataLate) total.storeDataReplays++;
    else if (reason === Reason.PartialOverlap) total.partialOverlapReplays++;
    else if (reason === Reason.PredictedDependence) total.dependenceReplays++;
    else if (reason === Reason.Violation) total.violationReplays++;
    else total.cacheMissReplays++;
  });
  events.misprediction.listen((op) => {
    total.branchMispredictions++;
    if (ops.kind(op) === Kind.Branch) total.conditionalMispredictions++;
  });
  events.cacheMiss.listen((_op, _other, level) => {
    if (level === CacheLevel.L1D) total.l1dMisses++;
    else if (level === CacheLevel.L2) total.l2Misses++;
    else if (level === CacheLevel.Llc) total.llcMisses++;
    else total.l1iMisses++;
  });
  events.falseDependence.listen(() => total.falseDependences++);
  events.snoop.listen(() => total.snoops++);
  events.outsideWrite.listen(() => total.outsideWrites++);

  return {
    run,
    total,
    isWarm,
    counts() {
      const counts = zeros();
      if (isWarm()) for (const name of names) counts[name] = total[name] - atWarmup[name];
      const cycles = isWarm() ? clock.time.now - run.warmAt : 0;
      return { ...counts, cycles, ipc: cycles === 0 ? 0 : counts.instructions / cycles };
    },
  };
}

import type { SettingValue } from '../pipeline/setting';

/** A whole machine under one id. What is asked for after it overrides it. */
export interface Preset {
  readonly id: string;
  readonly slot: 'preset';
  readonly summary: string;
  readonly paper?: string;
  readonly use: readonly string[];
  readonly set: Readonly<Record<string, SettingValue>>;
}

/** docs/validation.md tells where each value comes from, and how close the cycles are. */
const gem5O3: Preset = {
  id: 'gem5-o3',
  slot: 'preset',
  summary:
    "gem5's default O3 core (version 24.0), with 32 KB L1 caches, a 1 MB L2 and 60 ns memory at 2 GHz.",
  use: ['store-sets', 'squash-recovery', 'replay-position', 'recover-drain', 'tournament'],
  set: {
    width: 8,
    rob: 192,
    iq: 64,
    iqRelease: 'started',
    lq: 32,
    sq: 32,
    storeBuffer: 0,
    renameRegisters: 224,
    memoryModel: 'weak',

    // Fetch to dispatch is four cycles, and an operation can issue in the cycle of its dispatch.
    frontEndDepth: 3,
    fetchQueue: 32,
    fetchEndsAtLine: true,
    redirectPenalty: 1,
    // A violation takes the way of a misprediction, through writeback and commit.
    violationPenalty: 2,
    issueToExecute: 1,
    verifyLatency: 1,
    speculativeWakeup: false,
    splitStores: false,
    // Commit tells the queues, they tell rename, and rename is two stages before issue, not one.
    releaseDelay: 3,
    'recover-drain.width': 8,
    'recover-drain.headStart': 2,
    'recover-drain.restart': 4,

    'ports.alu': 6,
    'ports.branch': 6,
    'ports.mul': 2,
    'ports.div': 2,
    'ports.fp': 6,
    'ports.fmul': 2,
    'ports.fdiv': 2,
    'ports.load': 4,
    'ports.store': 4,
    'ports.memory': 4,
    sharedDividers: true,
    'latency.mul': 3,
    'latency.div': 20,
    'latency.fadd': 2,
    'latency.fmove': 3,
    'latency.fmul': 4,
    'latency.fmadd': 5,
    'latency.fdiv': 12,
    'latency.fsqrt': 24,

    'tournament.localHistories': 2048,
    'tournament.localBits': 11,
    'tournament.localCounterBits': 2,
    'tournament.globalEntries': 8192,
    'tournament.choiceEntries': 8192,
    'tournament.recordsJumps': true,
    'tournament.startsStrong': true,
    'btb.entries': 4096,
    'btb.ways': 1,
    'btb.missPenalty': 2,
    'btb.missFallsThrough': true,
    'btb.misreadsCompressed': true,
    returnStack: 16,
    'indirect.entries': 512,
    'indirect.ways': 2,
    'indirect.history': 'outcomes',

    pcShift: 1,
    'store-sets.ssit': 1024,
    'store-sets.lfst': 1024,
    'store-sets.ignoredBits': 1,
    'store-sets.clearEvery': 0,
    'store-sets.clearAfterStores': 250_000,
    'store-sets.rewinds': false,
    'store-queue.sources': 'one',
    'lq-search.knowsSources': false,

    caches: 'modelled',
    'l1i.size': 32 * 1024,
    'l1i.ways': 8,
    'l1i.mshrs': 4,
    'l1d.size': 32 * 1024,
    'l1d.ways': 8,
    'l1d.mshrs': 16,
    'l1d.latency': 3,
    'l1d.writeLatency': 4,
    forwardingLatency: 2,
    'l2.size': 1024 * 1024,
    'l2.ways': 16,
    'l2.mshrs': 32,
    'l2.latency': 15,
    'llc.size': 0,
    'memory.latency': 139,
    'memory.interval': 2,
  },
};

export const PRESETS: readonly Preset[] = [gem5O3];

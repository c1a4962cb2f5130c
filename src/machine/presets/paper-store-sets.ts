import { storeSets } from '../../mechanisms/dependence/store-sets';
import type { Preset } from './preset';

/** docs/mechanisms/store-sets.md tells where it departs from the paper's. */
export const paperStoreSets: Preset = {
  id: 'paper-store-sets',
  slot: 'preset',
  summary:
    'The machine of the store sets paper: 8 wide, a 128-entry issue queue, 128 KB L1 caches and an 8 MB L2.',
  paper: storeSets.paper,
  use: ['store-sets', 'squash-recovery', 'replay-position', 'recover-perfect', 'tournament'],
  set: {
    // From the paper.
    width: 8,
    iq: 128,
    iqRelease: 'started',
    splitStores: false,
    memoryModel: 'weak',
    violationPenalty: 0,
    'ports.load': 4,
    'ports.store': 4,
    'ports.memory': 4,
    caches: 'modelled',
    'l1i.size': 128 * 1024,
    'l1i.ways': 2,
    'l1d.size': 128 * 1024,
    'l1d.ways': 2,
    'l2.size': 8 * 1024 * 1024,
    'l2.ways': 1,
    'llc.size': 0,
    'store-sets.ssit': 4096,
    'store-sets.lfst': 128,
    'store-sets.clearEvery': 1_000_000,

    // It names no limit on the window but the issue queue, so the others are twice as large.
    rob: 256,
    lq: 256,
    sq: 256,
    renameRegisters: 256,

    // It gives no depths, latencies, units or predictor sizes. These are ours, for a short pipeline of its time.
    frontEndDepth: 4,
    issueToExecute: 2,
    'ports.fp': 4,
    'ports.fdiv': 2,
    'ports.div': 2,
    'latency.fadd': 4,
    'l1d.latency': 3,
    'l2.latency': 12,
    'memory.latency': 80,
    'tournament.localHistories': 4096,
    'tournament.localBits': 12,
    'tournament.globalEntries': 16_384,
    'tournament.choiceEntries': 16_384,
  },
};

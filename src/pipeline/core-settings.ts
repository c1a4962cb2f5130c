import { type IntegerSetting, type Values, choice, cycles, integer, powerOfTwo, toggle } from './setting';

const KB = 1024;
const MB = 1024 * KB;

const perCycle = (value: number, description: string): IntegerSetting => integer(value, 1, 64, description);
const asWide = (description: string): IntegerSetting => ({ ...perCycle(0, description), follows: 'width' });
const entries = (value: number, description: string): IntegerSetting =>
  integer(value, 1, 16_384, description);
const latency = (value: number, description: string): IntegerSetting =>
  integer(value, 1, 10_000, description);
const like = (follows: string, description: string): IntegerSetting => ({
  ...latency(0, description),
  follows,
});
const delay = (value: number, description: string): IntegerSetting => integer(value, 0, 1000, description);
const bytes = (value: number, least: number, description: string): IntegerSetting =>
  integer(value, least, 256 * MB, description);
const ways = (value: number): IntegerSetting => integer(value, 1, 1024, 'Associativity');
const mshrs = (value: number): IntegerSetting =>
  integer(value, 1, 1024, 'Lines that can be on their way at once');

/** The defaults are a current big core. */
export const CORE_SETTINGS = {
  width: perCycle(6, 'Micro-ops a cycle, at every stage that has no width of its own'),
  fetchWidth: asWide('Micro-ops fetched a cycle; a taken branch ends the group'),
  dispatchWidth: asWide('Micro-ops renamed and dispatched a cycle'),
  issueWidth: asWide("Operations selected a cycle; a store's data half needs only its port"),
  commitWidth: asWide('Micro-ops committed a cycle'),

  rob: entries(352, 'Reorder buffer entries'),
  iq: integer(160, 2, 32_768, 'Issue queue entries'),
  iqRelease: choice(
    ['verified', 'started'],
    'When an operation that is no access frees its entry: once its result is verified, or its start is',
  ),
  lq: entries(128, 'Load queue entries'),
  sq: entries(72, 'Store queue entries'),
  storeBuffer: integer(16, 0, 16_384, 'Committed stores that can wait for the cache outside the store queue'),
  renameRegisters: integer(384, 4, 65_536, 'Physical registers beyond those that hold committed values'),

  releaseDelay: delay(
    0,
    'Cycles until dispatch knows that an entry of the ROB or the load or store queue is free',
  ),

  fetchQueue: integer(0, 0, 4096, 'Micro-ops that the front end holds besides those in its stages'),
  fetchEndsAtLine: toggle(false, 'A fetch group comes from one cache line'),
  redirectPenalty: delay(0, 'Cycles lost when a squash sends fetch to another line than the one it holds'),
  violationPenalty: delay(0, 'Further cycles from a violation until fetch starts again'),
  frontEndDepth: integer(8, 1, 100, 'Cycles from fetch to dispatch'),
  issueToExecute: integer(3, 1, 100, 'Cycles from select to execute'),
  verifyLatency: delay(1, 'Cycles from a result until the scheduler knows that it was real'),
  speculativeWakeup: toggle(
    true,
    'A load wakes its consumers even if it has found, by then, that it has no result',
  ),
  splitStores: toggle(true, "Issue a store's address and data as two operations"),

  'ports.alu': asWide('Integer ALUs'),
  'ports.mul': perCycle(2, 'Integer multipliers, pipelined'),
  'ports.div': perCycle(1, 'Integer dividers, not pipelined'),
  'ports.fp': perCycle(3, 'Floating-point adders and multipliers, pipelined'),
  'ports.fmul': {
    ...perCycle(0, 'Those of the floating-point units that can multiply'),
    follows: 'ports.fp',
  },
  'ports.fdiv': perCycle(1, 'Floating-point dividers, not pipelined'),
  'ports.branch': perCycle(2, 'Branch units'),
  'ports.load': perCycle(3, 'Loads issued a cycle'),
  'ports.store': perCycle(2, 'Store addresses issued a cycle, and as many data halves and cache writes'),
  'ports.memory': perCycle(64, 'Loads and store addresses together issued a cycle'),
  sharedDividers: toggle(false, 'A divider is also a multiplier, which it keeps busy'),
  'latency.alu': latency(1, 'Cycles of an integer operation'),
  'latency.mul': latency(3, 'Cycles of an integer multiply'),
  'latency.div': latency(20, 'Cycles of an integer divide'),
  'latency.fadd': latency(3, 'Cycles of a floating-point add'),
  'latency.fmul': latency(4, 'Cycles of a floating-point multiply'),
  'latency.fdiv': latency(15, 'Cycles of a floating-point divide'),
  'latency.fmove': like('latency.fadd', 'Cycles of a floating-point move or sign injection'),
  'latency.fmadd': like('latency.fmul', 'Cycles of a fused multiply-add'),
  'latency.fsqrt': like('latency.fdiv', 'Cycles of a square root'),
  'latency.serial': like('latency.alu', 'Cycles of an operation that runs alone, such as a system call'),

  pcShift: integer(2, 0, 4, "Low PC bits that predictors ignore; an input's format sets its own"),
  'btb.entries': powerOfTwo(8192, 'Branch target buffer entries'),
  'btb.ways': powerOfTwo(4, 'Associativity', 1, 64),
  'btb.missPenalty': delay(3, 'Fetch cycles lost while decode finds the target of a taken direct branch'),
  'btb.missFallsThrough': toggle(
    false,
    'A branch or an indirect jump without a known target is predicted not taken',
  ),
  'btb.misreadsCompressed': toggle(
    false,
    'A 2-byte branch that was wrongly predicted taken is learnt as taken to the next PC, as in gem5 24.0',
  ),
  returnStack: powerOfTwo(64, 'Return address stack entries'),
  'indirect.entries': powerOfTwo(4096, 'Entries of the table of indirect targets'),
  'indirect.ways': powerOfTwo(1, 'Associativity', 1, 64),
  'indirect.history': choice(
    ['path', 'outcomes'],
    'Its index: the last taken transfers, with the BTB as a fallback; or the last outcomes and three indirect targets',
  ),

  caches: choice(['modelled', 'ideal'], 'With ideal caches every access hits but those marked "miss"'),
  lineSize: powerOfTwo(64, 'Bytes in a cache line', 16, 4096),
  'l1i.size': bytes(32 * KB, 16, 'Bytes in the instruction cache'),
  'l1i.ways': ways(8),
  'l1i.mshrs': mshrs(8),
  'l1d.size': bytes(48 * KB, 16, 'Bytes in the data cache'),
  'l1d.ways': ways(12),
  'l1d.mshrs': mshrs(16),
  'l1d.latency': latency(5, 'Cycles from load to use on a hit'),
  'l1d.writeLatency': delay(0, 'Cycles that a committed store keeps its entry once it has its line'),
  forwardingLatency: like(
    'l1d.latency',
    'Cycles from load to use when stores give every byte; at most l1d.latency',
  ),
  'l2.size': bytes(1 * MB, 0, 'Bytes in the L2; 0 for none'),
  'l2.ways': ways(16),
  'l2.mshrs': mshrs(32),
  'l2.latency': latency(10, 'Cycles that reaching the L2 adds'),
  'llc.size': bytes(4 * MB, 0, 'Bytes in the last-level cache; 0 for none'),
  'llc.ways': ways(16),
  'llc.mshrs': mshrs(64),
  'llc.latency': latency(25, 'Cycles that reaching the last-level cache adds'),
  'memory.latency': latency(160, 'Cycles that reaching memory adds'),
  'memory.interval': delay(4, 'Cycles between two lines from memory, with modelled caches'),

  memoryModel: choice(['tso', 'weak'], 'Whether loads to different addresses must appear in program order'),
  snoopEvery: cycles(
    0,
    "Cycles between injected writes by another core to an in-flight load's line; 0 for none",
  ),
  seed: integer(1, 0, 2 ** 31 - 1, 'Seeds the injected snoops'),
  checker: toggle(true, 'Hold every committing load against program order'),
} as const;

export type CoreSettings = Values<typeof CORE_SETTINGS>;

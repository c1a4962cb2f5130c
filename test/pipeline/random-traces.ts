import fc from 'fast-check';
import { SLOTS } from '../../src/machine/catalogue';

const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const line = (parts, print) => fc.tuple(...parts).map((values) => print(...values));
const sometimes = (arbitrary, rarity = 6) => weighted([rarity, fc.constant('')], [1, arbitrary]);

const register = fc.integer({ min: 1, max: 6 }).map((number) => `r${number}`);
const via = weighted([1, fc.constant('')], [3, register.map((name) => ` via ${name}`)]);
const latency = sometimes(fc.integer({ min: 1, max: 30 }).map((cycles) => ` latency ${cycles}`));
const miss = sometimes(fc.constant(' miss'), 10);
const value = sometimes(fc.constantFrom(' = 0', ' = 1'), 2);

/** A few dozen bytes, around a line's end, the 4 GB boundary and the top of the kernel's half. */
const access = line(
  [
    weighted(
      [8, fc.constant('0x8030')],
      [1, fc.constant('0xfffffff0')],
      [1, fc.constant('0xffffffc000008030')],
    ),
    weighted([2, fc.constantFrom(0, 8, 16)], [1, fc.nat(24)]),
    fc.constantFrom('', '', ' + 4*(i % 3)', ' + 64*i'),
    fc.constantFrom(1, 2, 4, 8, 8, 8, 16, 64),
  ],
  (base, offset, step, size) => `[${base} + ${offset}${step}]:${size}`,
);

const load = line([register, access, via, miss, latency], (to, ...rest) => `load ${to} <- ${rest.join('')}`);
const store = line(
  [
    access,
    via,
    weighted([1, fc.constant('')], [3, register.map((name) => ` <- ${name}`)]),
    value,
    miss,
    latency,
  ],
  (...parts) => `store ${parts.join('')}`,
);
const compute = line(
  [fc.constantFrom('alu', 'alu', 'mul', 'div', 'fadd', 'fdiv'), register, register, register, latency],
  (kind, to, one, other, stated) => `${kind} ${to} <- ${one}, ${other}${stated}`,
);
const plain = weighted([4, load], [4, store], [4, compute]);

const statement = weighted(
  [24, plain],
  [2, line([plain, plain], (first, second) => `${first}\n+ ${second}`)],
  [
    3,
    line(
      [register, fc.integer({ min: 1, max: 4 })],
      (on, period) => `branch ${on} -> 0x1000 taken if i % ${period} == 0`,
    ),
  ],
  [
    1,
    line(
      [register, plain, plain],
      (on, ...wrong) => `branch ${on} not taken mispredict\nwrong {\n${wrong.join('\n')}\n}`,
    ),
  ],
  [
    1,
    fc.constantFrom(
      'call -> 0x1004',
      'return -> 0x1008',
      'jump r1 -> 0x1000 + 4*(i % 2)',
      'nop',
      'alu r1 serial',
    ),
  ],
  [1, fc.constant('fence')],
  [
    1,
    line(
      [register, access, via, register, miss],
      (to, at, by, from, slow) => `atomic ${to} <- ${at}${by} <- ${from}${slow}`,
    ),
  ],
  [
    2,
    line(
      [fc.nat(15), fc.nat(30), value],
      (at, delay, stated) => `nop\nsnoop [0x8030 + ${at}]:${Math.min(8, 16 - at)}${stated} after ${delay}`,
    ),
  ],
);

/** Loops of heavily aliasing accesses, with everything else that the language has. */
export const randomTrace = line(
  [fc.integer({ min: 1, max: 12 }), fc.array(statement, { minLength: 1, maxLength: 30, size: 'max' })],
  (turns, body) => `repeat ${turns} as i {\n${body.join('\n')}\n}\n`,
);

/** Mostly tiny machines, in which every structure fills. */
export const randomSettings = fc
  .record(
    {
      width: fc.integer({ min: 1, max: 8 }),
      rob: fc.constantFrom(1, 4, 16, 33),
      iq: fc.constantFrom(2, 5, 20),
      lq: fc.constantFrom(1, 3, 16),
      sq: fc.constantFrom(1, 3, 16),
      storeBuffer: fc.constantFrom(0, 1, 4),
      renameRegisters: fc.constantFrom(4, 12),
      frontEndDepth: fc.constantFrom(1, 3),
      issueToExecute: fc.constantFrom(1, 2, 7),
      verifyLatency: fc.constantFrom(0, 3),
      splitStores: fc.boolean(),
      'l1d.latency': fc.constantFrom(1, 2),
      'l1d.mshrs': fc.constantFrom(1, 2),
      'memory.latency': fc.constantFrom(1, 20, 1500),
      caches: fc.constant('modelled'),
      lineSize: fc.constant(16),
      memoryModel: fc.constant('weak'),
      snoopEvery: fc.constantFrom(7, 17, 50),
      releaseDelay: fc.constant(3),
      iqRelease: fc.constant('started'),
      speculativeWakeup: fc.constant(false),
      forwardingLatency: fc.constant(1),
      'l1d.writeLatency': fc.constant(4),
      fetchEndsAtLine: fc.constant(true),
      violationPenalty: fc.constant(2),
      redirectPenalty: fc.constant(1),
      'btb.missFallsThrough': fc.constant(true),
      'indirect.history': fc.constant('outcomes'),
      'store-sets.rewinds': fc.constant(false),
      'recover-drain.restart': fc.constant(4),
      'store-queue.sources': fc.constantFrom('one', 'any'),
    },
    { requiredKeys: [] },
  )
  // Snoops that take lines away hundreds of times faster than memory brings them make a run all but endless.
  .filter((set) => !(set.snoopEvery && set['memory.latency'] === 1500));

/** Small tables keep each of the thousands of machines quick to build, and make entries collide. */
export const SMALL_TABLES = {
  'l2.size': 4096,
  'llc.size': 0,
  'l1d.size': 768,
  'btb.entries': 16,
  'indirect.entries': 16,
  'tage.entries': 16,
  'store-sets.ssit': 16,
  'store-sets.lfst': 4,
  'store-sets.clearEvery': 300,
  'store-sets-no-merge.ssit': 16,
  'store-sets-no-merge.lfst': 4,
  'store-sets-no-merge.clearEvery': 300,
  'store-barrier.entries': 16,
  'store-barrier.clearEvery': 300,
};

/** Every way to fill the slots, as lists of ids. */
export const COMBINATIONS = Object.values(SLOTS).reduce(
  (lists, slot) => (slot.length === 1 ? lists : lists.flatMap((list) => slot.map(({ id }) => [...list, id]))),
  [[]],
);

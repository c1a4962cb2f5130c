import type { State } from '../../state/state';
import { Flag, latencyOf } from '../../trace/record';
import type { Clock } from '../clock';
import type { CoreSettings } from '../core-settings';
import { CacheLevel, type Events } from '../events';
import { NO_OP, type Op, type Operations } from '../operations';
import { carry } from './byte-memory';
import { Cache, NO_WAY } from './cache';

/**
 * The timing of the caches and of memory; the bytes themselves are in a `ByteMemory`. A request learns at once
 * when its line will be there: each level adds its latency, after any wait for one of its miss registers.
 */
export interface Hierarchy {
  /** The first cycle in which the L1 has the instruction's line. */
  fetch(pcLow: number, pcHigh: number): number;
  /** The first cycle in which the L1 has all of the operation's bytes. */
  access(op: Op): number;
  /** Whether the last `access` had to wait for one of the L1's miss registers. */
  hadToQueue(): boolean;
  prefetch(low: number, high: number): boolean;
  /** Another core takes the line from the private caches. */
  invalidate(low: number, high: number): void;
}

const CACHE_NAMES = ['l1i', 'l1d', 'l2', 'llc'] as const;

export function createHierarchy(
  state: State,
  settings: CoreSettings,
  { time }: Clock,
  ops: Operations,
  events: Events,
): Hierarchy {
  const isIdeal = settings.caches === 'ideal';
  const lineShift = Math.log2(settings.lineSize);
  const caches = CACHE_NAMES.map((name) => {
    const size = settings[`${name}.size`];
    if (size === 0) return undefined;
    const ways = isIdeal ? 1 : settings[`${name}.ways`];
    const shape = { size: isIdeal ? settings.lineSize : size, ways, mshrs: settings[`${name}.mshrs`] };
    return new Cache(state, name, shape, settings.lineSize);
  });
  const [l1i, l1d] = caches as Cache[];
  const latencies = [0, 0, settings['l2.latency'], settings['llc.latency']].map((latency, level) =>
    caches[level] ? latency : 0,
  );
  const memoryLatency = settings['memory.latency'];
  const fullMiss = latencies[CacheLevel.L2] + latencies[CacheLevel.Llc] + memoryLatency;
  const bus = state.variables({ freeAt: 0, hadToQueue: false });

  /** When the line is back from beyond `level`, for a request that leaves it in cycle `sent`. */
  function askBeyond(level: CacheLevel, line: number, high: number, sent: number, op: Op): number {
    for (let next = Math.max(level + 1, CacheLevel.L2); next < caches.length; next++) {
      const cache = caches[next];
      if (cache) return request(cache, next, line, high, sent + latencies[next], op);
    }
    const start = Math.max(sent, bus.freeAt);
    // The bus is booked from the present, so that a request queued far ahead does not hold up earlier ones.
    bus.freeAt = Math.max(bus.freeAt, time.now + fullMiss - memoryLatency) + settings['memory.interval'];
    return start + memoryLatency;
  }

  function miss(cache: Cache, level: CacheLevel, line: number, high: number, at: number, op: Op): number {
    const mshr = cache.nextMshr();
    const sent = Math.max(at, cache.freeAt(mshr));
    if (level === CacheLevel.L1D && sent > at) bus.hadToQueue = true;
    if (op !== NO_OP || level === CacheLevel.L1I) events.cacheMiss.emit(op, NO_OP, level);
    const readyAt = askBeyond(level, line, high, sent, op);
    cache.reserve(mshr, readyAt);
    cache.install(line, high, readyAt);
    return readyAt;
  }

  function request(cache: Cache, level: CacheLevel, line: number, high: number, at: number, op: Op): number {
    const row = cache.find(line, high);
    return row === NO_WAY ? miss(cache, level, line, high, at, op) : Math.max(at, cache.readyAt[row]);
  }

  /** The input says that this access goes to memory, or how long it takes. */
  function statedMiss(op: Op): number {
    const stated = latencyOf(ops.detail[op]);
    const mshr = l1d.nextMshr();
    const sent = Math.max(time.now, l1d.freeAt(mshr));
    const readyAt = sent + (stated === 0 ? fullMiss : Math.max(1, stated - settings['l1d.latency']));
    bus.hadToQueue = sent > time.now;
    l1d.reserve(mshr, readyAt);
    events.cacheMiss.emit(op, NO_OP, CacheLevel.L1D);
    return readyAt;
  }

  return {
    fetch: (pcLow, pcHigh) =>
      isIdeal ? time.now : request(l1i, CacheLevel.L1I, pcLow >>> lineShift, pcHigh, time.now, NO_OP),
    access(op) {
      bus.hadToQueue = false;
      if ((ops.header[op] & Flag.Miss) !== 0) return statedMiss(op);
      const size = ops.size(op);
      let readyAt = time.now;
      if (isIdeal || size === 0) return readyAt;
      const low = ops.addressLow[op];
      const lines = ((low & (settings.lineSize - 1)) + size - 1) >> lineShift;
      for (let further = 0; further <= lines; further++) {
        const at = (low + (further << lineShift)) | 0;
        const high = carry(low, ops.addressHigh[op], at);
        readyAt = Math.max(readyAt, request(l1d, CacheLevel.L1D, at >>> lineShift, high, time.now, op));
      }
      return readyAt;
    },
    hadToQueue: () => bus.hadToQueue,
    prefetch(low, high) {
      if (isIdeal || l1d.find(low >>> lineShift, high) !== NO_WAY) return false;
      if (l1d.freeAt(l1d.nextMshr()) > time.now) return false;
      miss(l1d, CacheLevel.L1D, low >>> lineShift, high, time.now, NO_OP);
      return true;
    },
    invalidate(low, high) {
      l1d.invalidate(low >>> lineShift, high);
      caches[CacheLevel.L2]?.invalidate(low >>> lineShift, high);
    },
  };
}

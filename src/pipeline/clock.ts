import { word } from '../state/field';
import type { State } from '../state/state';

/** How far ahead an alarm or a timing wheel reaches. */
export const enum Horizon {
  Cycles = 1024,
  Mask = Cycles - 1,
}

/**
 * Time, with idle cycles skipped. Whatever makes progress says `busy`, and whatever waits for a cycle sets an
 * alarm. A cycle that follows neither would change nothing, so simulating it or not gives the same state.
 */
export interface Clock {
  /** `now` is the cycle being simulated or, between cycles, the last one. The first is 1. */
  readonly time: { readonly now: number };
  busy(): void;
  /** An alarm beyond the horizon rings early, so its owner sets it again whenever it finds itself still waiting. */
  alarm(cycle: number): void;
  /** Whether the cycle has come. If not, it sets an alarm. */
  readonly hasReached: (cycle: number) => boolean;
  /** Calls `action` at the start of every cycle that is a multiple of `period`; never, if that is 0. */
  every(period: number, action: () => void): void;
  /** Moves to the next cycle in which something can happen, or to `limit`. */
  advance(limit: number): void;
}

export function createClock(state: State): Clock {
  const time = state.variables({ now: 0, isBusy: true, nextTimer: 1 });
  const { rings } = state.arrays('alarms', Horizon.Cycles, { rings: word() });
  const timers: { period: number; action: () => void }[] = [];

  function fireTimers(now: number): void {
    let next = Infinity;
    for (const { period, action } of timers) {
      if (now % period === 0) action();
      next = Math.min(next, now - (now % period) + period);
    }
    time.nextTimer = next;
  }

  return {
    time,
    busy() {
      time.isBusy = true;
    },
    alarm(cycle) {
      rings[cycle & Horizon.Mask] = 1;
    },
    hasReached(cycle) {
      if (cycle > time.now) rings[cycle & Horizon.Mask] = 1;
      return cycle <= time.now;
    },
    every(period, action) {
      if (period > 0) timers.push({ period, action });
    },
    advance(limit) {
      let now = time.now + 1;
      if (!time.isBusy) {
        const last = Math.min(limit, time.nextTimer, now + Horizon.Mask);
        while (now < last && rings[now & Horizon.Mask] === 0) now++;
      }
      time.now = now;
      time.isBusy = false;
      rings[now & Horizon.Mask] = 0;
      if (now >= time.nextTimer) fireTimers(now);
    },
  };
}

import { Flag, Word, isControl, kindOf } from '../../trace/record';
import { Activity } from '../agenda';
import { type Core, frontEndCapacity } from '../core';
import { type Op, Stage, Status } from '../operations';
import type { AddOn } from '../slots';
import type { BranchUnit } from './branch-unit';
import { type Feed, NO_RECORD } from './feed';

export const enum FetchDelay {
  InstructionCache,
  TargetMiss,
  Redirect,
}

export interface Fetch {
  /** Fetch is idle, because of `delay`, before the cycle `resumeAt`. `age` is the last that it gave. */
  readonly status: { readonly resumeAt: number; readonly delay: FetchDelay; readonly age: number };
  run(): void;
  /** Drops whatever fetch was waiting for, and goes on in that cycle. */
  restart(cycle: number): void;
}

/** Brings in a group of micro-ops a cycle, along the predicted path. */
export function createFetch(core: Core, feed: Feed, branches: BranchUnit, addOns: readonly AddOn[]): Fetch {
  const { state, settings, clock, ops, frontEnd, hierarchy, events, agenda } = core;
  const { fetchWidth, fetchEndsAtLine, lineSize } = settings;
  const { time } = clock;
  const { heading } = branches;
  const capacity = frontEndCapacity(settings);
  const gates = addOns.filter((addOn) => 'mayFetch' in addOn);
  const values = ops.values.word;
  const status = state.variables({
    resumeAt: 0,
    delay: FetchDelay.InstructionCache,
    age: 0,
    isRedirected: false,
  });
  // No line starts at an odd address.
  const line = state.variables({ low: 1, high: 0, readyAt: 0 });

  function delay(until: number, why: FetchDelay): void {
    status.resumeAt = until;
    status.delay = why;
    clock.alarm(until);
  }

  function hasLine(pcLow: number, pcHigh: number, startsGroup: boolean): boolean {
    if ((pcLow & -lineSize) !== line.low || pcHigh !== line.high) {
      if (fetchEndsAtLine && !startsGroup) return false;
      line.low = pcLow & -lineSize;
      line.high = pcHigh;
      line.readyAt = hierarchy.fetch(pcLow, pcHigh) + (status.isRedirected ? settings.redirectPenalty : 0);
    }
    status.isRedirected = false;
    if (line.readyAt > time.now) delay(line.readyAt, FetchDelay.InstructionCache);
    return line.readyAt <= time.now;
  }

  function decode(words: Int32Array, at: number): Op {
    const op = ops.allocate();
    const header = words[at + Word.Header];
    ops.header[op] = header;
    ops.detail[op] =
      (header & Flag.HasAddress) !== 0 ? words[at + Word.Detail] : words[at + Word.Detail] & ~0xff;
    ops.pcLow[op] = words[at + Word.PcLow];
    ops.pcHigh[op] = words[at + Word.PcHigh];
    ops.addressLow[op] = words[at + Word.AddressLow];
    ops.addressHigh[op] = words[at + Word.AddressHigh];
    ops.sources[op] = words[at + Word.Sources];
    ops.moreSources[op] = words[at + Word.Sources + 1];
    ops.destinations[op] = words[at + Word.Destinations];
    ops.moreDestinations[op] = words[at + Word.Destinations + 1];
    ops.line[op] = words[at + Word.Line];
    if ((header & Flag.HasValue) !== 0) {
      for (let word = 0; word < 4; word++) values[op * 4 + word] = words[at + Word.Value + word];
    }
    ops.age[op] = ++status.age;
    ops.stage[op] = Stage.Fetched;
    ops.fetchedAt[op] = time.now;
    return op;
  }

  /** Returns whether the group goes on. */
  function follow(op: Op): boolean {
    agenda.turnTo(Activity.Fetch, op);
    branches.predict(op);
    if (ops.has(op, Status.Mispredicted) || ops.onWrongPath(op)) feed.stray(op, heading);
    if (heading.bubble > 0) delay(time.now + 1 + heading.bubble, FetchDelay.TargetMiss);
    return !heading.taken;
  }

  return {
    status,
    run() {
      if (time.now < status.resumeAt) return clock.alarm(status.resumeAt);
      for (let gate = 0; gate < gates.length; gate++) if (!gates[gate].mayFetch?.()) return;
      const room = Math.min(fetchWidth, capacity - frontEnd.size(), ops.free.size());
      for (let fetched = 0; fetched < room; fetched++) {
        const at = feed.peek();
        if (at === NO_RECORD) return;
        const words = feed.words();
        if (!hasLine(words[at + Word.PcLow], words[at + Word.PcHigh], fetched === 0) || !feed.produce())
          return;
        const op = decode(words, at);
        feed.take(op);
        frontEnd.push(op);
        clock.busy();
        const goesOn = !isControl(kindOf(ops.header[op])) || follow(op);
        events.fetch.emit(op);
        if (!goesOn) return;
      }
    },
    restart(cycle) {
      status.isRedirected = true;
      delay(cycle, FetchDelay.Redirect);
    },
  };
}

import type { State } from '../../state/state';
import { type Call, type Handlers, longs } from './call';
import { fail } from './errno';
import { CLOCK_TICKS } from './loader';
import { Sys } from './numbers';

const NANOSECONDS = 1e9;
/** 2020-01-01, when every program starts. */
const START_SECONDS = 1_577_836_800;
const REAL_TIME_CLOCKS = [0, 5];
const ABSOLUTE = 1;
const USAGE_BYTES = 144;

/** An instruction takes a nanosecond, so that a program does the same on every simulated machine. */
export function clockCalls(state: State, call: Call, progress: { executed: number }): Handlers {
  const slept = state.variables({ nanoseconds: 0 });
  const elapsed = (): number => progress.executed + slept.nanoseconds;
  const originOf = (clock: number): number => (REAL_TIME_CLOCKS.includes(clock) ? START_SECONDS : 0);
  const ticks = (nanoseconds: number): number => Math.floor((nanoseconds * CLOCK_TICKS) / NANOSECONDS);

  /** Seconds, and the rest in `unit` nanoseconds. */
  const split = (nanoseconds: number, origin: number, unit: number): number[] => [
    origin + Math.floor(nanoseconds / NANOSECONDS),
    Math.floor((nanoseconds % NANOSECONDS) / unit),
  ];

  /** With `origin`, the request is a time on the clock that started there. */
  function sleep(address: number, origin?: number): number {
    const [seconds, nanoseconds] = call.readLongs(address, 2);
    if (seconds < 0 || nanoseconds < 0 || nanoseconds >= NANOSECONDS) fail('EINVAL');
    const wanted = (seconds - (origin ?? 0)) * NANOSECONDS + nanoseconds;
    slept.nanoseconds += origin === undefined ? wanted : Math.max(0, wanted - elapsed());
    return 0;
  }

  const getTime = (): number =>
    call.write(call.unsigned(1), longs(split(elapsed(), originOf(call.int(0)), 1)));

  return {
    [Sys.ClockGettime]: getTime,
    [Sys.ClockGettime64]: getTime,
    [Sys.ClockGetres]: () => call.offer(call.unsigned(1), longs([0, 1])),
    [Sys.Gettimeofday]: () => call.offer(call.unsigned(0), longs(split(elapsed(), START_SECONDS, 1000))),
    [Sys.NewlibTime]() {
      const [seconds] = split(elapsed(), START_SECONDS, 1);
      return call.offer(call.unsigned(0), longs([seconds])) + seconds;
    },
    [Sys.Times]: () =>
      call.offer(call.unsigned(0), longs([ticks(progress.executed), 0, 0, 0])) + ticks(elapsed()),
    [Sys.Getrusage]: () =>
      call.write(call.unsigned(1), longs(split(progress.executed, 0, 1000), USAGE_BYTES)),
    [Sys.Nanosleep]: () => sleep(call.unsigned(0)),
    [Sys.ClockNanosleep]: () =>
      sleep(call.unsigned(2), call.int(1) & ABSOLUTE ? originOf(call.int(0)) : undefined),
  };
}

/** The requests behind the timeline. */
import type { Debugger } from '../debugger/debugger';
import { type LiveTimeline, liveTimeline } from '../debugger/timeline/live';
import { InputError } from '../trace/input-error';
import type { CustomRequests, OnThread } from './protocol';
import type { Sources } from './sources';

type TimelineHandlers = {
  [Name in Extract<keyof CustomRequests, `misspec/timeline${string}`>]: (
    args: CustomRequests[Name][0] & OnThread,
  ) => CustomRequests[Name][1];
};

const MOST_ROWS = 16_384;

const refusal = (name: string, expected: string, value: unknown): InputError =>
  new InputError(`"${name}" must be ${expected}, but is ${JSON.stringify(value) ?? 'missing'}`);

function wholeNumber(name: string, value: unknown, most = Infinity): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0 && value <= most) return value;
  const range = most === Infinity ? 'from 0 on' : `from 0 to ${most}`;
  throw refusal(name, `a whole number ${range}`, value);
}

/** `stopped` throws unless the machine is stopped. After a restart it gives another debugger, with a timeline of its own. */
export function timelineRequests(
  stopped: (thread: OnThread) => Debugger,
  sources: Sources,
): TimelineHandlers {
  const timelines = new WeakMap<Debugger, LiveTimeline>();

  function timeline(thread: OnThread): LiveTimeline {
    const target = stopped(thread);
    const live = timelines.get(target) ?? liveTimeline(target.inspector, target.history);
    timelines.set(target, live);
    return live;
  }

  return {
    'misspec/timelineOverview': (thread) => timeline(thread).overview(),
    'misspec/timelineRows': ({ first, count, ...thread }) => ({
      rows: timeline(thread).rows(wholeNumber('first', first), wholeNumber('count', count, MOST_ROWS)),
    }),
    'misspec/timelineRowAt': (args) => {
      if ('instruction' in args)
        return { row: timeline(args).rowOf(wholeNumber('instruction', args.instruction)) };
      const { cycle } = args;
      // A pointer can be between two cycles, or before the first.
      if (!Number.isFinite(cycle)) throw refusal('cycle', 'a number', cycle);
      return { row: timeline(args).rowAt(Math.floor(cycle)) };
    },
    'misspec/timelineLine': ({ row, ...thread }) => {
      const site = timeline(thread).siteOf(wholeNumber('row', row));
      return { location: site && sources.toClient(site) };
    },
  };
}

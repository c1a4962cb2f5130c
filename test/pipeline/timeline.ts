/**
 * The expected cycles in these tests follow from the timing table of docs/machine.md. On the default machine the first
 * group is fetched in cycle 1, dispatched in 9 and selected from 10. An operation of latency L that is selected at t
 * executes at t + 3, wakes its consumers for t + L, and is verified and may commit at t + L + 4.
 */
import { observe } from '../simulation';

const STAGES = ['fetch', 'dispatch', 'issue', 'complete', 'commit', 'write', 'discard'];
const MISSPECULATIONS = ['violation', 'replay', 'falseDependence', 'misprediction', 'snoop'];

/** Runs a trace whose first line that is not blank is line 1. `options.events` names a mechanism's own events. */
export function timeline(text, { events: own = [], ...options } = {}) {
  const { events, result, simulation } = observe(
    text.trim(),
    [...STAGES, ...MISSPECULATIONS, ...own],
    options,
  );
  const all = (name) => events.filter((event) => event.name === name);
  /** The cycles of an event, for one line or for all. Both halves of a store count as its line. */
  const at = (name, line?) =>
    all(name)
      .filter((event) => line === undefined || event.line === line)
      .map(({ cycle }) => cycle);
  return { ...result, all, at, simulation };
}

/** The cycles of `count` events that come `perCycle` at a time. */
export const paced = (first, count, perCycle) =>
  Array.from({ length: count }, (_, index) => first + Math.floor(index / perCycle));

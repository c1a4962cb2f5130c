/** The misspeculations that two machines are compared by. */
import type { Core } from '../../pipeline/core';
import type { Op } from '../../pipeline/operations';
import { PositionNotes } from '../../pipeline/position-notes';
import { Reason } from '../../pipeline/reasons';
import type { Filter } from '../stop';

/** Each is a bit. */
export const SLIPS = {
  violation: 1,
  'false-dependence': 2,
  replay: 4,
  'branch-misprediction': 8,
} as const satisfies Partial<Record<Filter, number>>;

export type Slip = keyof typeof SLIPS;

export const SLIP_EVENTS = Object.keys(SLIPS) as Slip[];

const OF_DEPENDENCE = SLIPS.violation | SLIPS['false-dependence'];

/** The slips that answer the same question wrongly. A load that goes too early, or too late, is wrong either way. */
export const kindredOf = (slip: Slip): number => (SLIPS[slip] & OF_DEPENDENCE ? OF_DEPENDENCE : SLIPS[slip]);

/** A replay is the slip of the access that failed, and not of what followed it. One that repairs a violation is none. */
export const isOwnSlip = (slip: Slip, op: Op, other: Op, detail: number): boolean =>
  slip !== 'replay' || (op === other && detail !== Reason.Violation);

/** Returns the way to stop listening. */
export function listenForSlips({ events, ops }: Core, listener: (slip: Slip, op: Op) => void): () => void {
  const signals = [events.violation, events.falseDependence, events.replay, events.misprediction];
  const stops = SLIP_EVENTS.map((slip, index) =>
    signals[index].listen((op, other, detail) => {
      if (isOwnSlip(slip, op, other, detail)) listener(slip, ops.storeOf(op));
    }),
  );
  return () => stops.forEach((stop) => stop());
}

/** Gives each operation's slips, those of its earlier fetches included. They are state, so declare them in time. */
export function noteSlips(core: Core): (op: Op) => number {
  const notes = new PositionNotes(core, 'slips');
  listenForSlips(core, (slip, op) => notes.set(op, notes.get(op) | SLIPS[slip]));
  return (op) => notes.get(op);
}

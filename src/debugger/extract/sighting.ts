/** Says of an event what makes it that event, in the same words for the debugged machine and for a trial. */
import type { CheckFailure } from '../../pipeline/check-failure';
import { NO_OP, type Op, Status } from '../../pipeline/operations';
import type { Pipeline } from '../../pipeline/pipeline';
import { REASON_NAMES, Reason, VIOLATION_CAUSE_NAMES, ViolationCause } from '../../pipeline/reasons';
import type { Counter } from '../../pipeline/statistics';
import { InputError } from '../../trace/input-error';
import { Flag, Kind, isControl } from '../../trace/record';
import { hex } from '../../trace/words';

export const FAILURE = 'failure';

export interface Sighting {
  /** The event's operation, then the other one if there is one. A store stands for its data half. */
  readonly cast: readonly Op[];
  /** The kind, with its cause or reason. */
  readonly title: string;
  /** What counts it. A mechanism's event has none. */
  readonly counter?: Counter;
  /** How a predictor, or the checker, came to it. Good only during the event. */
  grounds(): string;
}

const VIOLATION_COUNTERS = ['storeLoadViolations', 'loadLoadViolations', 'snoopViolations'] as const;
const REPLAY_COUNTERS: Partial<Record<Reason, Counter>> = {
  [Reason.StoreDataLate]: 'storeDataReplays',
  [Reason.PartialOverlap]: 'partialOverlapReplays',
  [Reason.PredictedDependence]: 'dependenceReplays',
  [Reason.Violation]: 'violationReplays',
};

const noGrounds = (): string => '';
const withoutNumbers = (text: string): string => text.replace(/-?\b\d+(,\d+)*\b/g, 'N');

/** Rows, counters and cycles may differ. Addresses, values and histories, which are hexadecimal, may not. */
export const areAlike = (grounds: string, others: string): boolean =>
  withoutNumbers(grounds) === withoutNumbers(others);

const castOf = ({ core: { ops } }: Pipeline, ...parts: Op[]): Op[] => [
  ...new Set(parts.filter((part) => part !== NO_OP).map((part) => ops.storeOf(part))),
];

function branchGrounds({ core: { ops }, mechanisms, branches }: Pipeline, branch: Op): string {
  if (ops.header[branch] & Flag.Mispredict) return '';
  if (ops.kind(branch) === Kind.Branch) return mechanisms.branch.explain(branch);
  const target = branches.predictedTarget(branch);
  return target === 0n ? 'no target was known' : `the predicted target was ${hex(target)}`;
}

export function sightingOfFailure(pipeline: Pipeline, { message, op }: CheckFailure): Sighting {
  const complaint = /: \w+ 0x\w+ (.*)/.exec(message)?.[1];
  const isWrongByte = complaint?.startsWith('read ');
  return {
    cast: castOf(pipeline, op),
    title: `Checker failure (${isWrongByte ? 'reads a wrong byte' : (complaint ?? 'no progress')})`,
    grounds: () => (isWrongByte ? `it ${complaint}` : ''),
  };
}

/** Returns the way to stop. A failure is thrown and not emitted, so there is nothing to watch for it. */
export function watch(pipeline: Pipeline, event: string, see: (sighting: Sighting) => void): () => void {
  const { events, ops, faults } = pipeline.core;
  const { dependence } = pipeline.mechanisms;

  const violation = (load: Op, against: Op, cause: ViolationCause): Sighting => ({
    cast: castOf(pipeline, load, against),
    title: `Memory-order violation (${VIOLATION_CAUSE_NAMES[cause]})`,
    counter: VIOLATION_COUNTERS[cause],
    grounds: () => (cause === ViolationCause.StoreLoad ? dependence.explain(load, against) : ''),
  });
  const misprediction = (branch: Op): Sighting => ({
    cast: [branch],
    title: 'Branch misprediction',
    counter: 'branchMispredictions',
    grounds: () => branchGrounds(pipeline, branch),
  });
  function causeOfSquash(op: Op): Sighting {
    if (isControl(ops.kind(op))) return misprediction(op);
    let row = 0;
    while (faults.load[row] !== op) row++;
    return violation(op, faults.against[row], faults.cause[row]);
  }

  switch (event) {
    case FAILURE:
      return () => {};
    case 'violation':
      return events.violation.listen((...facts) => see(violation(...facts)));
    case 'branch-misprediction':
      return events.misprediction.listen((branch) => see(misprediction(branch)));
    case 'squash':
      return events.squash.listen((op) => {
        const cause = causeOfSquash(op);
        see({ ...cause, title: `Squash after a ${cause.title.toLowerCase()}` });
      });
    case 'replay':
      return events.replay.listen((op, culprit, reason) =>
        see({
          cast: castOf(pipeline, op, culprit),
          title: `Replay${ops.has(op, Status.DataHalf) ? " of a store's data" : ''} (${REASON_NAMES[reason]})`,
          counter: REPLAY_COUNTERS[reason] ?? 'cacheMissReplays',
          grounds: noGrounds,
        }),
      );
    case 'false-dependence':
      return events.falseDependence.listen((load, store) =>
        see({
          cast: castOf(pipeline, load, store),
          title: 'False dependence',
          counter: 'falseDependences',
          grounds: () => dependence.explain(load, store),
        }),
      );
  }
  const signal = events.ofMechanisms.find(({ name }) => name === event);
  if (!signal) throw new InputError(`This machine has no event "${event}".`);
  return signal.listen((op, other) =>
    see({ cast: castOf(pipeline, op, other), title: `Event ${event}`, grounds: noGrounds }),
  );
}

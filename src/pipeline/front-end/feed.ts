import type { Op } from '../operations';

export const NO_RECORD = -1;

/** Where fetch goes after a control operation. Without a target, it is the one that the operation itself names. */
export interface Heading {
  taken: boolean;
  hasTarget: boolean;
  targetLow: number;
  targetHigh: number;
}

/** What fetch reads from: the correct path, and a wrong one after a misprediction. */
export interface Feed {
  /** Instructions passed over before the run; fewer than asked for, if the input is shorter. */
  readonly skipped: number;
  /** Where in `words()` the next record starts. There is none at the end, or where a wrong path runs out. */
  peek(): number;
  words(): Int32Array;
  /** Completes the record, of which `peek` need give only the PC. It can fail on a wrong path. */
  produce(): boolean;
  /** Moves past the record, which `op` now holds, and gives `op` its position. */
  take(op: Op): void;
  /** Follows a prediction that is wrong, or that was made on a wrong path. */
  stray(op: Op, heading: Heading): void;
  rewindTo(op: Op): void;
  resumeAfter(branch: Op): void;
  isOnWrongPath(): boolean;
  /** Whether the correct path has nothing more. */
  isExhausted(): boolean;
  /** Whether fetch has come to the end of the input itself, and not only of the part to be run. */
  isAtEndOfInput(): boolean;
  /** On the correct path, that of the record which `peek` gave. */
  position(): number;
  /** A number by which the debugger can find the instruction long after it has left. */
  originOf(op: Op): number;
}

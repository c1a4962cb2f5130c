import { NO_OP, type Op } from './operations';

export const enum Activity {
  Timers,
  Fetch,
  Dispatch,
  Execute,
  Commit,
  Squash,
  Redirect,
  Violation,
}

/**
 * What the core is doing when it calls on a mechanism, and so why a table is written. It means nothing between
 * cycles. As an event it would cost whoever watches a table four calls for every operation.
 */
export class Agenda {
  activity = Activity.Timers;
  op = NO_OP;
  /** Only for a violation: what the load was caught against. */
  other = NO_OP;

  turnTo(activity: Activity, op: Op): void {
    this.activity = activity;
    this.op = op;
  }
}

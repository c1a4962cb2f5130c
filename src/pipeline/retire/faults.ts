import { type Cells, word } from '../../state/field';
import type { State } from '../../state/state';
import { NO_OP, type Op, type Operations, Status, operation } from '../operations';
import type { ViolationCause } from '../reasons';

/** The misspeculations found in this cycle, which the next one repairs. */
export interface Faults {
  /** `branch` has resolved against its prediction; only one on the correct path can be in flight. */
  readonly found: { violations: number; branch: Op };
  /** The cycle in which fetch starts again after the latest squash. */
  readonly refetch: { at: number; isForViolation: boolean };
  /** A row for each violation. */
  readonly load: Cells<number, Op>;
  readonly against: Cells<number, Op>;
  readonly cause: Cells<number, ViolationCause>;
  /** A load on the wrong path is left to the squash that awaits it anyway. */
  readonly report: (load: Op, against: Op, cause: ViolationCause) => void;
}

export function createFaults(state: State, ops: Operations, loads: number): Faults {
  const found = state.variables({ violations: 0, branch: NO_OP });
  const table = state.arrays('violations', loads, {
    load: operation(),
    against: operation(),
    cause: word<ViolationCause>(),
  });
  return {
    ...table,
    found,
    refetch: state.variables({ at: 0, isForViolation: false }),
    report(load, against, cause) {
      if (ops.onWrongPath(load) || ops.has(load, Status.Condemned)) return;
      const row = found.violations++;
      ops.mark(load, Status.Condemned);
      table.load[row] = load;
      table.against[row] = against;
      table.cause[row] = cause;
    },
  };
}

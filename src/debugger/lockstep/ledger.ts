import type { Op } from '../../pipeline/operations';
import { Flag } from '../../trace/record';
import type { Debugger } from '../debugger';

/** A run of retired instructions. The last of a run, or the last before a failure, is short. */
export interface Stretch {
  /** For each instruction, the cycle of its retirement. */
  readonly cycles: number[];
  /** For each instruction, the slips of its micro-ops. */
  readonly slips: number[];
  /** By position, for the micro-ops that have any. */
  readonly slipsAt: Map<number, number>;
  lastPosition: number;
}

/** Instructions. A longer one costs fewer snapshots, and runs further ahead of the stop. */
export const STRETCH = 16_384;
const CACHED_STRETCHES = 4;

/** What becomes of each instruction on one machine. It runs the machine ahead to learn that, and puts it back. */
export class Ledger {
  private readonly cache = new Map<number, Stretch>();

  constructor(
    private readonly machine: Debugger,
    private readonly slipsOf: (op: Op) => number,
    readonly length = STRETCH,
  ) {}

  /** Of a micro-op that had not retired after so many instructions. None if the machine never gets that far. */
  slipsAt(position: number, retired: number): number | undefined {
    for (let index = Math.floor(retired / this.length); ; index++) {
      const { slipsAt, lastPosition, cycles } = this.stretch(index);
      if (position <= lastPosition) return slipsAt.get(position) ?? 0;
      if (cycles.length < this.length) return undefined;
    }
  }

  /** The machine must be between two cycles. */
  stretch(index: number): Stretch {
    const stretch = this.cache.get(index) ?? this.record(index * this.length, (index + 1) * this.length);
    this.cache.delete(index);
    this.cache.set(index, stretch);
    if (this.cache.size > CACHED_STRETCHES) this.cache.delete(this.cache.keys().next().value!);
    return stretch;
  }

  private record(first: number, end: number): Stretch {
    const { history, inspector } = this.machine;
    const { core, ops, pipeline } = inspector;
    const { run } = pipeline.statistics;
    const stretch: Stretch = { cycles: [], slips: [], slipsAt: new Map(), lastPosition: -1 };
    let ofInstruction = 0;
    const onCommit = (op: Op): void => {
      const isLast = (ops.header[op] & Flag.Last) !== 0;
      // The counters have heard of the commit first.
      const before = isLast ? run.retired - 1 : run.retired;
      if (before < first || before >= end) return;
      const slips = this.slipsOf(op);
      if (slips !== 0) stretch.slipsAt.set(ops.position[op], slips);
      stretch.lastPosition = ops.position[op];
      ofInstruction |= slips;
      if (!isLast) return;
      stretch.cycles.push(inspector.now);
      stretch.slips.push(ofInstruction);
      ofInstruction = 0;
    };
    history.revisit(
      ({ retired }) => retired < first,
      (step) => {
        const unlisten = core.events.commit.listen(onCommit);
        while (run.retired + core.settings.commitWidth < end && step());
        // The next stretch starts from here.
        history.keep();
        while (run.retired < end && step());
        unlisten();
      },
    );
    return stretch;
  }
}

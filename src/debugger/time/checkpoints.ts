import { type Snapshot, bytesBeyond } from '../../state/snapshot';

/** How far a run has come. Each count only rises with time. */
export interface Mark {
  readonly cycle: number;
  /** Instructions, warm-up included. */
  readonly retired: number;
  /** Operations, so also the age of the youngest. */
  readonly fetched: number;
}

export interface Checkpoint extends Mark {
  readonly snapshot: Snapshot;
}

/** Stands for the time that it takes to simulate up to a mark. Most idle cycles are skipped, and so weigh little. */
export const workOf = ({ cycle, fetched }: Mark): number => fetched + cycle / 8;

/** Beyond this much work from the present, all checkpoints are equally worth keeping. */
const NEIGHBOURHOOD = 500_000;
const NEAREST = 4000;

/** Snapshots in order of time, thinned to a budget: close together around the present, and evenly elsewhere. */
export class Checkpoints {
  /** `bytes` is what each holds beyond the one before it. The first is never dropped, and is not counted. */
  private readonly kept: (Checkpoint & { bytes: number })[];

  constructor(
    first: Checkpoint,
    private readonly budget: number,
  ) {
    this.kept = [{ ...first, bytes: 0 }];
  }

  get bytes(): number {
    return this.kept.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** The latest that is early enough, or else the first. */
  latest(isEarlyEnough: (mark: Mark) => boolean): Checkpoint {
    return this.kept.findLast(isEarlyEnough) ?? this.kept[0];
  }

  add(checkpoint: Checkpoint): void {
    const index = this.kept.findLastIndex(({ cycle }) => cycle <= checkpoint.cycle) + 1;
    if (this.kept[index - 1].cycle === checkpoint.cycle) return;
    this.kept.splice(index, 0, { ...checkpoint, bytes: 0 });
    this.weigh(index);
    this.weigh(index + 1);
    while (this.bytes > this.budget && this.kept.length > 3) this.dropLeastMissed(workOf(checkpoint));
  }

  private weigh(index: number): void {
    const { kept } = this;
    if (index < kept.length) kept[index].bytes = bytesBeyond(kept[index].snapshot, kept[index - 1].snapshot);
  }

  private dropLeastMissed(present: number): void {
    const works = this.kept.map(workOf);
    const harms = works.slice(1, -1).map((work, before) => {
      const distance = Math.min(Math.max(Math.abs(work - present), NEAREST), NEIGHBOURHOOD);
      return work === present ? Infinity : (works[before + 2] - works[before]) / distance;
    });
    const index = harms.indexOf(Math.min(...harms)) + 1;
    this.kept.splice(index, 1);
    this.weigh(index);
  }
}

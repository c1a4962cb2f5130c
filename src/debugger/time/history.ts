import type { Sample } from '../../formats/timeline/model';
import { CheckFailure } from '../../pipeline/check-failure';
import type { Pipeline } from '../../pipeline/pipeline';
import { InputError } from '../../trace/input-error';
import { type Checkpoint, Checkpoints, type Mark, workOf } from './checkpoints';
import { Profile } from './profile';

export interface HistoryLimits {
  /** For snapshots. */
  readonly bytes: number;
  /** The work between two copies of the machine, which bounds a step back. */
  readonly spacing: number;
}

/** Lasting snapshots are this share of the run apart, but at most so many times the spacing, which bounds a jump. */
const LASTING_SHARE = 1 / 8;
const LASTING_SPACINGS = 6;

const LIMITS: HistoryLimits = { bytes: 128 * 2 ** 20, spacing: 64_000 };

/** Simulates as `Pipeline.step` does. Returns false, having done nothing of use, at the end of the run or a failure. */
export type Step = (limit?: number) => boolean;

/** Moves a machine through time. It is deterministic, so to go back is to restore a snapshot and run forward. */
export class History {
  /** Set during a `revisit`: what listens for the user must then ignore the events. */
  isVisiting = false;
  private readonly checkpoints: Checkpoints;
  /** The last two copies along the way, the latest last. They cost a run far less than snapshots would. */
  private readonly recent: Checkpoint[] = [];
  private readonly profile: Profile;
  /** As far as the run has come, as of the last time that it went back. */
  private furthest: Sample;
  private nextCheckpointAt = 0;
  /** Whether a failure has left the machine in the middle of a cycle. */
  private isBroken = false;

  /** Every table must have been declared by now. */
  constructor(
    private readonly pipeline: Pipeline,
    private readonly limits = LIMITS,
  ) {
    this.checkpoints = new Checkpoints(this.checkpoint(), limits.bytes);
    this.profile = new Profile(pipeline);
    this.furthest = this.profile.present();
    this.nextCheckpointAt = limits.spacing;
  }

  get present(): Mark {
    const { core, fetch, statistics } = this.pipeline;
    return { cycle: core.clock.time.now, retired: statistics.run.retired, fetched: fetch.status.age };
  }

  /** The furthest that the run has come. A cycle that a failure broke off does not count. */
  get frontier(): Sample {
    const cycle = this.present.cycle - (this.isBroken ? 1 : 0);
    if (cycle > this.furthest.cycle) this.furthest = { ...this.profile.present(), cycle };
    return this.furthest;
  }

  /** From the start to the frontier. */
  get samples(): Sample[] {
    const { frontier } = this;
    return [...this.profile.samples.filter(({ cycle }) => cycle < frontier.cycle), frontier];
  }

  get snapshotBytes(): number {
    return this.checkpoints.bytes;
  }

  step(limit: number): void {
    const { pipeline } = this;
    const { time } = pipeline.core.clock;
    this.isBroken = true;
    pipeline.step(limit);
    this.isBroken = false;
    if (time.now >= this.profile.dueAt) this.profile.take();
    if (pipeline.fetch.status.age + time.now / 8 >= this.nextCheckpointAt) this.leaveTrail();
  }

  /** Takes a snapshot now, since the run is likely to come back here. */
  keep(): void {
    if (!this.isBroken) this.checkpoints.add(this.checkpoint());
  }

  /** Gives the way to come back to the present at once. */
  bookmark(): () => void {
    const [here, { isBroken }] = [this.checkpoint(), this];
    return () => {
      this.restore(here);
      this.isBroken = isBroken;
    };
  }

  /** The snapshot from which a moment is reached: the latest that is early enough, or else the start. */
  startFor(isEarlyEnough: (mark: Mark) => boolean): Mark {
    return this.nearest(isEarlyEnough);
  }

  /** Goes to `startFor` that test, unless the present is early enough too and is nearer. */
  rewind(isEarlyEnough: (mark: Mark) => boolean): void {
    const start = this.nearest(isEarlyEnough);
    const { present } = this;
    if (this.isBroken || !isEarlyEnough(present) || present.cycle < start.cycle) this.restore(start);
  }

  /**
   * Runs a stretch again, to listen to it more closely, and then returns to the present. `visit` starts where
   * `rewind` would leave it, and steps as far as it likes.
   */
  revisit<Result>(isEarlyEnough: (mark: Mark) => boolean, visit: (step: Step) => Result): Result {
    const { isVisiting } = this;
    const goHome = this.bookmark();
    this.isVisiting = true;
    try {
      this.rewind(isEarlyEnough);
      return visit((limit = Infinity) => this.tryStep(limit));
    } finally {
      goHome();
      this.isVisiting = isVisiting;
    }
  }

  private tryStep(limit: number): boolean {
    try {
      if (this.isBroken || this.pipeline.isFinished()) return false;
      this.step(limit);
      return true;
    } catch (error) {
      if (error instanceof CheckFailure || error instanceof InputError) return false;
      throw error;
    }
  }

  private nearest(isEarlyEnough: (mark: Mark) => boolean): Checkpoint {
    return this.recent
      .filter(isEarlyEnough)
      .reduce(
        (one, other) => (other.cycle > one.cycle ? other : one),
        this.checkpoints.latest(isEarlyEnough),
      );
  }

  /** A visit leaves the recent copies alone, since they are for going back from the present. */
  private leaveTrail(): void {
    const { present } = this;
    const { spacing } = this.limits;
    const work = workOf(present);
    const isPast = ({ cycle }: Mark): boolean => cycle <= present.cycle;
    this.nextCheckpointAt = workOf(this.nearest(isPast)) + spacing;
    if (work < this.nextCheckpointAt) return;
    this.nextCheckpointAt = work + spacing;
    const gap = work - workOf(this.checkpoints.latest(isPast));
    if (this.isVisiting || gap >= Math.min(work * LASTING_SHARE, LASTING_SPACINGS * spacing))
      return this.keep();
    const spare = this.recent.length === 2 ? this.recent.shift() : undefined;
    this.recent.push({ ...present, snapshot: this.pipeline.core.state.copy(spare?.snapshot) });
  }

  private checkpoint(): Checkpoint {
    return { ...this.present, snapshot: this.pipeline.core.state.snapshot() };
  }

  private restore(checkpoint: Checkpoint): void {
    this.furthest = this.frontier;
    this.pipeline.core.state.restore(checkpoint.snapshot);
    this.isBroken = false;
    this.nextCheckpointAt = workOf(checkpoint);
  }
}

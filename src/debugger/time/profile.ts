import type { Sample } from '../../formats/timeline/model';
import type { Pipeline } from '../../pipeline/pipeline';

const MOST_SAMPLES = 2048;

/** The counters along the run, at most a few thousand times however long it is. */
export class Profile {
  /** The cycle from which the next sample is due. */
  dueAt = 0;
  private period = 1;
  private taken: Sample[] = [];

  constructor(private readonly pipeline: Pipeline) {
    this.take();
  }

  get samples(): readonly Sample[] {
    return this.taken;
  }

  /** Of the present, which must be later than every sample so far. */
  take(): void {
    const sample = this.present();
    if (this.taken.push(sample) > MOST_SAMPLES) {
      this.taken = this.taken.filter((_, index) => index % 2 === 0);
      this.period = Math.ceil(sample.cycle / this.taken.length);
    }
    this.dueAt = sample.cycle + this.period;
  }

  present(): Sample {
    const { core, fetch, statistics } = this.pipeline;
    const { total } = statistics;
    const rows = fetch.status.age;
    return {
      cycle: core.clock.time.now,
      rows,
      retired: total.instructions,
      squashed: rows - total.microOps - core.rob.size() - core.frontEnd.size(),
      events: {
        violation: total.violations,
        replay: total.replays,
        'false dependence': total.falseDependences,
        'branch misprediction': total.branchMispredictions,
      },
    };
  }
}

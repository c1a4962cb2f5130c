/** The order of a sweep's runs, and the time that they have left. Times are in seconds. */
import type { Run } from './run';

interface Workload {
  readonly waiting: Run[];
  /** Infinite where the run goes to the end of its input. */
  readonly instructions: number;
  isStarted: boolean;
  timed: number;
  seconds: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The longest runs go first, so that no worker idles beside a long last one. One run of each workload tells its length. */
export class Schedule {
  private readonly workloads = new Map<string, Workload>();
  private readonly running = new Map<Run, { since: number; share?: number }>();

  constructor(
    runs: readonly Run[],
    private readonly workers: number,
    private readonly now = (): number => performance.now() / 1000,
  ) {
    for (const run of runs) this.workloadOf(run).waiting.push(run);
  }

  /** Also of a run that an earlier sweep made. */
  learn(run: Run, seconds: number): void {
    const workload = this.workloadOf(run);
    workload.timed++;
    workload.seconds += seconds;
  }

  /** There must be one. */
  start(): Run {
    // A workload whose first run is still going is taken to be the longest of those that have started.
    const rank = ({ isStarted, timed, seconds, instructions }: Workload): [number, number] =>
      timed > 0 ? [0, seconds / timed] : [isStarted ? 1 : 2, instructions];
    const next = [...this.workloads.values()]
      .filter(({ waiting }) => waiting.length > 0)
      .reduce((best, other) => {
        const [[bestClass, bestLength], [otherClass, otherLength]] = [rank(best), rank(other)];
        return otherClass > bestClass || (otherClass === bestClass && otherLength > bestLength)
          ? other
          : best;
      });
    const run = next.waiting.shift()!;
    next.isStarted = true;
    this.running.set(run, { since: this.now() });
    return run;
  }

  advance(run: Run, share: number | undefined): void {
    const state = this.running.get(run);
    if (state) state.share = share;
  }

  finish(run: Run): void {
    this.running.delete(run);
  }

  /** The parts of the runs in flight that are done, in runs. */
  partlyDone(): number {
    return sum([...this.running.values()].map(({ share = 0 }) => Math.min(share, 1)));
  }

  /** Unknown until a run has ended, or has said how far it is. */
  timeLeft(): number | undefined {
    const lengths = new Map<Workload, number>();
    for (const workload of this.workloads.values())
      if (workload.timed > 0) lengths.set(workload, workload.seconds / workload.timed);
    const going = [...this.running].map(([run, { since, share }]) => {
      const workload = this.workloadOf(run);
      const spent = this.now() - since;
      if (share && !lengths.has(workload)) lengths.set(workload, spent / share);
      return { workload, spent, share };
    });
    if (lengths.size === 0) return undefined;
    const typical = sum([...lengths.values()]) / lengths.size;
    const lengthOf = (workload: Workload): number => lengths.get(workload) ?? typical;
    const rests = going.map(({ workload, spent, share }) =>
      Math.max(0, (share ? spent / share : lengthOf(workload)) - spent),
    );
    const waiting = sum(
      [...this.workloads.values()].map((workload) => workload.waiting.length * lengthOf(workload)),
    );
    return Math.max(...rests, (sum(rests) + waiting) / this.workers);
  }

  private workloadOf({ workload: id, job }: Run): Workload {
    const { warmup = 0, max = Infinity } = job.region;
    if (!this.workloads.has(id))
      this.workloads.set(id, {
        waiting: [],
        instructions: warmup + max,
        isStarted: false,
        timed: 0,
        seconds: 0,
      });
    return this.workloads.get(id)!;
  }
}

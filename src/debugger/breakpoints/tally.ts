const MOST_HITS_IN_A_CYCLE = 4096;

/** Numbers a breakpoint's hits by when they happen, so that a hit keeps its number however often time passes it. */
export class Tally {
  /** In order: the cycle of each hit, with its place within that cycle as the fraction. */
  private readonly moments: number[] = [];
  private latest = -1;

  /** Hits count after the cycle `since`. */
  constructor(public since: number) {}

  /** The hit's number; 0 if it comes too early to count. */
  count(cycle: number): number {
    if (cycle <= this.since) return 0;
    const { moments } = this;
    const moment = Math.floor(this.latest) === cycle ? this.latest + 1 / MOST_HITS_IN_A_CYCLE : cycle;
    this.latest = moment;
    let [low, high] = [0, moments.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (moments[middle] < moment) low = middle + 1;
      else high = middle;
    }
    if (moments[low] !== moment) moments.splice(low, 0, moment);
    return low + 1;
  }

  /** The next hit is the first of its cycle, even if that cycle has just been run. */
  rewound(): void {
    this.latest = -1;
  }
}

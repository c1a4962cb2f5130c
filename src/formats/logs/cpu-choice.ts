const MOST_NAMES_SHOWN = 32;

/** Lets the lines of one CPU through, and keeps the names of all. */
export class CpuChoice {
  /** Whether each CPU so far is a wanted one. */
  private readonly seen = new Map<string, boolean>();
  private matches = 0;

  constructor(private readonly wanted: string | undefined) {}

  get names(): string[] {
    return [...this.seen.keys()];
  }

  /** Once true, no more lines are let through. */
  get isAmbiguous(): boolean {
    return this.matches > 1;
  }

  admits(name: string): boolean {
    let isWanted = this.seen.get(name);
    if (isWanted === undefined) {
      this.seen.set(name, (isWanted = this.wanted === undefined || denotes(this.wanted, name)));
      if (isWanted) this.matches++;
    }
    return isWanted && this.matches === 1;
  }

  /** Why the log, as far as it was read, gives no one CPU. */
  objection(): string | undefined {
    if (this.matches === 1 || this.seen.size === 0) return undefined;
    const names = this.names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    const list = names.slice(0, MOST_NAMES_SHOWN).join(', ') + (names.length > MOST_NAMES_SHOWN ? ', …' : '');
    const advice = 'pick one with --cpu ("cpu" in launch.json)';
    if (this.wanted === undefined) return `the log holds several CPUs (${list}); ${advice}`;
    const fault = this.matches === 0 ? 'has no CPU' : 'has more than one CPU';
    return `the log ${fault} called "${this.wanted}": it holds ${list}; ${advice}`;
  }
}

/** A CPU goes by its name, by the end of its dotted path, and by the last number in it, or 0. */
function denotes(wanted: string, name: string): boolean {
  if (/^\d+$/.test(wanted)) return Number(/(\d+)\D*$/.exec(name)?.[1] ?? 0) === Number(wanted);
  return name === wanted || name.endsWith(`.${wanted}`);
}

import type { Journey } from '../motion/journey';
import type { Ledger } from './ledger';
import { SLIPS, SLIP_EVENTS, type Slip } from './slips';

/** Where the gap between two machines has grown. Instructions count from 1, and each pair is by machine. */
export interface Widening {
  readonly instruction: number;
  /** The machine that is behind, and by how many cycles. */
  readonly behind: number;
  readonly gap: number;
  /** Where the gap was at its narrowest since the last widening. */
  readonly since: number;
  readonly gapThen: number;
  /** From there to here. */
  readonly cycles: readonly number[];
  readonly slips: readonly Readonly<Record<Slip, number>>[];
}

const noSlips = (): Record<Slip, number> =>
  Object.fromEntries(SLIP_EVENTS.map((slip) => [slip, 0])) as Record<Slip, number>;

/**
 * The instructions at which the gap in cycles has grown by more than a limit since the last such. They are found from
 * the start of the run, so they are the same whichever way time has gone.
 */
export class Gaps {
  private readonly found = new Map<number, Widening>();
  /** Instructions, or infinity once a machine has no more. */
  private scanned = 0;
  private base = { since: 0, gap: 0, cycles: [0, 0], slips: [noSlips(), noSlips()] };

  constructor(
    private readonly ledgers: readonly Ledger[],
    private readonly limit: number,
  ) {}

  /** None where the search has not come yet. */
  at(instruction: number): Widening | undefined {
    return this.found.get(instruction);
  }

  covers(instruction: number): boolean {
    return instruction <= this.scanned;
  }

  *scanTo(instruction: number): Journey<void> {
    const start = this.scanned;
    while (!this.covers(instruction)) {
      this.scanStretch();
      if (!this.covers(instruction)) yield (this.scanned - start) / (instruction - start);
    }
  }

  private scanStretch(): void {
    const { length } = this.ledgers[0];
    const stretches = this.ledgers.map((ledger) => ledger.stretch(this.scanned / length));
    const [one, other] = stretches;
    const count = Math.min(one.cycles.length, other.cycles.length);
    for (let at = 0; at < count; at++) {
      const { base } = this;
      const gap = Math.abs(other.cycles[at] - one.cycles[at]);
      if ((one.slips[at] | other.slips[at]) !== 0)
        stretches.forEach(({ slips }, machine) => {
          for (const slip of SLIP_EVENTS) if (slips[at] & SLIPS[slip]) base.slips[machine][slip]++;
        });
      if (gap >= base.gap && gap - base.gap <= this.limit) continue;
      const instruction = this.scanned + at + 1;
      const cycles = [one.cycles[at], other.cycles[at]];
      if (gap > base.gap)
        this.found.set(instruction, {
          instruction,
          behind: cycles[1] > cycles[0] ? 1 : 0,
          gap,
          since: base.since,
          gapThen: base.gap,
          cycles: cycles.map((cycle, machine) => cycle - base.cycles[machine]),
          slips: base.slips,
        });
      this.base = { since: instruction, gap, cycles, slips: [noSlips(), noSlips()] };
    }
    this.scanned = count < length ? Infinity : this.scanned + length;
  }
}

import type { MechanismCore } from '../../pipeline/mechanism';
import { type Field, bits, hexBits } from '../../state/field';
import { PathHistory, weightOf } from './path-history';

export const enum Row {
  /** No bank matches. Its bank is -1, just below the first. */
  None = -1,
}

const enum Allocation {
  RowsAtOnce = 2,
  /** When useful rows have turned away this many more requests than were granted, all lose their protection. */
  PressureLimit = 1024,
}

export interface Geometry {
  readonly banks: number;
  readonly entries: number;
  readonly tagBits: number;
  readonly shortestHistory: number;
  readonly longestHistory: number;
}

function geometricLengths({ banks, shortestHistory, longestHistory }: Geometry): Int32Array {
  const [first, last] = [
    Math.min(shortestHistory, longestHistory),
    Math.max(shortestHistory, longestHistory),
  ];
  return Int32Array.from({ length: banks }, (_, bank) =>
    Math.round(first * (last / first) ** (bank / Math.max(banks - 1, 1))),
  );
}

/** TAGE's tagged banks, end to end in one table. A branch's rows follow from its PC and the history's `head`. */
export class TaggedBanks {
  readonly history: PathHistory;
  readonly lengths: Int32Array;
  readonly tag: Field;
  readonly counter: Field;
  readonly useful: Field;
  private readonly weights: Int32Array;
  private readonly indexBits: number;
  private readonly tagMask: number;
  private readonly refusals: { pressure: number };

  constructor(core: MechanismCore, geometry: Geometry) {
    const { banks, entries, tagBits } = geometry;
    this.lengths = geometricLengths(geometry);
    this.weights = this.lengths.map(weightOf);
    this.indexBits = 31 - Math.clz32(entries);
    this.tagMask = (1 << tagBits) - 1;
    const table = core.table(
      'tageTagged',
      banks * entries,
      { tag: hexBits(tagBits), counter: bits(3), useful: bits(1) },
      {
        description: `Banks of ${entries} rows, for histories of ${this.lengths.join(', ')}; 0 and above predict taken`,
      },
    );
    this.tag = table.tag;
    this.counter = table.counter;
    this.useful = table.useful;
    this.refusals = core.variables({ pressure: 0 });
    this.history = new PathHistory(core, this.lengths[banks - 1]);
  }

  bankOf(row: number): number {
    return row >> this.indexBits;
  }

  /** The matching row with the longest history, among the first `banks`. */
  match(pc: number, head: number, banks: number): number {
    for (let bank = banks - 1; bank >= 0; bank--) {
      const key = this.keyOf(pc, head, bank);
      const row = this.rowOf(key, bank);
      if (this.tag.get(row) === this.tagOf(key)) return row;
    }
    return Row.None;
  }

  /** Takes rows with longer histories than the one that failed, never in neighbouring banks. */
  allocate(pc: number, head: number, failed: number, taken: boolean): void {
    const { refusals } = this;
    let wanted: number = Allocation.RowsAtOnce;
    for (let bank = this.bankOf(failed) + 1; bank < this.lengths.length && wanted > 0; bank++) {
      const key = this.keyOf(pc, head, bank);
      const row = this.rowOf(key, bank);
      if (this.useful.get(row) !== 0) {
        refusals.pressure++;
        continue;
      }
      this.tag.set(row, this.tagOf(key));
      this.counter.set(row, taken ? 0 : -1);
      if (refusals.pressure > 0) refusals.pressure--;
      wanted--;
      bank++;
    }
    if (refusals.pressure < Allocation.PressureLimit) return;
    refusals.pressure = 0;
    for (let row = 0; row < this.useful.cells.length; row++) {
      if (this.useful.get(row) !== 0) this.useful.set(row, 0);
    }
  }

  /** The index comes from its high bits, the tag from its low ones. */
  private keyOf(pc: number, head: number, bank: number): number {
    const path = this.history.hash(head, this.lengths[bank], this.weights[bank]);
    const mixed = Math.imul(path ^ Math.imul(pc, 0x2c1b3c6d), 0x61c88647);
    return mixed ^ (mixed >>> 16);
  }

  private rowOf(key: number, bank: number): number {
    return (bank << this.indexBits) | (key >>> (32 - this.indexBits));
  }

  /** Never 0, which marks an empty row. */
  private tagOf(key: number): number {
    return key & this.tagMask || 1;
  }
}

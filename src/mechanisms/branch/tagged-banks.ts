import type { MechanismCore } from '../../pipeline/mechanism';
import { type Field, bits, hexBits } from '../../state/field';
import { type PathHistory, createPathHistory } from './path-history';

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

/** TAGE's tagged banks, end to end in one table. A branch's rows follow from its PC and the history's `head`. */
export interface TaggedBanks {
  readonly history: PathHistory;
  readonly lengths: Int32Array;
  readonly tag: Field;
  readonly counter: Field;
  readonly useful: Field;
  bankOf(row: number): number;
  /** The matching row with the longest history, among the first `banks`. */
  match(pc: number, head: number, banks: number): number;
  /** Takes rows with longer histories than the one that failed, never in neighbouring banks. Returns the last. */
  allocate(pc: number, head: number, failed: number, taken: boolean): number;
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

export function createTaggedBanks(core: MechanismCore, geometry: Geometry): TaggedBanks {
  const { banks, entries, tagBits } = geometry;
  const lengths = geometricLengths(geometry);
  const indexBits = 31 - Math.clz32(entries);
  const tagMask = (1 << tagBits) - 1;
  const { tag, counter, useful } = core.table(
    'tageTagged',
    banks * entries,
    { tag: hexBits(tagBits), counter: bits(3), useful: bits(1) },
    {
      description: `Banks of ${entries} rows, for histories of ${lengths.join(', ')}; 0 and above predict taken`,
    },
  );
  const history = createPathHistory(core, lengths);
  const refusals = core.variables({ pressure: 0 });

  /** The index comes from its high bits, the tag from its low ones. */
  const keyOf = (pc: number, head: number, bank: number): number => {
    const mixed = Math.imul(history.hash(head, bank) ^ Math.imul(pc, 0x2c1b3c6d), 0x61c88647);
    return mixed ^ (mixed >>> 16);
  };
  const rowOf = (key: number, bank: number): number => (bank << indexBits) | (key >>> (32 - indexBits));
  /** Never 0, which marks an empty row. */
  const tagOf = (key: number): number => key & tagMask || 1;

  function relievePressure(): void {
    refusals.pressure = 0;
    for (let row = 0; row < banks * entries; row++) {
      if (useful.get(row) !== 0) useful.set(row, 0);
    }
  }

  return {
    history,
    lengths,
    tag,
    counter,
    useful,
    bankOf: (row) => row >> indexBits,
    match(pc, head, among) {
      for (let bank = among - 1; bank >= 0; bank--) {
        const key = keyOf(pc, head, bank);
        const row = rowOf(key, bank);
        if (tag.get(row) === tagOf(key)) return row;
      }
      return Row.None;
    },
    allocate(pc, head, failed, taken) {
      let last: number = Row.None;
      let wanted: number = Allocation.RowsAtOnce;
      for (let bank = (failed >> indexBits) + 1; bank < banks && wanted > 0; bank++) {
        const key = keyOf(pc, head, bank);
        const row = rowOf(key, bank);
        if (useful.get(row) !== 0) {
          refusals.pressure++;
          continue;
        }
        tag.set(row, tagOf(key));
        counter.set(row, taken ? 0 : -1);
        if (refusals.pressure > 0) refusals.pressure--;
        last = row;
        wanted--;
        bank++;
      }
      if (refusals.pressure >= Allocation.PressureLimit) relievePressure();
      return last;
    },
  };
}

import type { Op } from '../pipeline/operations';
import { PositionNotes } from '../pipeline/position-notes';
import { Reason, ViolationCause } from '../pipeline/reasons';
import type { SparseTable } from '../state/sparse-table';
import { joinHalves } from '../trace/words';
import type { Inspector } from './inspector';
import type { Filter, Incident } from './stop';

export const HOTSPOT_KINDS = [
  'violation',
  'false-dependence',
  'replay',
  'branch-misprediction',
] as const satisfies Filter[];
export type HotspotKind = (typeof HOTSPOT_KINDS)[number];

/** An instruction of a hotspot. `origin` is for `Code.origin`. */
export interface Party {
  readonly pc: bigint;
  readonly origin: number;
}

/** All events of one kind at one PC, or for a load and a store, at one pair. */
export interface Hotspot {
  readonly kind: HotspotKind;
  /** The load or the branch; for replays, the operation that failed. */
  readonly own: Party;
  readonly store?: Party;
  readonly events: number;
  readonly cyclesLost: number;
  readonly costliest: Incident;
}

/** A row is so many doubles. */
const enum Column {
  Kind,
  Events,
  Lost,
  PcLow,
  PcHigh,
  Origin,
  HasStore,
  StoreLow,
  StoreHigh,
  StoreOrigin,
  /** The last cycle that `Lost` has counted. */
  CountedUntil,
  WorstLost,
  WorstCycle,
  WorstAge,
  Count = 16,
}

const enum KindIndex {
  Violation,
  FalseDependence,
  Replay,
  Misprediction,
}

/**
 * Adds up the cycles that misspeculations lose, since the warm-up. The sums are part of the machine's state, and so
 * are those of the present wherever time has moved. A hotspot counts no cycle twice, but may share it with another.
 */
export class Hotspots {
  private readonly table: SparseTable;
  private doubles: Float64Array = new Float64Array(0);

  constructor(private readonly inspector: Inspector) {
    const { core, ops, pipeline } = inspector;
    const { events } = core;
    const { time } = core.clock;
    const { isWarm } = pipeline.statistics;
    this.table = core.state.sparseTable(Column.Count * 2);

    // A violation's loss is known only when its load is back.
    const [rows, cycles, ages] = ['Row', 'Cycle', 'Age'].map(
      (what) => new PositionNotes(core, `violation${what}`),
    );
    const open = core.state.variables({ violations: 0 });
    const onExecute = (op: Op): void => {
      if (ops.onWrongPath(op) || ops.storeOf(op) !== op || rows.get(op) === 0) return;
      this.charge(rows.get(op), time.now - cycles.get(op), cycles.get(op), ages.get(op));
      rows.set(op, 0);
      open.violations--;
      attend();
    };
    // To hear of every access would slow the whole run.
    let unlisten: (() => void) | undefined;
    const attend = (): void => {
      unlisten = open.violations > 0 ? (unlisten ?? events.execute.listen(onExecute)) : void unlisten?.();
    };
    core.state.afterRestore(attend);
    events.violation.listen((load, against, cause) => {
      if (!isWarm()) return;
      const row = this.count(
        KindIndex.Violation,
        load,
        cause === ViolationCause.StoreLoad ? against : undefined,
      );
      this.charge(row, 0, time.now, ops.age[load]);
      if (rows.get(load) === 0) open.violations++;
      attend();
      rows.set(load, row);
      cycles.set(load, time.now);
      ages.set(load, ops.age[load]);
    });
    events.falseDependence.listen((load, store, late) => {
      if (isWarm())
        this.charge(this.count(KindIndex.FalseDependence, load, store), late, time.now, ops.age[load]);
    });
    events.replay.listen((op, culprit, reason) => {
      if (reason === Reason.Violation || !isWarm()) return;
      const row = this.count(KindIndex.Replay, ops.storeOf(culprit));
      if (op === culprit) this.charge(row, time.now - ops.issuedAt[op], time.now, ops.age[op]);
      else this.chargeSlot(row, time.now, ops.age[op]);
    });
    events.misprediction.listen((branch) => {
      if (isWarm())
        this.charge(
          this.count(KindIndex.Misprediction, branch),
          time.now - ops.fetchedAt[branch],
          time.now,
          ops.age[branch],
        );
    });
  }

  /** The costliest first. */
  ranked(): Hotspot[] {
    const doubles = this.view();
    const all = Array.from({ length: this.table.size }, (_, index): Hotspot => {
      const cell = (column: Column): number => doubles[(index + 1) * Column.Count + column];
      const party = (low: Column): Party => ({
        pc: joinHalves(cell(low), cell(low + 1)),
        origin: cell(low + 2),
      });
      const kind = HOTSPOT_KINDS[cell(Column.Kind)];
      return {
        kind,
        own: party(Column.PcLow),
        store: cell(Column.HasStore) ? party(Column.StoreLow) : undefined,
        events: cell(Column.Events),
        cyclesLost: Math.round(cell(Column.Lost)),
        costliest: { event: kind, cycle: cell(Column.WorstCycle), age: cell(Column.WorstAge) },
      };
    });
    return all.sort((one, other) => other.cyclesLost - one.cyclesLost);
  }

  private view(): Float64Array {
    const { words } = this.table.rows;
    if (this.doubles.length * 2 !== words.length) this.doubles = new Float64Array(words.buffer);
    return this.doubles;
  }

  /** Returns the row, as the table names it. */
  private count(kind: KindIndex, op: Op, store?: Op): number {
    const { pcLow, pcHigh } = this.inspector.ops;
    const { feed } = this.inspector.pipeline;
    const ofStore =
      store === undefined ? 0 : Math.imul(pcLow[store] ^ Math.imul(pcHigh[store], 0x2c1b3c6d), 4) + 4;
    const row = this.table.open(pcLow[op], (Math.imul(pcHigh[op], 0x61c88647) + ofStore + kind) | 0);
    const doubles = this.view();
    const at = row >> 1;
    if (doubles[at + Column.Events]++ > 0) return row;
    doubles.set([pcLow[op], pcHigh[op], feed.originOf(op)], at + Column.PcLow);
    if (store !== undefined)
      doubles.set([1, pcLow[store], pcHigh[store], feed.originOf(store)], at + Column.HasStore);
    doubles[at + Column.Kind] = kind;
    doubles[at + Column.WorstLost] = -1;
    return row;
  }

  /** For an operation that is taken back with the one that failed. */
  private chargeSlot(row: number, cycle: number, age: number): void {
    this.charge(row, 0, cycle, age);
    this.view()[(row >> 1) + Column.Lost] += 1 / this.inspector.core.settings.issueWidth;
  }

  /** The loss ends now, and is that of the event of this cycle and age. */
  private charge(row: number, lost: number, cycle: number, age: number): void {
    const doubles = this.view();
    const at = row >> 1;
    this.table.rows.touch(row);
    if (lost > 0) {
      const { now } = this.inspector;
      doubles[at + Column.Lost] += Math.min(lost, now - doubles[at + Column.CountedUntil]);
      doubles[at + Column.CountedUntil] = now;
    }
    if (lost <= doubles[at + Column.WorstLost]) return;
    doubles[at + Column.WorstLost] = lost;
    doubles[at + Column.WorstCycle] = cycle;
    doubles[at + Column.WorstAge] = age;
  }
}

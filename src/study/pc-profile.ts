import { codeOf } from '../debugger/code/code-of';
import type { Simulation } from '../machine/simulation';
import type { Op } from '../pipeline/operations';
import { Flag, KIND_NAMES } from '../trace/record';
import { hex, joinHalves } from '../trace/words';
import type { PcCounts } from './job';

const COLUMNS = [
  'instructions',
  'cycles',
  'violations',
  'falseDependences',
  'replays',
  'branchMispredictions',
] as const satisfies (keyof PcCounts)[];

const enum Column {
  Instructions,
  Cycles,
  Violations,
  FalseDependences,
  Replays,
  Mispredictions,
  PcLow,
  PcHigh,
  Kind,
  Origin,
  Count = 16,
}

/**
 * Counts by PC from the end of the warm-up. The cycles between two commits go to the operation that was waited for or,
 * after a mispredicted branch, to that branch. Returns the way to read the counts.
 */
export function profilePcs(simulation: Simulation): () => PcCounts[] {
  const { core, statistics, feed } = simulation.pipeline;
  const { ops, events } = core;
  const { time } = core.clock;
  const table = core.state.sparseTable(2 * Column.Count);
  const mispredictedAge = new Float64Array(ops.capacity).fill(-1);
  let cells: Float64Array = new Float64Array(0);
  let isCounting = statistics.isWarm();
  let committedAt = 0;
  let branchRow = 0;

  /** It may replace `cells`. */
  function rowOf(op: Op): number {
    const known = table.find(ops.pcLow[op], ops.pcHigh[op]) >> 1;
    if (known !== 0) return known;
    const row = table.open(ops.pcLow[op], ops.pcHigh[op]) >> 1;
    if (cells.buffer !== table.rows.words.buffer) cells = new Float64Array(table.rows.words.buffer);
    cells.set([ops.pcLow[op], ops.pcHigh[op], ops.kind(op), feed.originOf(op)], row + Column.PcLow);
    return row;
  }

  function count(op: Op, column: Column): void {
    if (!isCounting) return;
    const row = rowOf(ops.storeOf(op));
    cells[row + column]++;
  }

  events.violation.listen((load) => count(load, Column.Violations));
  events.falseDependence.listen((load) => count(load, Column.FalseDependences));
  events.replay.listen((_op, culprit) => count(culprit, Column.Replays));
  events.misprediction.listen((branch) => {
    mispredictedAge[branch] = ops.age[branch];
    count(branch, Column.Mispredictions);
  });
  events.commit.listen((op) => {
    if (isCounting) {
      const row = rowOf(op);
      cells[(branchRow || row) + Column.Cycles] += time.now - committedAt;
      if ((ops.header[op] & Flag.Last) !== 0) cells[row + Column.Instructions]++;
      branchRow = mispredictedAge[op] === ops.age[op] ? row : 0;
    }
    isCounting = statistics.isWarm();
    committedAt = time.now;
  });

  return () => {
    const code = codeOf(simulation);
    return Array.from({ length: table.size }, (_, index): PcCounts => {
      const cell = (column: number): number => cells[(index + 1) * Column.Count + column];
      const pc = joinHalves(cell(Column.PcLow), cell(Column.PcHigh));
      const { routine, where } = code.guest ? code.origin(cell(Column.Origin)) : { routine: '', where: '' };
      return {
        pc: hex(pc),
        operation: code.mnemonic(pc) ?? KIND_NAMES[cell(Column.Kind)],
        where: [routine, where].filter(Boolean).join(' '),
        ...(Object.fromEntries(COLUMNS.map((name, column) => [name, cell(column)])) as Record<
          (typeof COLUMNS)[number],
          number
        >),
      };
    });
  };
}

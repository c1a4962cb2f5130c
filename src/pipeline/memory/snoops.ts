import { count, word } from '../../state/field';
import { InputError } from '../../trace/input-error';
import { Flag, Kind, Limit, Word, latencyOf, sizeOf } from '../../trace/record';
import type { Core } from '../core';
import { NO_OP, type Op, Stage, Status } from '../operations';
import type { Verification } from '../slots';
import { accessCells } from './byte-memory';
import { Cell, writerOf } from './cell';

const MOST_PENDING = 1024;
const NOT_YET = -1;

/** The snoop that arrived last. Its cells are good only while its event is being emitted. */
export interface ArrivedSnoop {
  readonly facts: { number: number; low: number; high: number; size: number; line: number };
  readonly cells: Int32Array;
}

/** Writes by other cores: those that the input states, and those that are injected. */
export interface Snoops {
  readonly arrived: ArrivedSnoop;
  /** Fetch has come to a snoop's record. Its delay starts when the youngest operation completes. */
  announce(words: Int32Array, at: number): void;
  afterCompletion(op: Op): void;
  deliver(): void;
}

export function createSnoops(core: Core, verification: Verification, inputName: string): Snoops {
  const { state, settings, clock, ops, frontEnd, rob, lsq, memory, hierarchy, events } = core;
  const { time } = clock;
  const pending = state.variables({ count: 0, injections: 0, random: settings.seed * 2 + 1 });
  const { anchor, dueAt } = state.arrays('snoops', MOST_PENDING, { anchor: count(), dueAt: count() });
  const { record } = state.arrays('snoopRecords', MOST_PENDING * Word.Count, { record: word() });
  const facts = state.variables({ number: 0, low: 0, high: 0, size: 0, line: 0 });
  const cells = accessCells();
  clock.every(settings.snoopEvery, () => void (pending.injections = 1));

  const field = (row: number, word: number): number => record[row * Word.Count + word];

  function startDelay(row: number): void {
    dueAt[row] = time.now + latencyOf(field(row, Word.Detail));
  }

  function arrive(low: number, high: number, size: number, line: number): void {
    const writer = writerOf(Cell.BySnoop, ++facts.number);
    facts.low = low;
    facts.high = high;
    facts.size = size;
    facts.line = line;
    for (let byte = 0; byte < size; byte++) cells[byte] |= writer;
    memory.write(low, high, size, cells);
    events.snoop.emit(NO_OP);
    // The modelled lines may be shorter than the write.
    for (let byte = 0; byte < size; byte += settings.lineSize - ((low + byte) & (settings.lineSize - 1))) {
      hierarchy.invalidate((low + byte) | 0, high);
      verification.onSnoop?.((low + byte) | 0, high);
    }
  }

  function deliverStated(row: number): void {
    const size = sizeOf(field(row, Word.Detail));
    const known = (field(row, Word.Header) & Flag.HasValue) === 0 ? 0 : Math.min(size, Limit.ValueBytes);
    cells.fill(0);
    for (let byte = 0; byte < known; byte++) {
      cells[byte] = Cell.Known | ((field(row, Word.Value + (byte >> 2)) >> ((byte & 3) * 8)) & Cell.Value);
    }
    arrive(field(row, Word.AddressLow), field(row, Word.AddressHigh), size, field(row, Word.Line));
  }

  function inject(): void {
    pending.injections = 0;
    if (lsq.loads.isEmpty()) return;
    pending.random = (Math.imul(pending.random, 1_664_525) + 1_013_904_223) | 0;
    const load = lsq.loads.at(lsq.loads.ends.head + ((pending.random >>> 8) % lsq.loads.size()));
    const low = ops.addressLow[load];
    const size = Math.min(ops.size(load), Limit.AccessBytes - (low & (Limit.AccessBytes - 1)));
    cells.fill(0);
    if (size > 0) arrive(low, ops.addressHigh[load], size, 0);
  }

  /** An atomic keeps its line from its read to its write. */
  function isLocked(): boolean {
    if (lsq.stores.isEmpty()) return false;
    const oldest = lsq.stores.oldest();
    return ops.kind(oldest) === Kind.Atomic && ops.has(oldest, Status.Performed);
  }

  function deliverDue(): void {
    let kept = 0;
    for (let row = 0; row < pending.count; row++) {
      const cycle = dueAt[row];
      if (cycle !== NOT_YET && cycle <= time.now) {
        deliverStated(row);
        continue;
      }
      if (cycle !== NOT_YET) clock.alarm(cycle);
      anchor[kept] = anchor[row];
      dueAt[kept] = cycle;
      for (let word = 0; word < Word.Count; word++) record[kept * Word.Count + word] = field(row, word);
      kept++;
    }
    pending.count = kept;
  }

  return {
    arrived: { facts, cells },
    announce(words, at) {
      if (pending.count === MOST_PENDING) {
        throw new InputError(
          `more than ${MOST_PENDING} snoops are on their way at once; shorten their delays`,
          {
            file: inputName,
            line: words[at + Word.Line] || undefined,
          },
        );
      }
      const row = pending.count++;
      for (let word = 0; word < Word.Count; word++) record[row * Word.Count + word] = words[at + word];
      const before = !frontEnd.isEmpty() ? frontEnd.youngest() : !rob.isEmpty() ? rob.youngest() : NO_OP;
      anchor[row] = ops.position[before];
      if (before === NO_OP || ops.stage[before] === Stage.Completed) startDelay(row);
      else dueAt[row] = NOT_YET;
      clock.busy();
    },
    afterCompletion(op) {
      if (pending.count === 0 || ops.onWrongPath(op) || ops.has(op, Status.DataHalf)) return;
      for (let row = 0; row < pending.count; row++) {
        if (dueAt[row] === NOT_YET && anchor[row] === ops.position[op]) startDelay(row);
      }
    },
    deliver() {
      if (pending.count + pending.injections === 0) return;
      if (isLocked()) return clock.busy();
      deliverDue();
      if (pending.injections > 0) inject();
    },
  };
}

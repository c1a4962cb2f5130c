import { bits, hexBits, word } from '../../state/field';
import type { Entry } from '../../state/table';
import { Flag, Kind } from '../../trace/record';
import type { Core } from '../core';
import type { Op } from '../operations';
import type { Heading } from './feed';
import { BTB_MISS, type TargetBuffer } from './target-buffer';
import { TARGET_PREDICTOR, pcIndexer } from './target-tables';

const enum Path {
  /** The 32 bits of history thus reach back over eight taken transfers. */
  BitsPerStep = 4,
  Mix = 0x61c88647,
}

/** With `indirect.history=outcomes`, which is gem5's scheme. Each target is shifted further, so 10 bits of it do. */
const enum Targets {
  Bits = 10,
  Mask = (1 << Bits) - 1,
  Kept = 3,
}

const NO_ROW = -1;

/** Targets of indirect jumps and calls, by PC and history. */
export interface IndirectTargets {
  /** Returns whether it was right. */
  predict(op: Op, heading: Heading): boolean;
  record(op: Op, taken: boolean): void;
  forget(op: Op): void;
  /** The outcomes scheme learns from each misprediction at once, and the path scheme at commit. */
  correct(op: Op): void;
  train(op: Op): void;
  basis(op: Op): Entry[];
}

export function createIndirectTargets(core: Core, btb: TargetBuffer): IndirectTargets {
  const { state, settings, ops } = core;
  const { addressLow, addressHigh } = ops;
  const entries = settings['indirect.entries'];
  const ways = Math.min(settings['indirect.ways'], entries);
  const followsPath = settings['indirect.history'] === 'path';
  const targetShift = Math.floor(Math.log2(entries / ways) / Targets.Kept);
  const pcIndex = pcIndexer(core);
  const now = state.variables({ history: 0, targets: 0, random: 1 });
  const atFetch = state.arrays('pathAtFetch', ops.capacity, {
    history: word(),
    targets: word(),
    row: word(),
    btbRow: word(),
  });
  const { valid, tag, target, targetHigh } = state.table(
    'indirectTargets',
    entries,
    { valid: bits(1), tag: hexBits(16), target: hexBits(32), targetHigh: hexBits(32) },
    TARGET_PREDICTOR,
    { description: 'Targets of indirect jumps and calls, by PC and history' },
  );

  /** The set is in the low bits, and the tag in the top 16. */
  function keyOf(op: Op, history: number, targets: number): number {
    if (followsPath) {
      const mixed = Math.imul(Math.imul(pcIndex(op), Path.Mix) ^ history, Path.Mix);
      return mixed ^ (mixed >>> 16);
    }
    const pc = ops.pcLow[op] >> 2;
    let set = pc ^ history;
    for (let back = 0; back < Targets.Kept; back++) {
      set ^= ((targets >> (back * Targets.Bits)) & Targets.Mask) >> (back * targetShift);
    }
    return (pc << 16) | (set & 0xffff);
  }

  const keyAtFetch = (op: Op): number => keyOf(op, atFetch.history[op], atFetch.targets[op]);
  const firstRow = (key: number): number => Math.imul(key, ways) & (entries - 1);
  const goesTo = (op: Op, low: number, high: number): boolean =>
    addressLow[op] === low && addressHigh[op] === high;

  function find(key: number): number {
    for (let row = firstRow(key); row < firstRow(key) + ways; row++) {
      if (valid.get(row) !== 0 && tag.get(row) === key >>> 16) return row;
    }
    return NO_ROW;
  }

  function write(key: number, op: Op): void {
    let row = find(key);
    if (row === NO_ROW) {
      // Targets often come round in a cycle, on which LRU would lose them all.
      now.random = (Math.imul(now.random, 1_664_525) + 1_013_904_223) | 0;
      row = firstRow(key) + ((now.random >>> 16) & (ways - 1));
    }
    valid.set(row, 1);
    tag.set(row, key >>> 16);
    target.set(row, addressLow[op]);
    targetHigh.set(row, addressHigh[op]);
  }

  return {
    predict(op, heading) {
      const row = find(keyOf(op, now.history, now.targets));
      const last = row === NO_ROW && followsPath ? btb.find(op) : BTB_MISS;
      atFetch.row[op] = row;
      atFetch.btbRow[op] = last;
      if (row !== NO_ROW) {
        heading.targetLow = target.get(row);
        heading.targetHigh = targetHigh.get(row);
      } else if (last !== BTB_MISS) {
        heading.targetLow = btb.targetLow(last);
        heading.targetHigh = btb.targetHigh(last);
      }
      return goesTo(op, heading.targetLow, heading.targetHigh);
    },
    basis(op) {
      if (atFetch.row[op] !== NO_ROW) return [{ table: 'indirectTargets', row: atFetch.row[op] }];
      return atFetch.btbRow[op] === BTB_MISS ? [] : [{ table: 'btb', row: atFetch.btbRow[op] }];
    },
    record(op, taken) {
      const isIndirect = (ops.header[op] & Flag.Indirect) !== 0;
      atFetch.history[op] = now.history;
      atFetch.targets[op] = now.targets;
      if (!followsPath) {
        now.history = (now.history << 1) | (taken ? 1 : 0);
        if (!isIndirect || ops.kind(op) === Kind.Return) return;
        now.targets = (now.targets << Targets.Bits) | ((addressLow[op] >> 2) & Targets.Mask);
      } else if (taken) {
        const step = pcIndex(op) ^ (isIndirect ? addressLow[op] : 0);
        now.history = (now.history << Path.BitsPerStep) ^ (Math.imul(step, Path.Mix) >>> 24);
      }
    },
    forget(op) {
      now.history = atFetch.history[op];
      now.targets = atFetch.targets[op];
    },
    correct(op) {
      if (!followsPath) write(keyAtFetch(op), op);
    },
    train(op) {
      if (!followsPath) return;
      const key = keyAtFetch(op);
      // The table is kept for the transfers that the BTB's last target gets wrong.
      const last = btb.find(op);
      const btbIsWrong = last !== BTB_MISS && !goesTo(op, btb.targetLow(last), btb.targetHigh(last));
      if (btbIsWrong || find(key) !== NO_ROW) write(key, op);
      btb.write(op);
    },
  };
}

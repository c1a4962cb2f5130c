import { bits, count, hexBits } from '../../state/field';
import type { Core } from '../core';
import type { Op } from '../operations';
import { TARGET_PREDICTOR, pcIndexer } from './target-tables';

export const BTB_MISS = -1;

/** The branch target buffer: set-associative, LRU, with the last target of each taken transfer. */
export interface TargetBuffer {
  find(op: Op): number;
  targetLow(row: number): number;
  targetHigh(row: number): number;
  /** Learns a target: by default, the operation's own. */
  write(op: Op, targetLow?: number): void;
}

export function createTargetBuffer(core: Core): TargetBuffer {
  const { state, settings, ops } = core;
  const entries = settings['btb.entries'];
  const ways = Math.min(settings['btb.ways'], entries);
  const pcIndex = pcIndexer(core);
  const uses = state.variables({ count: 0 });
  const { valid, tag, target, targetHigh, usedAt } = state.table(
    'btb',
    entries,
    { valid: bits(1), tag: hexBits(31), target: hexBits(32), targetHigh: hexBits(32), usedAt: count() },
    TARGET_PREDICTOR,
    { description: 'The last target of each taken branch, jump and call' },
  );
  const firstRow = (op: Op): number => (pcIndex(op) * ways) & (entries - 1);

  function find(op: Op): number {
    const first = firstRow(op);
    for (let row = first; row < first + ways; row++) {
      if (tag.get(row) !== pcIndex(op) || valid.get(row) === 0) continue;
      usedAt.set(row, ++uses.count);
      return row;
    }
    return BTB_MISS;
  }

  function replace(op: Op): number {
    const first = firstRow(op);
    let victim = first;
    for (let row = first + 1; row < first + ways; row++)
      if (usedAt.get(row) < usedAt.get(victim)) victim = row;
    valid.set(victim, 1);
    tag.set(victim, pcIndex(op));
    usedAt.set(victim, ++uses.count);
    return victim;
  }

  return {
    find,
    targetLow: (row) => target.get(row),
    targetHigh: (row) => targetHigh.get(row),
    write(op, targetLow = ops.addressLow[op]) {
      const found = find(op);
      const row = found === BTB_MISS ? replace(op) : found;
      target.set(row, targetLow);
      targetHigh.set(row, ops.addressHigh[op]);
    },
  };
}

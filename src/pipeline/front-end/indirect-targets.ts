import { bits, hexBits, word } from '../../state/field';
import { Flag } from '../../trace/record';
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

/** Targets by PC and recent path, for the indirect transfers that the BTB's last target gets wrong. */
export interface IndirectTargets {
  /** Returns whether it was right. */
  predict(op: Op, heading: Heading): boolean;
  record(op: Op, taken: boolean): void;
  forget(op: Op): void;
  train(op: Op): void;
}

export function createIndirectTargets(core: Core, btb: TargetBuffer): IndirectTargets {
  const { state, settings, ops } = core;
  const { addressLow, addressHigh } = ops;
  const pcIndex = pcIndexer(core);
  const path = state.variables({ history: 0 });
  const { history } = state.table('pathAtFetch', ops.capacity, { history: word() });
  const { valid, tag, target, targetHigh } = state.table(
    'indirectTargets',
    settings.indirectTargets,
    { valid: bits(1), tag: hexBits(16), target: hexBits(32), targetHigh: hexBits(32) },
    TARGET_PREDICTOR,
    { description: 'Targets of indirect jumps and calls, by PC and path' },
  );

  function hashOf(op: Op, history: number): number {
    const mixed = Math.imul(Math.imul(pcIndex(op), Path.Mix) ^ history, Path.Mix);
    return mixed ^ (mixed >>> 16);
  }
  const rowOf = (hash: number): number => hash & (settings.indirectTargets - 1);
  const holds = (hash: number): boolean =>
    valid.get(rowOf(hash)) !== 0 && tag.get(rowOf(hash)) === hash >>> 16;
  const goesTo = (op: Op, low: number, high: number): boolean =>
    addressLow.get(op) === low && addressHigh.get(op) === high;

  return {
    predict(op, heading) {
      const hash = hashOf(op, path.history);
      const last = holds(hash) ? BTB_MISS : btb.find(op);
      if (last !== BTB_MISS) {
        heading.targetLow = btb.targetLow(last);
        heading.targetHigh = btb.targetHigh(last);
      } else {
        heading.targetLow = holds(hash) ? target.get(rowOf(hash)) : 0;
        heading.targetHigh = holds(hash) ? targetHigh.get(rowOf(hash)) : 0;
      }
      return goesTo(op, heading.targetLow, heading.targetHigh);
    },
    record(op, taken) {
      history.set(op, path.history);
      if (!taken) return;
      const step = pcIndex(op) ^ ((ops.header.get(op) & Flag.Indirect) !== 0 ? addressLow.get(op) : 0);
      path.history = (path.history << Path.BitsPerStep) ^ (Math.imul(step, Path.Mix) >>> 24);
    },
    forget(op) {
      path.history = history.get(op);
    },
    train(op) {
      const hash = hashOf(op, history.get(op));
      const last = btb.find(op);
      if (holds(hash) || (last !== BTB_MISS && !goesTo(op, btb.targetLow(last), btb.targetHigh(last)))) {
        valid.set(rowOf(hash), 1);
        tag.set(rowOf(hash), hash >>> 16);
        target.set(rowOf(hash), addressLow.get(op));
        targetHigh.set(rowOf(hash), addressHigh.get(op));
      }
      btb.write(op);
    },
  };
}

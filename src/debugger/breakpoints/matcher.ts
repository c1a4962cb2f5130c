import type { Core } from '../../pipeline/core';
import { pcOf } from '../../pipeline/describe';
import type { Op, Operations } from '../../pipeline/operations';
import { Flag, readsMemory, writesMemory } from '../../trace/record';
import { highHalf, lowHalf } from '../../trace/words';
import type { OnOperations } from './breakpoint';

const enum Sieve {
  Holes = 1 << 13,
  Mask = Holes - 1,
  /** Addresses go by blocks, which no access is longer than. */
  BlockShift = 8,
}

/** What a hole is open for. */
const enum Key {
  Line = 1,
  Position = 2,
  Pc = 4,
  Block = 8,
}

/** Tells the operations that some triggers are about. Most others fail one quick test, however many triggers there are. */
export class Matcher {
  readonly hasSpots: boolean;
  private readonly sieve = new Uint8Array(Sieve.Holes);
  private keys = 0;
  private readonly ops: Operations;

  constructor(
    private readonly core: Core,
    triggers: readonly OnOperations[],
  ) {
    this.ops = core.ops;
    this.hasSpots = triggers.some((trigger) => 'spot' in trigger);
    for (const trigger of triggers) {
      if ('range' in trigger) this.openRange(lowHalf(trigger.range.address), trigger.range.size);
      else if ('line' in trigger.spot) this.open(Key.Line, trigger.spot.line);
      else if ('position' in trigger.spot) this.open(Key.Position, trigger.spot.position);
      else for (const pc of trigger.spot.pcs) this.open(Key.Pc, lowHalf(pc));
    }
  }

  /** A listener that passes on the operations that may match. With one kind of key, it makes one test. */
  sift(listener: (op: Op) => void): (op: Op) => void {
    const { sieve, keys } = this;
    const { pcLow, addressLow, line, position } = this.ops;
    if (keys === (Key.Pc as number))
      return (op) => void (sieve[pcLow[op] & Sieve.Mask] !== 0 && listener(op));
    if (keys === (Key.Block as number))
      return (op) => void (sieve[(addressLow[op] >> Sieve.BlockShift) & Sieve.Mask] !== 0 && listener(op));
    return (op) => {
      const open =
        (sieve[pcLow[op] & Sieve.Mask] & Key.Pc) |
        (sieve[(addressLow[op] >> Sieve.BlockShift) & Sieve.Mask] & Key.Block) |
        (sieve[line[op] & Sieve.Mask] & Key.Line) |
        (sieve[position[op] & Sieve.Mask] & Key.Position);
      if (open !== 0) listener(op);
    };
  }

  matches(trigger: OnOperations, op: Op): boolean {
    const { ops } = this;
    if ('range' in trigger) {
      const { address, size, reads, writes } = trigger.range;
      const isWatched = (reads && readsMemory(ops.kind(op))) || (writes && writesMemory(ops.kind(op)));
      return isWatched && this.core.accesses.touches(op, lowHalf(address), highHalf(address), size);
    }
    const { spot } = trigger;
    if ('line' in spot) return ops.line[op] === spot.line;
    if ('position' in spot) return ops.position[op] === spot.position;
    return (ops.header[op] & Flag.First) !== 0 && spot.pcs.includes(pcOf(ops, op));
  }

  private open(key: Key, value: number): void {
    this.keys |= key;
    this.sieve[value & Sieve.Mask] |= key;
  }

  /** An access that starts in the block before the range may reach into it. */
  private openRange(low: number, size: number): void {
    const blocks = Math.min((size >> Sieve.BlockShift) + 3, Sieve.Holes);
    for (let block = 0; block < blocks; block++) this.open(Key.Block, (low >> Sieve.BlockShift) - 1 + block);
  }
}

import type { MechanismCore } from '../pipeline/mechanism';

const MOST_KEPT = 1 << 18;

/** Takes a number that is the same whenever the run passes here, unless the plugin remembers more than it declares. */
export type Note = (fact: number) => void;

/**
 * A running hash of what a plugin hears, answers and writes. It is part of the state, but what it was on the first
 * pass is not, so a stretch that is run again can be held against that. A long run keeps every second hash, then
 * every fourth, and so on.
 */
export function createFingerprint(core: MechanismCore, onDivergence: () => void): Note {
  // `notes` is how many there will have been at the next check.
  const run = core.variables({ hash: 0, untilCheck: 1, notes: 1 });
  const firstPass = new Int32Array(MOST_KEPT);
  let kept = 0;
  let stride = 1;

  function thin(): void {
    kept /= 2;
    stride *= 2;
    for (let index = 0; index < kept; index++) firstPass[index] = firstPass[2 * index + 1];
  }

  /** `firstPass[i]` is the hash after `(i + 1) * stride` notes. */
  function check(): void {
    const index = run.notes / stride - 1;
    if (index === kept) firstPass[kept++] = run.hash;
    else if (Number.isInteger(index) && firstPass[index] !== run.hash) onDivergence();
    if (kept === MOST_KEPT) thin();
  }

  return (fact) => {
    run.hash = Math.imul(run.hash ^ fact, 0x2c1b3c6d) >> 1;
    if (--run.untilCheck > 0) return;
    check();
    run.untilCheck = stride - (run.notes % stride);
    run.notes += run.untilCheck;
  };
}

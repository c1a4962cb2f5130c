import { Flag, Limit, isControl } from '../../trace/record';
import type { Step } from './step';

/** The most instructions of a trap handler that are waited through. */
const LONGEST_HANDLER = 50_000;

const RETRIED = 'An instruction that faulted and was printed again counts once.';
const GAP =
  'The PC jumps where no branch is, at a trap or a filtered part of the log; such a jump costs no cycles.';

interface Entry {
  step: Step;
  /** `suspect`: the log leaves it for no reason of its own, so it may have faulted. */
  state: 'done' | 'suspect' | 'faulted';
}

/** Holds each instruction until its successor is known, and until it is clear that it did not fault. */
export class StepQueue {
  private entries: Entry[] = [];
  private first = 0;
  /** Innermost last. */
  private suspects: Entry[] = [];
  private hasEnded = false;

  constructor(private readonly warn: (warning: string) => void) {}

  push(step: Step): void {
    const previous = this.entries.at(-1);
    if (previous) this.follow(previous, step.pc);
    this.entries.push({ step, state: 'done' });
  }

  end(): void {
    this.hasEnded = true;
  }

  /** The next instruction that is settled. */
  take(): Step | undefined {
    for (;;) {
      const waiting = this.entries.length - this.first;
      if (waiting <= (this.hasEnded ? 0 : 1)) return undefined;
      const { step, state } = this.entries[this.first];
      if (state === 'suspect' && !this.hasEnded && waiting <= LONGEST_HANDLER) return undefined;
      if (++this.first >= Math.max(waiting, 1024)) this.compact();
      if (state !== 'faulted') return step;
    }
  }

  private compact(): void {
    this.entries = this.entries.slice(this.first);
    this.suspects = this.entries.filter(({ state }) => state === 'suspect');
    this.first = 0;
  }

  private follow(entry: Entry, pc: bigint): void {
    const { step } = entry;
    const { operation } = step.parts[step.parts.length - 1];
    step.next = pc;
    if (step.template.resumes) return this.resume(pc);
    if (isControl(operation.kind) || fallsThrough(step, pc)) return;
    if (pc === step.pc) return step.template.repeats ? undefined : this.discard(entry);
    this.warn(GAP);
    if (operation.flags & Flag.Serial) return;
    entry.state = 'suspect';
    this.suspects.push(entry);
  }

  /** A handler returns to an instruction that faulted, and past one that was only interrupted. */
  private resume(pc: bigint): void {
    for (let index = this.suspects.length - 1; index >= 0; index--) {
      const entry = this.suspects[index];
      if (entry.step.pc === pc && !entry.step.template.repeats) this.discard(entry);
      else if (fallsThrough(entry.step, pc)) entry.state = 'done';
      else continue;
      this.suspects.splice(index, 1);
      return;
    }
  }

  private discard(entry: Entry): void {
    entry.state = 'faulted';
    this.warn(RETRIED);
  }
}

function fallsThrough({ pc, template: { length } }: Step, next: bigint): boolean {
  const distance = Number(next - pc);
  return length > 0 ? distance === length : distance > 0 && distance <= Limit.InstructionBytes;
}

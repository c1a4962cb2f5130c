import type { MicroOp } from '../trace/micro-op';
import { Flag, Kind } from '../trace/record';
import type { Expectation, Preamble } from '../trace/trace';
import { Assembler, type Loop, type Placed } from './assembler';
import { Bindings, addToPreamble, instantiate } from './instantiate';
import { TextLines } from './text-lines';

/**
 * Reads `.mtrace` bytes as they come. The work happens while a result is iterated, and so do the
 * `InputError`s: finish one result before asking for the next.
 * The micro-ops of one line in a loop share their register lists, so treat those as read-only.
 */
export class MtraceDecoder {
  /** Complete once the first micro-op is out. */
  readonly preamble: Preamble;
  /** Complete once the result of `end` is finished. */
  readonly expectations: Expectation[];

  private readonly lines: TextLines;
  private readonly assembler: Assembler;
  private readonly bindings: Bindings;
  /** Only the next micro-op tells whether this one ends its instruction. */
  private held: MicroOp | undefined;

  constructor(file: string) {
    this.lines = new TextLines(file);
    this.assembler = new Assembler(file, (error) => {
      throw error;
    });
    this.bindings = new Bindings(this.assembler.labels);
    this.preamble = this.assembler.preamble;
    this.expectations = this.assembler.expectations;
  }

  /** The caller may reuse `bytes` as soon as this returns. */
  push(bytes: Uint8Array): Iterable<MicroOp> {
    return this.decode(this.lines.push(bytes), false);
  }

  end(): Iterable<MicroOp> {
    return this.decode(this.lines.end(), true);
  }

  private *decode(lines: string[], final: boolean): Generator<MicroOp> {
    const { assembler } = this;
    for (let index = 0; index < lines.length; index++) {
      const atEnd = final && index === lines.length - 1;
      assembler.addLine(lines[index]);
      if (atEnd) assembler.end();
      for (let item = assembler.take(atEnd); item; item = assembler.take(atEnd)) {
        if (item.type === 'placed') {
          const finished = this.hold(item);
          if (finished) yield finished;
        } else if (item.type === 'loop') yield* this.expand(item);
        else addToPreamble(item, this.bindings, this.preamble);
      }
    }
    const last = final ? this.hold(undefined) : undefined;
    if (last) yield last;
  }

  private *expand({ count, variable, body }: Loop): Generator<MicroOp> {
    const { variables } = this.bindings;
    const iterations = this.bindings.resolve(count);
    for (let iteration = 0n; iteration < iterations; iteration++) {
      if (variable !== undefined) variables.set(variable, iteration);
      for (const item of body) {
        if (item.type === 'loop') yield* this.expand(item);
        else {
          const finished = this.hold(item);
          if (finished) yield finished;
        }
      }
    }
    if (variable !== undefined) variables.delete(variable);
  }

  /** Holds `next` back, and releases the micro-op before it. */
  private hold(next: Placed | undefined): MicroOp | undefined {
    const finished = this.held;
    this.held = next && instantiate(next, this.bindings);
    if (finished && finished.kind !== Kind.Snoop && !next?.op.continues) finished.flags |= Flag.Last;
    return finished;
  }
}

import type { State } from '../../state/state';
import { Flag, Word } from '../../trace/record';
import { type Chunk, type Trace, chunkOf, positionOf, rowOf } from '../../trace/trace';
import { NO_RECORD } from './feed';

const NO_CHUNK: Chunk = { words: new Int32Array(0), count: 0, firstInstruction: 0 };

/** A place in a trace, which is part of the machine's state. */
export interface TraceCursor {
  /** Where the record at the cursor starts in `words()`, or `NO_RECORD` past the end. */
  peek(): number;
  words(): Int32Array;
  /** Of the record that `peek` gave. */
  readonly position: () => number;
  advance(): void;
  seek(position: number): void;
  /** Passes over instructions from the start of the trace. Returns how many there were. */
  skip(instructions: number): number;
}

/** `oldestNeeded` gives the earliest position to which the machine could still rewind. */
export function createTraceCursor(
  state: State,
  trace: Trace,
  oldestNeeded: (otherwise: number) => number,
): TraceCursor {
  const at = state.variables({ chunk: 0, row: 0 });
  const loaded = { index: -1, chunk: NO_CHUNK };

  function load(): void {
    trace.release(Math.min(chunkOf(oldestNeeded(positionOf(at.chunk, 0))), at.chunk));
    loaded.chunk = trace.chunk(at.chunk) ?? NO_CHUNK;
    loaded.index = at.chunk;
  }

  function peekFurther(): number {
    if (loaded.index !== at.chunk) load();
    if (at.row >= loaded.chunk.count && loaded.chunk !== NO_CHUNK) {
      at.chunk++;
      at.row = 0;
      load();
    }
    return loaded.chunk === NO_CHUNK ? NO_RECORD : at.row * Word.Count;
  }

  const peek = (): number =>
    loaded.index === at.chunk && at.row < loaded.chunk.count ? at.row * Word.Count : peekFurther();

  state.afterRestore(() => (loaded.index = -1));

  return {
    peek,
    words: () => loaded.chunk.words,
    position: () => positionOf(at.chunk, at.row),
    advance() {
      at.row++;
    },
    seek(position) {
      at.chunk = chunkOf(position);
      at.row = rowOf(position);
    },
    skip(instructions) {
      let skipped = 0;
      for (let record; skipped < instructions && (record = peek()) !== NO_RECORD; at.row++) {
        if ((loaded.chunk.words[record] & (Flag.Last | Flag.WrongPath)) === Flag.Last) skipped++;
      }
      return skipped;
    },
  };
}

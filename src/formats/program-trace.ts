import type { Elf } from '../riscv/elf';
import { type Emulator, type EmulatorOptions, createEmulator } from '../riscv/emulator';
import { State } from '../state/state';
import { CHUNK_WORDS, ChunkBuilder } from '../trace/chunk-builder';
import { ForwardStore } from '../trace/chunk-store';
import { Flag, Word } from '../trace/record';
import type { Chunk, Trace } from '../trace/trace';
import { defaultSettings } from './format';
import { type TraceSource, traceOf } from './open-trace';
import type { Description } from './worker-protocol';

const CORRECT_PATH_ONLY =
  "A program's trace holds only the correct path, so its cycles can differ from those of the program itself.";

/** Runs the program on the caller's thread, a chunk ahead of what is asked for. The trace is not rewindable. */
export function programTrace(elf: Elf, options: EmulatorOptions = {}): Trace {
  const source = new ProgramSource(elf.path, createEmulator(new State(), elf, options));
  return traceOf(elf.path, source, new ForwardStore(source));
}

class ProgramSource implements TraceSource {
  readonly description: Description;
  readonly warnings = [CORRECT_PATH_ONLY];
  readonly expectations = [];
  readonly progress = undefined;

  private readonly chunk = new ChunkBuilder(new Int32Array());
  private readonly free: Int32Array[] = [];
  private failure: Error | undefined;

  constructor(
    path: string,
    private readonly emulator: Emulator,
  ) {
    const set = defaultSettings(path, { caches: 'modelled', pcShift: '1' });
    const preamble = { use: [], set, memory: [], tables: [] };
    this.description = { format: 'RISC-V program', compression: 'none', isPlainText: false, preamble };
  }

  /** The instructions before a fault come first, so that a reader who stops short of it never meets it. */
  next(): Chunk | undefined {
    const { chunk, emulator } = this;
    const firstInstruction = chunk.instructions;
    chunk.begin(this.free.pop() ?? new Int32Array(CHUNK_WORDS));
    try {
      while (!this.failure && chunk.hasRoom && emulator.step()) this.append(emulator.record);
    } catch (error) {
      this.failure = error as Error;
    }
    if (chunk.count > 0) return { words: chunk.words, count: chunk.count, firstInstruction };
    if (this.failure) throw this.failure;
    return undefined;
  }

  recycle({ words }: Chunk): void {
    this.free.push(words);
  }

  close(): void {
    this.emulator.close();
  }

  /** The emulator leaves scraps in the fields that a record does not use. */
  private append(record: Int32Array): void {
    const { chunk } = this;
    const at = chunk.count++ * Word.Count;
    chunk.instructions++;
    chunk.words.set(record, at);
    if (!(record[Word.Header] & Flag.HasAddress)) chunk.words.fill(0, at + Word.AddressLow, at + Word.Value);
    if (!(record[Word.Header] & Flag.HasValue)) chunk.words.fill(0, at + Word.Value, at + Word.Sources);
  }
}

import { TextLines, encodingOf } from '../../language/text-lines';
import type { ChunkBuilder } from '../../trace/chunk-builder';
import { InputError } from '../../trace/input-error';
import type { Expectation, Preamble } from '../../trace/trace';
import { type Decoder, type Head, type ReadOptions, defaultSettings } from '../format';
import { CpuChoice } from './cpu-choice';
import type { Step } from './step';
import { StepQueue } from './step-queue';
import { StepWriter } from './step-writer';

/** Better than any text fits `.mtrace`. */
export const LOG_FIT = 0.9;
/** How many of its first lines a log is judged by: its instruction set, and what was recorded. */
const SAMPLE_LINES = 2000;
/** How far past the second CPU the names of others are gathered. */
const LINES_FOR_NAMES = 2_000_000;

export const textOf = ({ bytes }: Head): string => new TextDecoder(encodingOf(bytes)).decode(bytes);

/** A line of the log's own, taken apart. */
export interface Entry {
  cpu: string;
  line: number;
}

/** What the text logs share: lines among other output, the choice of a CPU, faults, and branch outcomes. */
export abstract class LogDecoder<Line extends Entry> implements Decoder {
  preamble: Preamble = { use: [], set: [], memory: [], tables: [] };
  readonly warnings: string[] = [];
  readonly expectations: readonly Expectation[] = [];
  protected readonly cpus: CpuChoice;

  private readonly text: TextLines;
  private readonly writer = new StepWriter();
  private readonly queue = new StepQueue((warning) => this.warn(warning));
  /** Of the latest feed. */
  private lines: string[] = [];
  private at = 0;
  private bytesBefore = 0;
  private bytes = 0;
  private lineNumber = 0;
  private lastLineForNames = Infinity;
  private sample: Line[] | undefined = [];
  private isFed = false;
  private hasEnded = false;

  constructor(
    private readonly file: string,
    { cpu }: ReadOptions,
  ) {
    this.text = new TextLines(file);
    this.cpus = new CpuChoice(cpu === undefined ? undefined : String(cpu).trim());
  }

  get position(): number {
    return this.bytesBefore + Math.floor((this.bytes * this.at) / (this.lines.length || 1));
  }

  feed(bytes: Uint8Array | undefined): void {
    this.lines = bytes ? this.text.push(bytes) : this.text.end();
    this.at = 0;
    this.bytesBefore += this.bytes;
    this.bytes = bytes?.length ?? 0;
    this.isFed = !bytes;
  }

  fill(chunk: ChunkBuilder): boolean {
    while (chunk.hasRoom) {
      const step = this.queue.take();
      if (step) this.writer.write(chunk, step);
      else if (this.at < this.lines.length) this.readLine(this.lines[this.at++]);
      else if (this.isFed && !this.hasEnded) this.end();
      else return false;
    }
    return true;
  }

  /** Nothing for a line that is not the log's own, such as the program's output. */
  protected abstract parse(text: string, line: number): Line | undefined;
  /** Looks at the first entries, which are read afterwards like the rest. Returns the `pcShift`. */
  protected abstract begin(sample: readonly Line[]): number;
  /** Whether a last line, which lacks its line end, holds all that its instruction needs. */
  protected abstract isWhole(entry: Line): boolean;
  protected abstract read(entry: Line): void;
  /** After the last entry. */
  protected finish(): void {}

  protected emit(step: Step): void {
    if (step.template.warning) this.warn(step.template.warning);
    this.queue.push(step);
  }

  protected readonly warn = (warning: string): void => {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  };

  protected refuse(reason: string, line?: number): never {
    throw new InputError(reason, { file: this.file, line });
  }

  private readLine(text: string): void {
    const entry = this.parse(text, ++this.lineNumber);
    const isAdmitted = entry !== undefined && this.cpus.admits(entry.cpu);
    if (this.cpus.isAmbiguous) {
      this.lastLineForNames = Math.min(this.lastLineForNames, this.lineNumber + LINES_FOR_NAMES);
      if (this.lineNumber === this.lastLineForNames) this.refuse(this.cpus.objection()!);
    }
    if (!isAdmitted) return;
    if (this.isFed) this.readLast(entry);
    else if (!this.sample) this.read(entry);
    else if (this.sample.push(entry) === SAMPLE_LINES) this.readSample();
  }

  private readLast(entry: Line): void {
    this.readSample(entry);
    if (this.isWhole(entry)) this.read(entry);
    else this.warn(`The log breaks off within line ${entry.line.toLocaleString('en')}, which is left out.`);
  }

  private readSample(last?: Line): void {
    const { sample } = this;
    if (!sample) return;
    this.sample = undefined;
    const pcShift = String(this.begin(last && sample.length === 0 ? [last] : sample));
    this.preamble = { ...this.preamble, set: defaultSettings(this.file, { caches: 'modelled', pcShift }) };
    for (const entry of sample) this.read(entry);
  }

  private end(): void {
    this.hasEnded = true;
    const objection = this.cpus.objection();
    if (objection !== undefined) this.refuse(objection);
    this.readSample();
    this.finish();
    this.queue.end();
  }
}

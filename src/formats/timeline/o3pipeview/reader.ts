import { LogReader, fieldOf } from '../log-reader';
import type { Sample, Span, TimelineRow } from '../model';
import { PAGE_ROWS } from '../page-file';
import { Tally } from '../tally';
import { OWN_HEADER, PREFIX, RETIRE, STAGES, TICKS_A_CYCLE, readDisassembly } from './record';

/** gem5 prints a record when it frees the instruction. So many are held back, to be put in order of fetch. */
const HELD_RECORDS = 1 << 14;
const STAGE_NAMES = STAGES.map(({ name }) => name);

interface Entry {
  readonly sequence: number;
  readonly isFirstMicroOp: boolean;
  /** By stage, and then the store's. 0 for one that was not reached. */
  readonly ticks: number[];
  /** The PC, the micro-PC, the sequence number and the disassembly. */
  text: string;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
/** Of a squashed instruction the log tells only the last stage that it reached. */
const endOf = (ticks: number[]): number => ticks[RETIRE] || Math.max(...ticks.slice(0, RETIRE));

/** Reads what gem5 prints under `--debug-flags=O3PipeView`. A record is filed as its instruction, its ticks and its text. */
export class O3PipeViewReader extends LogReader {
  readonly format = 'O3PipeView';

  private isOurs = false;
  private entry: Entry | undefined;
  private readonly held: Entry[] = [];
  private lastSequence = -Infinity;
  private misplaced = 0;
  private unfinished = 0;
  private instructions = 0;
  private tally: Tally | undefined;
  /** Some tick at which a cycle starts, and the largest period that all stages keep to from there. */
  private edge = 0;
  private period = 0;
  private firstTick = Infinity;
  private lastTick = 0;

  samples(): Sample[] {
    const cycleAt = (tick: number): number => this.cycleAt(tick);
    return this.tally!.samples(cycleAt(this.firstTick) - 1, cycleAt(this.lastTick), [], cycleAt);
  }

  page(page: number): TimelineRow[] {
    return this.pages.lines(page).map((line, at) => this.rowOf(page * PAGE_ROWS + at, line));
  }

  protected take(line: string): void {
    // The simulated program's own output may leave its line open.
    const start = line.indexOf(PREFIX);
    if (start < 0) return void (this.isOurs ||= line === OWN_HEADER);
    const text = line.slice(start + PREFIX.length);
    const stage = STAGE_NAMES.indexOf(fieldOf(text, ':', 0)!);
    if (stage < 0) return;
    const tick = this.tick(fieldOf(text, ':', 1));
    if (stage === 0) return this.begin(tick, text.split(':'));
    if (!this.entry) return;
    this.entry.ticks[stage] = tick;
    if (stage !== RETIRE) return;
    if (fieldOf(text, ':', 2) === 'store') this.entry.ticks[RETIRE + 1] = this.tick(fieldOf(text, ':', 3));
    this.hold(this.entry);
    this.entry = undefined;
  }

  /** A tick that is cut short still parses, so only a line that has got past its own is taken. */
  protected override takeRest(rest: string): void {
    if (rest.includes(PREFIX) && !/:retire:\d+:store:\d/.test(rest)) this.refuse('the line is cut short');
    this.take(rest);
  }

  protected finish(): void {
    this.release(0);
    if (this.entry) this.unfinished++;
    if (this.isOurs || this.period === 0) this.period = TICKS_A_CYCLE;
    if (this.unfinished > 0)
      this.warnings.push(
        `Records without a "retire" line are left out: ${this.unfinished.toLocaleString('en')}.`,
      );
    if (this.misplaced > 0)
      this.warnings.push(
        `Records that repeat a sequence number, or come too late to be put in order: ${this.misplaced.toLocaleString('en')}. Does the log hold several CPUs?`,
      );
  }

  protected override cycleAt(tick: number): number {
    return Math.floor((tick - (this.edge % this.period)) / this.period);
  }

  private tick(text: string | undefined): number {
    // Some versions print a stage that was not reached as −1, signed or not.
    if (text === '-1' || text === '18446744073709551615') return 0;
    const tick = this.integer(text, 'tick');
    return tick < 0 ? this.refuse(`the tick must not be negative, as ${tick} is`) : tick;
  }

  private begin(tick: number, fields: string[]): void {
    const sequence = this.integer(fields[4], 'sequence number');
    const isFirstMicroOp = this.integer(fields[3], 'micro-PC') === 0;
    if (this.entry) this.unfinished++;
    const ticks = [tick, 0, 0, 0, 0, 0, 0, 0];
    // Joining makes a new string. A slice would keep its whole block of the file alive.
    this.entry = { sequence, isFirstMicroOp, ticks, text: fields.slice(2).join(':') };
  }

  private hold(entry: Entry): void {
    const { ticks } = entry;
    // gem5 leaves the fetch tick out for an instruction that was fetched before tracing began.
    ticks[0] ||= ticks.find((tick) => tick > 0) ?? 0;
    if (ticks[0] === 0) return;
    this.edge ||= ticks[0];
    for (let stage = 0; stage <= RETIRE; stage++)
      if (ticks[stage] > 0) this.period = gcd(Math.abs(ticks[stage] - this.edge), this.period);
    this.firstTick = Math.min(this.firstTick, ticks[0]);
    this.lastTick = Math.max(this.lastTick, ...ticks);
    if (this.held.push(entry) === 2 * HELD_RECORDS) this.release(HELD_RECORDS);
  }

  private release(kept: number): void {
    this.held.sort((a, b) => a.sequence - b.sequence);
    for (const { sequence, isFirstMicroOp, ticks, text } of this.held.splice(0, this.held.length - kept)) {
      const row = this.rowCount++;
      const hasRetired = ticks[RETIRE] > 0;
      const tally = (this.tally ??= new Tally(this.firstTick));
      if (sequence <= this.lastSequence) this.misplaced++;
      this.lastSequence = Math.max(this.lastSequence, sequence);
      tally.add('rows', ticks[0]);
      if (!hasRetired) tally.add('squashed', endOf(ticks));
      else if (isFirstMicroOp || this.instructions === 0) {
        tally.add('retired', ticks[RETIRE]);
        this.instructions++;
      }
      this.noteEnd(row, endOf(ticks), hasRetired);
      this.pages.add(row, `${this.instructions - 1},${ticks.join()}:${text}`);
    }
  }

  private rowOf(row: number, line: string): TimelineRow {
    const [numbers, pc, microPc, sequence, ...rest] = line.split(':');
    const [instruction, ...ticks] = numbers.split(',').map(Number);
    const disassembly = this.isOurs
      ? readDisassembly(rest.join(':'))
      : rest.join(':').trim().replace(/\s+/g, ' ');
    const hasRetired = ticks[RETIRE] > 0;
    const endedAt = this.cycleAt(endOf(ticks));
    const micro = Number(microPc) > 0 ? `, micro-op ${Number(microPc)}` : '';
    return {
      row,
      label: `${pc.replace(/^0x0+(?=.)/, '0x')}  ${disassembly}`,
      details: [`sequence number ${sequence}${micro}, fetched at tick ${ticks[0]}`],
      ...(hasRetired && { instruction }),
      fate: hasRetired ? 'retired' : 'squashed',
      endedAt,
      spans: this.spansOf(ticks, endedAt),
      links: [],
      events: [],
    };
  }

  private spansOf(ticks: number[], endedAt: number): Span[] {
    const spans: Span[] = [];
    // From the end, since a replay moves "issue" past a "complete" that was stamped earlier.
    let to = endedAt + 1;
    const isStale = ticks[RETIRE - 1] < ticks[RETIRE - 2];
    for (let stage = RETIRE; stage >= 0; stage--) {
      if (ticks[stage] === 0 || (isStale && stage === RETIRE - 1)) continue;
      const from = Math.min(this.cycleAt(ticks[stage]), to);
      if (from < to)
        spans.unshift({ stage: STAGES[stage].name, phase: STAGES[stage].phase, from, to, lane: 0 });
      to = from;
    }
    const writtenAt = this.cycleAt(ticks[RETIRE + 1]);
    if (ticks[RETIRE] > 0 && writtenAt > endedAt)
      spans.push({ stage: 'store', phase: 'write', from: endedAt + 1, to: writtenAt + 1, lane: 0 });
    return spans;
  }
}

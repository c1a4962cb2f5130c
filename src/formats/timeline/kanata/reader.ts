import { LogReader, fieldOf } from '../log-reader';
import type { EventKind, Sample, TimelineRow } from '../model';
import { PAGE_ROWS } from '../page-file';
import { EVENT_KINDS, Tally } from '../tally';
import { RowBuilder } from './row-builder';
import { RowIds } from './row-ids';

const VERSION = 4;
const RECENT_ROWS = 1 << 16;
const COMMAND = /^(?:C=?|[ILSERW])\t/;

const column = (line: string, index: number): string | undefined => fieldOf(line, '\t', index);

/**
 * Reads Kanata, the log of the Konata viewer. A line about a row is filed as the row, the cycle, the command, what
 * only the pass can know (a lane's number, a producer's row, the count of retirements), and the line's further columns.
 */
export class KanataReader extends LogReader {
  readonly format = 'Kanata';

  /** Whether Misspec wrote it. Only then do the columns beyond the format's own mean anything. */
  private isOurs = false;
  private hasHeader = false;
  private start = 0;
  private cycle = 0;
  private tally: Tally | undefined;
  private retired = 0;
  private readonly ids = new RowIds();
  private readonly lanes = new Map<string, number>();
  /** The rows that ended last, each at its own number modulo the length, so that none ends twice. */
  private readonly ended = new Float64Array(RECENT_ROWS).fill(-1);
  private strays = 0;
  private firstStray = 0;

  samples(): Sample[] {
    return this.tally!.samples(this.start, this.cycle, this.isOurs ? EVENT_KINDS : [], (cycle) => cycle);
  }

  page(page: number): TimelineRow[] {
    const first = page * PAGE_ROWS;
    const builders = Array.from(
      { length: Math.min(PAGE_ROWS, this.rowCount - first) },
      (_, at) => new RowBuilder(first + at, this.isOurs),
    );
    for (const line of this.pages.lines(page)) {
      const [row, cycle, command, known, ...columns] = line.split('\t');
      builders[Number(row) - first].take(command, Number(cycle), Number(known), columns);
    }
    return builders.map((builder) => builder.finish(this.cycle));
  }

  protected take(line: string): void {
    if (!COMMAND.test(line)) {
      if (line.trimStart().startsWith('Kanata')) this.readHeader(line);
      return;
    }
    const command = line[0];
    const first = column(line, 1)!;
    if (command === 'C') return this.moveOn(line[1] === '=', this.integer(first, 'cycle count'));
    const id = this.integer(first, 'instruction id');
    const row = command === 'I' ? this.begin(id) : this.ids.rowOf(id);
    if (row === undefined) return this.noteStray();
    const known = this.resolve(row, line);
    if (known === undefined) return;
    this.pages.add(row, `${row}\t${this.cycle}\t${command}\t${known}${line.slice(2 + first.length)}`);
  }

  protected finish(): void {
    if (this.strays > 0)
      this.warnings.push(
        `Lines that name an instruction which no "I" line began are left out: ${this.strays.toLocaleString('en')}, from line ${this.firstStray.toLocaleString('en')} on.`,
      );
  }

  private readHeader(line: string): void {
    const [, version, writer] = /^\s*Kanata[\t ]+(\d+)(\tMisspec)?/.exec(line) ?? [];
    if (version === undefined) return;
    if (this.hasHeader) this.refuse('a second log starts here; give each run a file of its own');
    if (Number(version) !== VERSION) this.refuse(`this is Kanata version ${version}, and Misspec reads 0004`);
    this.hasHeader = true;
    this.isOurs = writer !== undefined;
  }

  private moveOn(isAbsolute: boolean, count: number): void {
    const cycle = isAbsolute ? count : this.cycle + count;
    if (isAbsolute && this.rowCount === 0) this.start = cycle;
    else if (cycle < this.cycle) this.refuse(`time goes back here, from cycle ${this.cycle} to ${cycle}`);
    this.cycle = cycle;
  }

  private begin(id: number): number {
    this.ids.add(id, this.rowCount);
    (this.tally ??= new Tally(this.cycle)).add('rows', this.cycle);
    return this.rowCount++;
  }

  /** Checks and counts a line. Nothing, if it is to be left out. */
  private resolve(row: number, line: string): number | undefined {
    switch (line[0]) {
      case 'S':
      case 'E':
        if (!column(line, 3)?.trim())
          this.refuse('the line lacks its stage: expected an id, a lane and a name');
        return this.laneOf(column(line, 2)!.trim());
      case 'L':
        if (this.isOurs && column(line, 4) === 'event')
          this.countEvent(column(line, 5) as EventKind, column(line, 6));
        return this.integer(column(line, 2), 'label type');
      case 'W':
        return this.ids.rowOf(this.integer(column(line, 2), 'producer id')) ?? void this.noteStray();
      case 'R':
        return this.retire(row, line);
      default:
        return 0;
    }
  }

  private countEvent(kind: EventKind, cycle: string | undefined): void {
    if (!EVENT_KINDS.includes(kind)) this.refuse(`"${kind}" is no kind of event`);
    this.tally!.add(kind, this.integer(cycle, 'cycle'));
  }

  private retire(row: number, line: string): number | undefined {
    const type = this.integer(column(line, 3), 'type');
    if (type !== 0 && type !== 1) this.refuse(`the type must be 0 to retire or 1 to flush, not ${type}`);
    if (this.ended[row % RECENT_ROWS] === row) return undefined;
    this.ended[row % RECENT_ROWS] = row;
    this.noteEnd(row, this.cycle, type === 0);
    if (type === 1) {
      this.tally!.add('squashed', this.cycle);
      return 0;
    }
    const instruction = this.isOurs ? this.integer(column(line, 4), 'instruction number') : this.retired;
    // Further micro-ops of an instruction repeat its number.
    if (instruction >= this.retired) this.tally!.add('retired', this.cycle);
    this.retired = instruction + 1;
    return instruction;
  }

  /** A lane may have any name. */
  private laneOf(name: string): number {
    let lane = this.lanes.get(name);
    if (lane === undefined) {
      lane = /^\d$/.test(name) ? Number(name) : Math.max(-1, ...this.lanes.values()) + 1;
      this.lanes.set(name, lane);
    }
    return lane;
  }

  private noteStray(): void {
    if (this.strays++ === 0) this.firstStray = this.lineNumber;
  }
}

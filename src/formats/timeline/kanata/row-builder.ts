import { unescapeText } from '../escapes';
import { type EventKind, type Link, type Phase, type Span, type TimelineRow, inSpanOrder } from '../model';
import { guessPhase } from './phases';

type Draft<Value> = { -readonly [Key in keyof Value]: Value[Key] };

const PHASES: readonly Phase[] = ['front end', 'wait', 'execute', 'done', 'write', 'other'];
const LINK_KINDS: readonly Link['kind'][] = ['register', 'memory', 'violation'];

/** Puts one row together from its lines. The columns that only Misspec writes are described in writer.ts. */
export class RowBuilder {
  private readonly row: Draft<TimelineRow>;
  private readonly spans: Draft<Span>[] = [];
  private readonly links: Link[] = [];
  private readonly events: TimelineRow['events'][number][] = [];
  private readonly details: string[] = [];
  /** By lane. */
  private readonly open = new Map<number, { name: string; span: Draft<Span> }>();
  private hover = '';
  private readonly stageNotes = new Map<Span, string>();
  private startedAt = 0;

  constructor(
    row: number,
    private readonly isOurs: boolean,
  ) {
    this.row = {
      row,
      label: '',
      fate: 'in flight',
      spans: this.spans,
      links: this.links,
      events: this.events,
    };
  }

  /** `known` is what the reader worked out for the line, and `columns` are those after the id. */
  take(command: string, cycle: number, known: number, columns: string[]): void {
    if (command === 'I') this.begin(cycle, columns);
    else if (command === 'S') this.startStage(cycle, known, columns);
    else if (command === 'E') this.endStage(cycle, known, columns[1].trim());
    else if (command === 'L' && this.isOurs) this.ownLabel(known, columns);
    else if (command === 'L') this.label(known, columns[1] ?? '');
    else if (command === 'W') this.link(cycle, known, columns);
    else this.end(cycle, known, columns);
  }

  finish(lastCycle: number): TimelineRow {
    const { row, spans, details } = this;
    for (const { span } of this.open.values())
      span.to = row.endedAt === undefined ? lastCycle + 1 : span.from;
    if (!this.isOurs) this.finishForeign();
    if (spans.length === 0)
      spans.push({
        stage: 'in flight',
        phase: 'other',
        from: this.startedAt,
        to: row.endedAt ?? lastCycle + 1,
        lane: 0,
      });
    spans.sort(inSpanOrder);
    if (details.length > 0) row.details = details;
    return row;
  }

  private begin(cycle: number, [, thread = '']: string[]): void {
    this.startedAt = cycle;
    if (Number(thread) > 0) this.details.push(`thread ${Number(thread)}`);
  }

  private startStage(cycle: number, lane: number, [, written, phase, stage, undone]: string[]): void {
    const name = written.trim();
    this.endStage(cycle, lane);
    const span = this.isOurs
      ? ownSpan(stage ?? name, phase, cycle, cycle, lane, undone)
      : { stage: name, phase: guessPhase(name), from: cycle, to: cycle, lane };
    this.spans.push(span);
    this.open.set(lane, { name, span });
  }

  private endStage(cycle: number, lane: number, name?: string): void {
    const open = this.open.get(lane);
    if (!open || (name !== undefined && name !== open.name)) return;
    open.span.to = cycle;
    this.open.delete(lane);
  }

  private label(type: number, text: string): void {
    const latest = this.spans.at(-1);
    if (type === 0) this.row.label += text;
    else if (type === 1 || !latest) this.hover += text;
    else this.stageNotes.set(latest, (this.stageNotes.get(latest) ?? '') + text);
  }

  private ownLabel(type: number, [, written = '', role, ...values]: string[]): void {
    const text = unescapeText(written.replace(/\\n$/, ''));
    if (type === 0) this.row.label += text;
    else if (role === 'where') this.row.where = text;
    else if (role === 'wrong path') this.row.wrongPath = true;
    else if (role === 'event')
      this.events.push({
        kind: values[0] as EventKind,
        cycle: Number(values[1]),
        text: text.slice(`${values[0]}: `.length),
      });
    else if (role === 'span') {
      const [from, to, lane, phase, stage = ''] = values;
      this.spans.push(ownSpan(stage, phase, Number(from), Number(to), Number(lane)));
    } else this.details.push(text);
  }

  private link(cycle: number, fromRow: number, [, , written, toCycle, fromCycle]: string[]): void {
    const kind = this.isOurs ? LINK_KINDS.find((known) => known === written) : undefined;
    if (!kind) this.links.push({ kind: 'register', fromRow, toCycle: cycle });
    else
      this.links.push({
        kind,
        fromRow,
        toCycle: Number(toCycle),
        ...(fromCycle && { fromCycle: Number(fromCycle) }),
      });
  }

  private end(cycle: number, instruction: number, [, type]: string[]): void {
    const hasRetired = Number(type) === 0;
    this.row.fate = hasRetired ? 'retired' : 'squashed';
    this.row.endedAt = cycle;
    if (hasRetired) this.row.instruction = instruction;
    // Misspec's own last stage, retirement, takes the cycle of the "R" line.
    for (const [lane, { span }] of this.open)
      this.endStage(this.isOurs && span.from === cycle ? cycle + 1 : cycle, lane);
  }

  private finishForeign(): void {
    const linesOf = (text: string): string[] =>
      text
        .split('\\n')
        .map((line) => line.trim())
        .filter((line) => line !== '');
    this.row.label = linesOf(this.row.label).join(' ');
    this.details.push(...linesOf(this.hover));
    // A simulator may give the same note to the row and to its stage.
    for (const [{ stage }, note] of this.stageNotes)
      for (const line of linesOf(note))
        if (!this.hover.includes(line)) this.details.push(`${stage}: ${line}`);
    // A "W" line may come at any time while its consumer lives; the arrow belongs at the start of execution.
    const execution =
      this.spans.findLast(({ stage }) => stage.includes('X')) ??
      this.spans.find(({ phase }) => phase === 'execute');
    if (execution) this.row.links = this.links.map((link) => ({ ...link, toCycle: execution.from }));
  }
}

const ownSpan = (
  stage: string,
  phase: string,
  from: number,
  to: number,
  lane: number,
  undone?: string,
): Draft<Span> => ({
  stage: unescapeText(stage),
  phase: PHASES.find((known) => known === phase) ?? 'other',
  from,
  to,
  lane,
  ...(undone === 'undone' && { undone: true }),
});

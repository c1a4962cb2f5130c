/**
 * Writes Misspec's rows as Kanata. What the format has no place for goes into further columns, which Konata ignores:
 *
 *     S  id  lane  name    phase [stage [undone]]
 *     L  id  1     text    where | wrong path | event kind cycle | span from to lane phase stage
 *     W  id  from  0       kind toCycle [fromCycle]
 *     R  id  count type    [instruction]
 */
import { escapeText } from '../escapes';
import type { Span, TimelineRow } from '../model';

/** Konata attaches arrows to the stage that has a capital X. */
function stageColumns({ stage, phase, lane, undone }: Span): string {
  const name = escapeText(stage);
  if (undone) return `undone\t${phase}\t${name}\tundone`;
  return phase === 'execute' && lane === 0 ? `X\t${phase}\t${name}` : `${name}\t${phase}`;
}

function labelLines({ row, label, where, details = [], wrongPath, events }: TimelineRow): string {
  const hover = (text: string, columns = ''): string => `L\t${row}\t1\t${escapeText(text)}\\n${columns}\n`;
  let lines = `L\t${row}\t0\t${escapeText(label)}\n`;
  if (where !== undefined) lines += hover(where, '\twhere');
  if (wrongPath) lines += hover('wrong path', '\twrong path');
  for (const detail of details) lines += hover(detail);
  for (const { kind, cycle, text } of events)
    lines += hover(`${kind}: ${text}`, `\tevent\t${kind}\t${cycle}`);
  return lines;
}

/** No stage may follow an "R" line, so what a store does after it retires is hover text. */
const lateSpanLine = (row: number, { stage, phase, from, to, lane }: Span): string =>
  `L\t${row}\t1\t${escapeText(stage)}: ${to - from > 1 ? `cycles ${from} to ${to - 1}` : `cycle ${from}`}\\n\tspan\t${from}\t${to}\t${lane}\t${phase}\t${escapeText(stage)}\n`;

/** The log is in order of time, and rows come in order of fetch: a line waits until no row to come can precede it. */
export function* kanataText(rows: Iterable<TimelineRow>): Generator<string> {
  const pending = new Map<number, string>();
  const add = (cycle: number, line: string): void =>
    void pending.set(cycle, (pending.get(cycle) ?? '') + line);
  let written: number | undefined;
  let oldest = 0;
  let retired = 0;

  function take(before: number): string {
    let text = '';
    for (; oldest < before && pending.size > 0; oldest++) {
      const lines = pending.get(oldest);
      if (lines === undefined) continue;
      text += `C\t${oldest - written!}\n${lines}`;
      written = oldest;
      pending.delete(oldest);
    }
    return text;
  }

  yield 'Kanata\t0004\tMisspec\n';
  for (const each of rows) {
    const { row, spans, links, endedAt = Infinity, instruction } = each;
    const fetchedAt = spans[0].from;
    if (written === undefined) yield `C=\t${(written = fetchedAt - 1)}\n`;
    yield take(fetchedAt);
    oldest = fetchedAt;
    add(fetchedAt, `I\t${row}\t${row + 1}\t0\n${labelLines(each)}`);
    // A lane of ours has no gaps: each stage ends the one before it, and "R" the last.
    for (const span of spans) {
      if (span.from > endedAt) add(fetchedAt, lateSpanLine(row, span));
      else add(span.from, `S\t${row}\t${span.lane}\t${stageColumns(span)}\n`);
    }
    for (const { kind, fromRow, fromCycle = '', toCycle } of links)
      add(fetchedAt, `W\t${row}\t${fromRow}\t0\t${kind}\t${toCycle}\t${fromCycle}\n`);
    if (each.fate === 'retired') add(endedAt, `R\t${row}\t${retired++}\t0\t${instruction}\n`);
    else if (each.fate === 'squashed') add(endedAt, `R\t${row}\t${retired}\t1\n`);
  }
  yield take(Infinity);
}

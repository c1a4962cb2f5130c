import { OwnStage, type TimelineRow } from '../model';
import { OWN_HEADER, PREFIX, TICKS_A_CYCLE, writeDisassembly } from './record';

/** The format holds one attempt, which is the last, and nothing of a store's data half. */
function recordOf({ row, label, spans, fate, endedAt }: TimelineRow, microPc: number): string {
  const own = spans.filter(({ lane }) => lane === 0);
  const startOf = (name: OwnStage): number | undefined =>
    own.find(({ stage, undone }) => stage === name && !undone)?.from;
  const tick = (cycle = 0): number => cycle * TICKS_A_CYCLE;
  const retiredAt = fate === 'retired' ? endedAt : undefined;
  const dispatch = tick(startOf(OwnStage.Dispatch));
  const gap = label.indexOf('  ');
  const pc = label.slice(2, gap).padStart(8, '0');
  return (
    `${PREFIX}fetch:${tick(own[0].from)}:0x${pc}:${microPc}:${row + 1}:${writeDisassembly(label.slice(gap + 2))}\n` +
    `${PREFIX}decode:${tick(startOf(OwnStage.Decode)) || dispatch}\n` +
    // Misspec renames as it dispatches.
    `${PREFIX}rename:${dispatch}\n` +
    `${PREFIX}dispatch:${dispatch}\n` +
    `${PREFIX}issue:${tick(own.findLast(({ phase }) => phase === 'execute')?.from)}\n` +
    `${PREFIX}complete:${tick(startOf(OwnStage.Complete) ?? retiredAt)}\n` +
    `${PREFIX}retire:${tick(retiredAt)}:store:${tick(own.find(({ phase }) => phase === 'write')?.from)}\n`
  );
}

/** Writes Misspec's rows as gem5 would, but in order of fetch. */
export function* o3PipeViewText(rows: Iterable<TimelineRow>): Generator<string> {
  let instruction: number | undefined;
  let microPc = 0;
  yield `${OWN_HEADER}\n`;
  for (const row of rows) {
    if (row.fate === 'retired') {
      microPc = row.instruction === instruction ? microPc + 1 : 0;
      ({ instruction } = row);
    }
    yield recordOf(row, row.fate === 'retired' ? microPc : 0);
  }
}

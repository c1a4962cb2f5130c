/** Rows and totals in words, for the tooltip and for screen readers. */
import type { EventKind, Link, Sample, Span, TimelineRow } from '../../formats/timeline/model';
import { spansAt } from './layout';
import { EVENT_KINDS, type Period } from './samples';

const NUMBERS = new Intl.NumberFormat('en-US');
export const grouped = (count: number): string => NUMBERS.format(count);
export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

export function totalsText(samples: readonly Sample[]): string {
  const { rows, retired, squashed, cycle } = samples.at(-1)!;
  const cycles = cycle - samples[0].cycle;
  const parts = [counted(rows, 'row'), `${grouped(retired)} retired`, `${grouped(squashed)} squashed`];
  const ipc = cycles > 0 ? [`IPC ${(retired / cycles).toFixed(2)}`] : [];
  return [...parts, counted(cycles, 'cycle'), ...ipc].join(' · ');
}

export function periodLines({ from, to, ipc, events }: Period): string[] {
  const kinds = EVENT_KINDS.filter((kind) => events[kind] > 0);
  return [
    `Cycles ${grouped(from + 1)} to ${grouped(to)}`,
    `IPC ${ipc.toFixed(2)}`,
    ...kinds.map((kind) => counted(events[kind], kind)),
  ];
}

export function fateText({ row, fate, endedAt, wrongPath, instruction }: TimelineRow): string {
  return [
    `row ${grouped(row)}`,
    ...(instruction === undefined ? [] : [`instruction ${grouped(instruction + 1)}`]),
    ...(wrongPath ? ['wrong path'] : []),
    endedAt === undefined ? fate : `${fate} at cycle ${grouped(endedAt)}`,
  ].join(', ');
}

export const stageText = ({ stage, undone }: Span): string => (undone ? `${stage} (taken back)` : stage);

/** When it starts, and how long it lasts. */
export const cyclesText = ({ from, to }: Span): string =>
  to - from > 1 ? `${grouped(from)}, for ${grouped(to - from)}` : grouped(from);

export const eventText = ({ kind, cycle, text }: { kind: EventKind; cycle: number; text: string }): string =>
  `${kind} at cycle ${grouped(cycle)}${text && `: ${text}`}`;

export function linkText({ kind, fromRow }: Link, source: TimelineRow | undefined): string {
  const relation = { register: 'register from', memory: 'memory from', violation: 'ran ahead of' }[kind];
  return `${relation} row ${grouped(fromRow)}${source ? `: ${source.label}` : ''}`;
}

/** Of a whole row, or of one of its cycles. */
export function spokenText(row: TimelineRow, cycle?: number): string {
  if (cycle === undefined)
    return [row.label, row.where, fateText(row), ...row.events.map(eventText)].filter(Boolean).join('. ');
  const happenings = [
    ...spansAt(row, cycle).map(stageText),
    ...row.events.filter((event) => event.cycle === cycle).map(({ kind }) => kind),
    ...(row.endedAt === cycle ? [row.fate] : []),
  ];
  return `Cycle ${grouped(cycle)}: ${happenings.join(', ') || 'not in the pipeline'}`;
}

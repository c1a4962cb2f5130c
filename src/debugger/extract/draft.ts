/** A trace in the making, and its text. */
import { printMicroOp } from '../../language/printer';
import type { MicroOp } from '../../trace/micro-op';
import { Flag, KIND_NAMES, Kind, isControl } from '../../trace/record';
import { type Line, foldLoops } from './loops';
import type { MachineLines } from './machine-lines';

export interface Step {
  readonly op: MicroOp;
  /** Shared by the micro-ops of one instruction. */
  readonly instruction: number;
  /** Its place in the event's cast. Such a step is never removed. */
  readonly role?: number;
  /** It kept the event's store waiting. It stays, lest some accident of timing take the place of the cause. */
  readonly isCause?: boolean;
  /** As in `lw, histogram.c:11`. */
  readonly origin?: string;
  /** The latency with which it alone delays the cast as long as the chain behind it did. */
  readonly chainLatency?: number;
}

export interface Draft extends MachineLines {
  /** `memory` and `table` lines. */
  readonly contents: readonly string[];
  readonly steps: readonly Step[];
  /** Where it departs from the run in a way that the reader must be told. */
  readonly caveat?: string;
}

export interface Listing {
  readonly lines: readonly string[];
  /** By role: its line, from 1, and whether that is on a wrong path. */
  readonly cast: readonly { line: number; isWrong: boolean }[];
}

export const isCast = ({ role }: Step): boolean => role !== undefined;
export const isWrong = ({ op }: Step): boolean => (op.flags & Flag.WrongPath) !== 0;

export const altered = <Some extends Step>(step: Some, change: Partial<MicroOp>): Some => ({
  ...step,
  op: { ...step.op, ...change },
});

/** Names come from the input, so nothing in them may end the line or reorder it. */
export const comment = (text: string): string =>
  `# ${text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '?').slice(0, 200)}`;

/** Mends what removals have broken: a wrong path without its branch goes, and a stranded micro-op stands alone. */
export function wellFormed(steps: readonly Step[]): Step[] {
  const kept: Step[] = [];
  for (const step of steps) {
    const last = kept.at(-1);
    if (isWrong(step) && !(last && (isWrong(last) || isControl(last.op.kind)))) continue;
    const { kind, flags } = step.op;
    const isPlaced = kind === Kind.Snoop || flags & Flag.First || last?.instruction === step.instruction;
    kept.push(isPlaced ? step : altered(step, { flags: flags | Flag.First }));
  }
  return kept;
}

function remarkOn({ op, role, isCause, origin }: Step, roles: readonly string[]): string {
  const part =
    role === undefined ? isCause && 'holds up the store' : (roles[role] ?? `the ${KIND_NAMES[op.kind]}`);
  return [part, origin].filter(Boolean).join(': ');
}

/** `roles` name the cast in comments; by default, each goes by its kind. */
export function list(draft: Draft, header: readonly string[] = [], roles: readonly string[] = []): Listing {
  const settings = Object.entries(draft.set).map(([key, value]) => `${key}=${value}`);
  const preamble = [
    ...header.map(comment),
    `use ${draft.use.join(', ')}`,
    ...(settings.length > 0 ? [`set ${settings.join(' ')}`] : []),
    ...draft.contents,
  ];
  const body = foldLoops(
    wellFormed(draft.steps).map((step): Line => ({ step, text: printMicroOp(step.op) })),
  );
  const width = body.reduce((widest, { text }) => Math.max(widest, text.length), 0);
  const cast: Listing['cast'][number][] = [];
  const lines = body.map(({ step, text }, index) => {
    if (step?.role !== undefined)
      cast[step.role] = { line: preamble.length + index + 1, isWrong: isWrong(step) };
    const remark = step && remarkOn(step, roles);
    return remark ? `${text.padEnd(width)}  ${comment(remark)}` : text;
  });
  return { lines: [...preamble, ...lines], cast };
}

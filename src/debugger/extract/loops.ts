/** Writes lines that come round, with the same addresses or a steady stride, as a `repeat`. Nothing else changes. */
import { Flag, Kind, isControl } from '../../trace/record';
import type { Step } from './draft';

export interface Line {
  readonly text: string;
  /** None for the first and last line of a block. */
  readonly step?: Step;
}

const LONGEST_BODY = 12;
const ADDRESS = /\[(0x\w+)\]/;

const addressOf = ({ step }: Line): bigint => (isControl(step!.op.kind) ? 0n : (step!.op.address ?? 0n));

function startsInstruction(line: Line | undefined): boolean {
  const op = line?.step?.op;
  return !op || op.kind === Kind.Snoop || (op.flags & Flag.First) !== 0;
}

/** How many times the `period` lines from `start` come in a row. The cast keep lines of their own. */
function turnsOf(lines: readonly Line[], start: number, period: number): number {
  const step = (at: number): bigint => addressOf(lines[at]) - addressOf(lines[at - period]);
  const repeats = (at: number): boolean =>
    lines[at].step!.op.pc === lines[at - period].step!.op.pc &&
    lines[at].step!.role === undefined &&
    lines[at - period].step!.role === undefined &&
    lines[at].text.replace(ADDRESS, '') === lines[at - period].text.replace(ADDRESS, '') &&
    (at < start + 2 * period || step(at) === step(at - period));
  let end = start + period;
  while (end < lines.length && repeats(end)) end++;
  const turns = Math.floor((end - start) / period);
  return startsInstruction(lines[start + turns * period]) ? turns : turns - 1;
}

function loopOf(lines: readonly Line[], start: number, period: number, turns: number): Line[] {
  let variable = '';
  const body = lines.slice(start, start + period).map((line, index) => {
    const stride = addressOf(lines[start + period + index]) - addressOf(line);
    if (stride === 0n) return line;
    variable = ' as i';
    const term = stride < 0n ? `- ${-stride}` : `+ ${stride}`;
    return { ...line, text: line.text.replace(ADDRESS, `[$1 ${term}*i]`) };
  });
  const head = `repeat ${turns}${variable} {`;
  if (period === 1) return [{ ...body[0], text: `${head} ${body[0].text.replace(/ +/g, ' ')} }` }];
  return [{ text: head }, ...body.map((line) => ({ ...line, text: `  ${line.text}` })), { text: '}' }];
}

export function foldLoops(lines: readonly Line[]): Line[] {
  const folded: Line[] = [];
  for (let start = 0; start < lines.length;) {
    let best = { period: 1, turns: 1, saved: 0 };
    const mayStart = startsInstruction(lines[start]) && !(lines[start].step!.op.flags & Flag.WrongPath);
    for (let period = 1; mayStart && period <= LONGEST_BODY; period++) {
      const turns = turnsOf(lines, start, period);
      const saved = period * (turns - 1) - (period === 1 ? 1 : 2);
      if (saved > best.saved) best = { period, turns, saved };
    }
    const { period, turns, saved } = best;
    folded.push(...(saved > 0 ? loopOf(lines, start, period, turns) : [lines[start]]));
    start += period * turns;
  }
  return folded;
}

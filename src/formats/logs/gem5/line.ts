import { Flag, Kind } from '../../../trace/record';
import type { Entry } from '../log-decoder';

export interface Gem5Line extends Entry {
  /** Before version 21 a line has a PC or a symbol, never both. */
  pc: string | undefined;
  /** With its offset. */
  symbol: string | undefined;
  /** A micro-op's index. */
  micro: number | undefined;
  text: string;
  /** Empty unless the log has classes. */
  opClass: string;
  /** Results, addresses and flags. The heading of a macro-op has none. */
  tail: string | undefined;
  isMarkedFaulting: boolean;
}

/**
 * Not anchored, since the program's output may come first. A symbol may end in a dot and digits too, but more spaces
 * follow it than follow the index of a micro-op.
 */
const START =
  /(?<![\w.[\]])([a-z_][\w.[\]]*):? (?:A\d+ )?(?:\+ )?(?:T(\d+) : )?(?:(0x[\da-f]+|0)(?: @(.+?))?|@(.+?))(?:\. ?(\d+) {1,2}| +): /i;
const SEPARATOR = / :(?: |$)/;
const FAULTING = / *\(?\bFAULTING\b\)?/;

export function parseLine(whole: string, line: number): Gem5Line | undefined {
  const isMarkedFaulting = whole.includes('FAULTING');
  const text = isMarkedFaulting ? whole.replace(FAULTING, '') : whole;
  const match = START.exec(text);
  if (!match) return undefined;
  const [start, cpu, thread = '0', pc, symbol, loneSymbol, micro] = match;
  // x86 has the separator within its disassembly, so the fields count from the end.
  const fields = text.slice(match.index + start.length).split(SEPARATOR);
  const tail = fields.length > 1 ? fields.pop() : undefined;
  const hasClass = fields.length > 1 && /^[A-Z]\w+$/.test(fields[fields.length - 1]);
  const opClass = hasClass ? fields.pop()! : '';
  return {
    cpu: thread === '0' ? cpu : `${cpu}:T${thread}`,
    line,
    pc,
    symbol: symbol ?? loneSymbol,
    micro: micro === undefined ? undefined : Number(micro),
    text: (fields.length === 1 ? fields[0] : fields.join(' : ')).trim(),
    opClass,
    tail,
    isMarkedFaulting,
  };
}

const CLASSES: [RegExp, Kind, number?][] = [
  [/MemRead|Load$/, Kind.Load],
  [/MemWrite|Store$/, Kind.Store],
  [/^IntMult/, Kind.Mul],
  [/^IntDiv/, Kind.Div],
  [/MultAcc/, Kind.FMul, Flag.Variant],
  [/Mult/, Kind.FMul],
  [/Sqrt/, Kind.FDiv, Flag.Variant],
  [/Div/, Kind.FDiv],
  [/^FloatMisc/, Kind.FAdd, Flag.Variant],
  [/^(?:Float|Simd(?!Config)|Matrix)/, Kind.FAdd],
];

export function kindOfClass(opClass: string): { kind: Kind; flags: number } {
  const [, kind = Kind.Alu, flags = 0] = CLASSES.find(([pattern]) => pattern.test(opClass)) ?? [];
  return { kind, flags };
}

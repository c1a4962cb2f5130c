/** AArch64 registers, numbered as CBP-2025 does. */
import { type Kind, Register } from '../../../trace/record';

export const enum Id {
  Link = 30,
  StackPointer = 31,
  FirstVector = 32,
  Flags = 64,
  FirstPredicate = 66,
}

export interface NamedRegister {
  /** None for the zero register. */
  ids: number[];
  /** `x`, `w`, `q` and so on. */
  letter: string;
  /** What follows the dot of a vector, such as `16b`. */
  arrangement: string;
}

const NAME = /(?<![\w#<.])(?:([xwbhsdqvzfp])(\d+|zr)(?:\.(\d*[bhsdq]))?|w?sp|ureg0|lr|fp)(?!\w)/g;
const SPECIAL: Partial<Record<string, number>> = { ureg0: Register.FirstTemporary, lr: Id.Link, fp: 29 };

export function registersIn(text: string): NamedRegister[] {
  // A range such as {v0.4s-v3.4s} stands for each of its registers.
  const listed = text.replace(/([vz])(\d+)(\.\w+) ?- ?[vz](\d+)\.\w+/, (_, file, first, arrangement, last) =>
    Array.from(
      { length: ((last - first) & 3) + 1 },
      (_, index) => `${file}${(+first + index) & 31}${arrangement}`,
    ).join(),
  );
  return Array.from(listed.matchAll(NAME), ([name, letter = 'x', number, arrangement = '']) => ({
    ids: number === undefined ? [SPECIAL[name] ?? Id.StackPointer] : idsOf(letter, Number(number)),
    letter,
    arrangement,
  }));
}

function idsOf(letter: string, number: number): number[] {
  if (letter === 'x' || letter === 'w') return number <= Id.Link ? [number] : [];
  return [(letter === 'p' ? Id.FirstPredicate : Id.FirstVector) + (number & 31)];
}

export const idsIn = (registers: readonly NamedRegister[]): number[] => registers.flatMap(({ ids }) => ids);

/** What a gem5 line shows besides its text. */
export interface Gem5Hints {
  /** The access has moved a value of more than four bytes. */
  isWide: boolean;
  isVector: boolean;
  /** Of its class. */
  kind: Kind;
  flags: number;
}

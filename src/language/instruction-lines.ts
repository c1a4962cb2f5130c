import { InputError } from '../trace/input-error';
import { Flag, Kind } from '../trace/record';
import { parseLine } from './parser';
import { Scanner } from './scanner';

function holdsInstruction(text: string): boolean {
  let found = false;
  try {
    parseLine(new Scanner(text, '', 1), (statement) => {
      found ||=
        statement.type === 'operation' &&
        statement.kind !== Kind.Snoop &&
        !(statement.flags & Flag.WrongPath);
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return found;
}

/** The first line, from `line` on, that holds an operation. Lines count from 1. */
export function nextInstructionLine(lines: readonly string[], line: number): number | undefined {
  for (let at = Math.max(line, 1); at <= lines.length; at++) if (holdsInstruction(lines[at - 1])) return at;
  return undefined;
}

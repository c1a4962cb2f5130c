import { Flag, Kind } from '../trace/record';
import { readLine } from './read-line';

const holdsInstruction = (text: string): boolean =>
  readLine(text).statements.some(
    (statement) =>
      statement.type === 'operation' && statement.kind !== Kind.Snoop && !(statement.flags & Flag.WrongPath),
  );

/** The first line, from `line` on, that holds an operation. Lines count from 1. */
export function nextInstructionLine(lines: readonly string[], line: number): number | undefined {
  for (let at = Math.max(line, 1); at <= lines.length; at++) if (holdsInstruction(lines[at - 1])) return at;
  return undefined;
}

/** Guesses at what the author of a faulty line meant. */
import { InputError } from '../trace/input-error';

/** Habits from other languages. Each derails the parser on or just after itself, with a reason that would not help. */
const HABITS: [RegExp, string][] = [
  [/\/\/|\/\*|;/g, 'a comment starts with "#"'],
  [/(?<=\d)[,'](?=\d{3}\b)/g, 'digits are grouped with "_", as in 1_000'],
  [/[←⟵]/g, 'the arrow is written "<-"'],
  [/[→⟶]/g, 'the arrow is written "->"'],
];

/** A better error than the parser's own for the line `text`, if a habit explains it. */
export function withHabitNamed(error: InputError, text: string): InputError {
  const { place } = error;
  if (place?.column === undefined) return error;
  for (const [habit, reason] of HABITS)
    for (const { 0: found, index } of text.matchAll(habit)) {
      const column = index + 1;
      const endColumn = column + found.length;
      if (place.column >= column && place.column <= endColumn)
        return new InputError(reason, { ...place, column, endColumn });
    }
  return error;
}

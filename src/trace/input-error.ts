import { distance } from 'fastest-levenshtein';

/** Where something was written. Lines and columns count from 1. */
export interface Place {
  /** A path, or a name for the origin such as `--set`. */
  file: string;
  line?: number;
  column?: number;
  endColumn?: number;
}

export const describePlace = ({ file, line, column }: Place): string =>
  [file, line, column].filter((part) => part !== undefined).join(':');

/** The user's input is at fault. Front ends print the message and no stack. */
export class InputError extends Error {
  constructor(
    readonly reason: string,
    readonly place?: Place,
  ) {
    super(place ? `${describePlace(place)}: ${reason}` : reason);
    this.name = 'InputError';
  }
}

const lettersOf = (word: string): string => [...word].sort().join('');

/** Swapped letters cost two edits, which alone would leave "laod" as near to "fadd" as to "load". */
function editsBetween(word: string, candidate: string): number {
  const edits = distance(word, candidate);
  return edits === 2 && lettersOf(word) === lettersOf(candidate) ? 1 : edits;
}

/** The end of an "unknown …" message: `; did you mean "load"?`, or nothing when no candidate is near. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = editsBetween(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? '' : `; did you mean "${nearest}"?`;
}

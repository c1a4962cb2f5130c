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

/** The end of an "unknown …" message: `; did you mean "load"?`, or nothing when no candidate is near. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? '' : `; did you mean "${nearest}"?`;
}

import { InputError } from '../trace/input-error';
import { parseLine } from './parser';
import { Scanner } from './scanner';
import type { Statement } from './statement';

export interface Reading {
  /** Those that were whole before the error, if there is one. */
  statements: Statement[];
  error?: InputError;
}

/** What the parser makes of a line on its own. */
export function readLine(text: string): Reading {
  const statements: Statement[] = [];
  try {
    parseLine(new Scanner(text, '', 1), (statement) => statements.push(statement));
    return { statements };
  } catch (error) {
    if (error instanceof InputError) return { statements, error };
    throw error;
  }
}

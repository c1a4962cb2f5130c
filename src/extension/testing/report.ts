/** A line of `misspec test --json`. */
import type { Place } from '../../trace/input-error';

export interface Outcome {
  expectation: string;
  line?: number;
  passed: boolean;
  /** Of one that failed. */
  message?: string;
}

export interface Report {
  passed: boolean;
  /** Why the file did not run to its end. */
  error?: { message: string } & Partial<Place>;
  expectations: Outcome[];
  warnings?: string[];
}

function parsed(line: string): Report | undefined {
  try {
    const value = JSON.parse(line) as Partial<Report> | null;
    return Array.isArray(value?.expectations) ? (value as Report) : undefined;
  } catch {
    return undefined;
  }
}

/** The report on one file, and what a plugin printed besides. With no report, what was printed is the error. */
export function readReport(stdout: string, stderr: string): { report: Report; printed: string[] } {
  const lines = stdout.split(/\r?\n/).filter((line) => line !== '');
  const index = lines.findLastIndex(parsed);
  if (index < 0) {
    const error = { message: stderr || 'the test ended without a result' };
    return { report: { passed: false, error, expectations: [] }, printed: lines };
  }
  return {
    report: parsed(lines[index])!,
    printed: [...lines.toSpliced(index, 1), ...(stderr ? [stderr] : [])],
  };
}

/** A name for each expectation that survives a move to another line. Equal texts are numbered. */
export function keysOf(texts: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return texts.map((text) => {
    counts.set(text, (counts.get(text) ?? 0) + 1);
    return `${counts.get(text)} ${text}`;
  });
}

/** For a message that is shown at its line. */
export const withoutPlace = (message: string, file: string): string =>
  message.startsWith(`${file}:`) ? message.slice(file.length).replace(/^(?::\d+)*: /, '') : message;

import { execFile } from 'node:child_process';
import { withOwnNode } from '../own-node';

export interface Printed {
  stdout: string;
  /** What went to standard error, or else why the process failed. */
  complaint: string;
}

const MOST_OUTPUT_BYTES = 64 << 20;

/** Runs `misspec` in a process of its own, where a plugin can neither block nor reach the extension host. */
export function runMisspec(words: readonly string[], signal: AbortSignal): Promise<Printed> {
  const { command, args, options } = withOwnNode('misspec.js', ...words);
  return new Promise((resolve) => {
    execFile(command, args, { ...options, signal, maxBuffer: MOST_OUTPUT_BYTES }, (error, stdout, stderr) =>
      resolve({ stdout, complaint: stderr.trim().replace(/^misspec: /m, '') || (error?.message ?? '') }),
    );
  });
}

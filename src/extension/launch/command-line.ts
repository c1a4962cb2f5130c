import { execFile } from 'node:child_process';
import { withOwnNode } from '../own-node';

export interface Printed {
  stdout: string;
  /** Or why the process could not run. */
  stderr: string;
}

const MOST_OUTPUT_BYTES = 64 << 20;

/** Runs `misspec` in a process of its own, where a plugin can neither block nor reach the extension host. */
export function runMisspec(words: readonly string[], signal: AbortSignal): Promise<Printed> {
  const { command, args, options } = withOwnNode('misspec.js', ...words);
  return new Promise((resolve) => {
    execFile(command, args, { ...options, signal, maxBuffer: MOST_OUTPUT_BYTES }, (error, stdout, stderr) =>
      resolve({
        stdout,
        stderr:
          stderr.trim().replace(/^misspec: /m, '') || (typeof error?.code === 'string' ? error.message : ''),
      }),
    );
  });
}

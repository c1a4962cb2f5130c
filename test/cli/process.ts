import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';

export const BUNDLE = join(__dirname, '../../dist/misspec.js');

/** The built command, as a process of its own. */
export function misspec(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BUNDLE, ...args], {
    encoding: 'utf8',
    timeout: 170_000,
  });
  return { status, stdout, stderr };
}

/** What `run --json` prints. It must succeed. */
export function resultOf(...args: string[]) {
  const { status, stdout, stderr } = misspec('run', '--json', ...args);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The message of a command that must end with status 2, and print neither a result nor a stack. */
export function complaintOf(...args: string[]) {
  const { status, stdout, stderr } = misspec(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).not.toMatch(/^\s+at /m);
  return stderr;
}

/** Decompression by the system's `xz` and `zstd`, which are many times faster than the libraries. */
import { spawn, spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Blocks } from './byte-stream';

/** Messages are matched in English, and the user's default options could change what is written. */
const environment = (): NodeJS.ProcessEnv => ({ ...process.env, LC_ALL: 'C', XZ_OPT: '', XZ_DEFAULTS: '' });

/** Relative entries of PATH are passed over: they would run a program from the folder that holds the trace. */
export function findProgram(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, process.platform === 'win32' ? `${name}.exe` : name))
    .find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export async function* pipeThrough(program: string, options: string[], input: Blocks): Blocks {
  const child = spawn(program, options, { env: environment(), windowsHide: true });
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (complaint += text));
  const failure = new Promise<Error | undefined>((settle) => {
    child.on('error', settle);
    child.on('close', (status, signal) => {
      const cause =
        complaint.trim().split(': ').at(-1) || `${program} ended with ${signal ?? `status ${status}`}`;
      settle(status === 0 ? undefined : new Error(cause));
    });
  });
  let readFailure: Error | undefined;
  // A broken pipe only means that the program has stopped, and its status tells why.
  pipeline(input, child.stdin).catch((error: Error) => {
    if (error.name === 'InputError') readFailure = error;
  });
  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    const error = await failure;
    if (readFailure) throw readFailure;
    if (error) throw error;
  } finally {
    child.kill();
    child.stdout.destroy();
    await failure;
  }
}

/** The unpacked size that an xz file's index states. A truncated file has no index. */
export function xzContentSize(program: string, path: string): number | undefined {
  const { stdout } = spawnSync(program, ['--robot', '--list', resolve(path)], {
    env: environment(),
    encoding: 'utf8',
    windowsHide: true,
  });
  return Number(/^totals\t\d+\t\d+\t\d+\t(\d+)/m.exec(stdout ?? '')?.[1]) || undefined;
}

// Finds and runs other programs. Like all of setup/, it must work before node_modules exists.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const isWindows = process.platform === 'win32';

/** Something on this machine is missing or failed. The message is all that the user needs. */
export class SetupError extends Error {}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of the first of `names` that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => (isWindows ? [`${name}.exe`, `${name}.cmd`] : [name]))
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(isExecutable);
}

function spawn(program, args, options) {
  // On Windows npm and code are batch files, which only a shell can start.
  if (isWindows && program !== process.execPath) {
    const line = [findProgram(program) ?? program, ...args].map((word) => `"${word}"`).join(' ');
    return spawnSync(line, { cwd: root, shell: true, ...options });
  }
  return spawnSync(program, args, { cwd: root, ...options });
}

/** Runs a step of the set-up, and shows its output only if it fails. */
export function runQuietly(program, args, options) {
  const result = spawn(program, args, { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
  if (result.status === 0) return;
  const output = result.error?.message ?? (result.stdout + result.stderr).trim();
  throw new SetupError(
    `\`${[program, ...args].join(' ')}\` failed:\n${output.split('\n').slice(-25).join('\n')}`,
  );
}

/** Runs a Node script on this terminal, and takes its exit status for our own. */
export function handOver(script, args) {
  process.exitCode = spawn(process.execPath, [join(root, script), ...args], { stdio: 'inherit' }).status ?? 1;
}

/** Runs a script's body. A `SetupError` ends it with the message and no stack. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, vi } from 'vitest';
import { BUNDLE } from '../../cli/process';

const root = mkdtempSync(join(tmpdir(), 'misspec-study-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

const example = (name: string) => readFileSync(join(__dirname, '../../../examples', name));
export const PROGRAM = example('programs/partial-overlap.elf');

/** A load that overtakes its store, so many times. */
export const trace = (rounds: number) => `repeat ${rounds} as i {
  top: div    r1 <- r2, r3
       store  [0x8000 + 8*i] via r1 <- r4 = i + 1
       load   r5 <- [0x8000 + 8*i]
       branch r8 -> top taken if i < ${rounds - 1}
}
`;

/**
 * A plugin whose runs stall, with the main thread busy, while the file `gate` is beside it. Each run then leaves its
 * process id in `gate.PID`.
 */
export const GATED = `
import { existsSync, writeFileSync } from 'node:fs';
import { NO_OP, dependencePredictor } from 'misspec';
export default dependencePredictor({
  id: 'gated',
  summary: 'Waits at a gate.',
  create() {
    const gate = __dirname + '/gate';
    if (existsSync(gate)) writeFileSync(gate + '.' + process.pid, '');
    while (existsSync(gate)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    return { waitsFor: () => NO_OP, explain: () => 'it holds no load back' };
  },
});
`;

export const stalledIn = (folder: string) =>
  readdirSync(folder).flatMap((name) => (name.startsWith('gate.') ? Number(name.slice(5)) : []));

/** Writes a study with its files into a new folder. */
export function writeStudy(
  study: object | string,
  files: Record<string, string | Buffer> = {},
  name = 'folder',
) {
  const folder = join(mkdtempSync(join(root, 'case-')), name);
  const write = (file: string, content: string | Buffer | object) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(folder, file), isRaw ? content : JSON.stringify(content));
  };
  for (const [file, content] of Object.entries({ ...files, 's.study.json': study })) write(file, content);
  return { folder, path: join(folder, 's.study.json'), results: join(folder, 's.results'), write };
}

export function startSweep(
  args: string[],
  options: { env?: NodeJS.ProcessEnv; detached?: boolean } = {},
  bundle = BUNDLE,
) {
  const child = spawn(process.execPath, [bundle, 'sweep', ...args], {
    ...options,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  // Workers share its standard error, so this waits for them too.
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  return { child, output, ended };
}

export const sweep = (...args: string[]) => startSweep(args).ended;

export const until = <Value>(condition: () => Value | Promise<Value>) =>
  vi.waitUntil(condition, { timeout: 90_000, interval: 20 });

export const reportsIn = (results: string) =>
  ['results.json', 'results.csv'].map((name) => readFileSync(join(results, name), 'utf8'));

/** Each finished run's file, with a mark that changes if the file is written again. */
export function finishedIn(results: string): Record<string, string> {
  const runs = join(results, 'runs');
  const names = existsSync(runs) ? readdirSync(runs).filter((name) => /^\w+\.json$/.test(name)) : [];
  return Object.fromEntries(
    names.map((name) => {
      const { ino, mtimeMs } = statSync(join(runs, name));
      return [name, `${ino} ${mtimeMs}`];
    }),
  );
}

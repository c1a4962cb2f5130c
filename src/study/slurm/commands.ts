/** Slurm's own commands. No shell comes between. */
import { execFile } from 'node:child_process';
import { InputError } from '../../trace/input-error';

/** Slurm's default `MaxArraySize`. */
const USUAL_ARRAY_SIZE = 1001;

export interface QueuedTask {
  /** The job's name. */
  readonly array: string;
  readonly index: number;
  /** As `scancel` takes it. */
  readonly id: string;
  /** Such as `PENDING` or `TIMEOUT`. */
  readonly state: string;
  readonly reason?: string;
}

function call(command: string, args: readonly string[]): Promise<string> {
  // A user's SQUEUE_PARTITION would hide tasks, which would then be submitted twice.
  // A sweep inside another job's task must not hand on that task's index.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SLURM_ARRAY)_/.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(command, args, { env, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const said = stderr
        .trim()
        .split('\n')
        .map((line) => line.replace(/^\w+: (error: )?/, ''))
        .join('; ');
      const reason =
        error.code === 'ENOENT'
          ? `Slurm's ${command} is not on PATH; use a cluster's login node, or --shard for another scheduler`
          : `${command} failed: ${said || stdout.trim() || (error.signal ?? `status ${error.code}`)}`;
      reject(new InputError(reason));
    });
  });
}

/** The most tasks in one array, by the text of `scontrol show config`. It is 0 where arrays are turned off. */
export function arrayLimitIn(config: string): number {
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE;
  const tasks = /^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/m.exec(config)?.[1] ?? size;
  return Math.min(Number(size), Number(tasks));
}

export const arrayLimit = async (): Promise<number> =>
  arrayLimitIn(await call('scontrol', ['show', 'config']));

/** Gives the job's id. */
export const sbatch = async (args: readonly string[]): Promise<string> =>
  /^\d+/m.exec(await call('sbatch', ['--parsable', ...args]))?.[0] ?? '?';

/** Slurm also lists tasks that ended in the last few minutes. */
export async function tasksOf(arrays: readonly string[]): Promise<QueuedTask[]> {
  if (arrays.length === 0) return [];
  const listing = await call('squeue', [
    '--noheader',
    '--all',
    '--array',
    '--states=all',
    `--name=${arrays.join(',')}`,
    '--format=%j %K %i %T %r',
  ]);
  return [...listing.matchAll(/^(\S+) (\d+|N\/A) (\S+) (\S+) (.*)$/gm)].map(
    ([, array, index, id, state, reason]) => ({
      array,
      index: Number(index) || 0,
      id,
      state,
      reason: reason.trim() === 'None' ? undefined : reason.trim(),
    }),
  );
}

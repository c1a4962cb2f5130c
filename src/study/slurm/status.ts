/** Where each run stands, by the folder of results and by Slurm's queue. */
import { readFileSync } from 'node:fs';
import type { Failure } from '../job';
import type { Run } from '../sweep/run';
import type { Store } from '../sweep/store';
import { type QueuedTask, tasksOf } from './commands';
import { type JobArray, arraysIn, logOf } from './job-array';

export const STATES = ['done', 'failed', 'queued', 'running', 'missing'] as const;

export interface Standing {
  readonly run: Run;
  readonly state: (typeof STATES)[number];
  readonly failure?: Failure;
  /** Slurm's id of its latest task. */
  readonly task?: string;
  /** Why it waits, or why its task ended without a result. */
  readonly reason?: string;
  readonly log?: string;
}

/** Slurm's final states. In any other, a task may still make its runs. */
const ENDINGS: Readonly<Record<string, string | undefined>> = {
  BOOT_FAIL: 'its node did not start',
  CANCELLED: 'its task was cancelled',
  COMPLETED: 'its task ended',
  DEADLINE: 'its task missed the deadline',
  FAILED: 'its task failed',
  NODE_FAIL: 'its node failed',
  OUT_OF_MEMORY: 'its task ran out of memory; raise --mem',
  PREEMPTED: 'its task was preempted',
  REVOKED: 'its task was revoked',
  TIMEOUT: 'its task reached the time limit; raise --time',
};

/** What slurmstepd writes to a task's log, which outlasts the queue's memory. */
const LAST_WORDS: readonly [RegExp, string][] = [
  [/DUE TO TIME LIMIT/, 'TIMEOUT'],
  [/oom[-_]kill|exceeded (job )?memory limit/i, 'OUT_OF_MEMORY'],
  [/DUE TO PREEMPTION/, 'PREEMPTED'],
  [/DUE TO NODE FAILURE/, 'NODE_FAIL'],
  [/\*\*\* JOB .* CANCELLED AT/, 'CANCELLED'],
];

interface Attempt {
  readonly array: JobArray;
  readonly index: number;
}

function textOf(log: string): string | undefined {
  try {
    return readFileSync(log, 'utf8');
  } catch {
    return undefined;
  }
}

function endingOf({ array, index }: Attempt, task?: QueuedTask): Pick<Standing, 'task' | 'reason' | 'log'> {
  const log = logOf(array, index);
  const text = textOf(log);
  const state = LAST_WORDS.find(([words]) => words.test(text ?? ''))?.[1] ?? task?.state;
  const reason = state ? ENDINGS[state] : `its task ${text === undefined ? 'never started' : 'ended'}`;
  return { task: task?.id, reason, log: text === undefined ? undefined : log };
}

/** `ask` is called only if an unfinished run was once submitted, so a local sweep needs no Slurm. */
export async function standingsOf(runs: readonly Run[], store: Store, ask = tasksOf): Promise<Standing[]> {
  const attempts = new Map(
    runs.filter((run) => !store.isDone(run)).map(({ key }): [string, Attempt[]] => [key, []]),
  );
  for (const array of arraysIn(store.folder))
    for (const [index, task] of array.tasks.entries())
      for (const { key } of task) attempts.get(key)?.push({ array, index });
  const listed = await ask([...new Set([...attempts.values()].flat().map(({ array }) => array.name))]);
  const queue = new Map(listed.map((task) => [`${task.array} ${task.index}`, task]));
  const taskOf = ({ array, index }: Attempt): QueuedTask | undefined => queue.get(`${array.name} ${index}`);

  return runs.map((run): Standing => {
    const tried = attempts.get(run.key);
    // Read after the queue: a task that has left it has written all that it will.
    const outcome = tried && store.find(run)?.outcome;
    if (!tried || outcome?.measurement) return { run, state: 'done' };
    const live = tried.map(taskOf).find((task) => task && !ENDINGS[task.state]);
    if (live) {
      const isQueued = /^PENDING|REQUEUE|HOLD|SPECIAL_EXIT/.test(live.state);
      return {
        run,
        state: isQueued ? 'queued' : 'running',
        task: live.id,
        reason: isQueued ? live.reason : undefined,
      };
    }
    const failure = outcome?.failure;
    const last = tried.at(-1);
    const ending = last && (!failure || failure.cause === 'crash') ? endingOf(last, taskOf(last)) : {};
    return { run, state: failure ? 'failed' : 'missing', failure, ...ending };
  });
}

export const isInQueue = ({ state }: Standing): boolean => state === 'queued' || state === 'running';

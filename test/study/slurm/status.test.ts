import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { arrayLimitIn } from '../../../src/study/slurm/commands';
import { createArray, logOf } from '../../../src/study/slurm/job-array';
import { standingsOf } from '../../../src/study/slurm/status';
import { requestOf } from '../../../src/study/slurm/submit';
import { Store } from '../../../src/study/sweep/store';
import { writeStudy } from '../sweep/studies';

test("a run's state and its reason come from the queue or, once that has forgotten the task, from its log", async () => {
  const store = new Store(writeStudy({}).results);
  const runs = [...'abcdef'].map((key) => ({ key }));
  const array = createArray(
    store.folder,
    runs.slice(0, 5).map((run) => [run]),
  );
  const queue = [
    { state: 'PENDING', reason: 'Priority' },
    { state: 'COMPLETING' },
    { state: 'OUT_OF_MEMORY' },
  ];
  writeFileSync(
    logOf(array, 3),
    'slurmstepd: error: *** JOB 7 ON node CANCELLED AT 2026-01-01T00:00:00 DUE TO TIME LIMIT ***\n',
  );
  const standings = await standingsOf(runs, store, async () =>
    queue.map((task, index) => ({ ...task, array: array.name, index, id: `7_${index}` })),
  );
  expect(standings.map(({ state, reason }) => [state, reason])).toEqual([
    ['queued', 'Priority'],
    ['running', undefined],
    ['missing', 'its task ran out of memory; raise --mem'],
    ['missing', 'its task reached the time limit; raise --time'],
    ['missing', 'its task never started'],
    ['missing', undefined],
  ]);
});

test.each([
  ['MaxArraySize            = 40001\nSchedulerParameters     = (null)', 40001],
  ['MaxArraySize = 40001\nSchedulerParameters = bf_continue,max_array_tasks=500', 500],
  ['MaxArraySize = 0', 0],
])('%j allows arrays of %i tasks', (config, limit) => {
  expect(arrayLimitIn(config)).toBe(limit);
});

test('further options reach sbatch in any spelling, unless they would hide the tasks', () => {
  const sbatch = ['--account=a b', '-q low', '--exclusive', '--wait-all-nodes=1'];
  expect(requestOf({ mem: '2G', sbatch })).toEqual([
    '--mem=2G',
    '--account=a b',
    '-q',
    'low',
    '--exclusive',
    '--wait-all-nodes=1',
  ]);
  for (const option of ['--job-name=x', '-Jx', '--array 1-2', 'script.sh'])
    expect(() => requestOf({ sbatch: [option] })).toThrow(/^--sbatch: /);
});

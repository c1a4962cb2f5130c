import { chmodSync, existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { programOf } from '../../../scripts/setup/system-programs.mjs';
import {
  GATED,
  PROGRAM,
  finishedIn,
  reportsIn,
  stalledIn,
  startSweep,
  sweep,
  trace,
  until,
  writeStudy,
} from '../sweep/studies';
import { MAX_ARRAY_SIZE, hasSlurm, startCluster } from './cluster';

describe.skipIf(!hasSlurm)('on a real Slurm', () => {
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  beforeAll(async () => void (cluster = await startCluster()));
  afterAll(() => cluster?.stop());

  const onCluster = (...args: string[]) => startSweep(args, { env: cluster.env }).ended;
  const statusOf = async (...args: string[]) =>
    JSON.parse((await onCluster(...args, '--status', '--json')).stdout);
  const queue = (format: string, ...filters: string[]) =>
    cluster
      .slurm('squeue', '--noheader', '--array', `--format=${format}`, ...filters)
      .split('\n')
      .filter(Boolean);
  const small = { inputs: ['a.elf'], max: 500 };

  test('a sweep whose tasks are killed submits only what is missing, and ends with the results of a local one', async () => {
    const study = { ...small, machines: ['blind', 'gated'], vary: { rob: [32, 64] } };
    const { path, folder, results, write } = writeStudy(study, { 'a.elf': PROGRAM, 'gated.ts': GATED });
    const args = [path, '--offer', join(folder, 'gated.ts')];
    const alone = join(folder, 'alone');
    await sweep(...args, '--out', alone);

    write('gate', '');
    const first = await onCluster(...args, '--slurm');
    expect(first.stderr.match(/\d+ tasks?/g)).toEqual([`${MAX_ARRAY_SIZE} tasks`, '1 task']);
    await until(() => stalledIn(folder).length === 2 && queue('%i').length === 2);
    expect(await statusOf(...args)).toMatchObject({ done: 2, running: 2, missing: 0 });
    const finished = finishedIn(results);

    cluster.slurm('scancel', '--full', '--signal=KILL', ...queue('%i'));
    await until(() => queue('%i').length === 0);
    const killed = await statusOf(...args);
    expect(killed.failed + killed.missing).toBe(2);
    expect(killed.runs.at(-1).reason).toMatch(/cancelled|failed/);

    rmSync(join(folder, 'gate'));
    const second = await onCluster(...args, '--slurm', '--wait', '--per-task', '2');
    expect(second.stderr).toMatch(/Submitted job \d+: 2 runs in 1 task\./);
    expect(second.status).toBe(0);
    expect(reportsIn(results)).toEqual(reportsIn(alone));
    expect(finishedIn(results)).toMatchObject(finished);
  });

  test.each([`100% %j %a '" $(touch hacked)\n; x`, 'back\\slash %j'])(
    'names stay text, in the inputs and in the folder %j',
    async (place) => {
      const names = ['$(touch hacked) `touch hacked`', `=a "b" 'c' <script>%j\n#SBATCH --hold`];
      const { path, folder, results } = writeStudy(
        { title: names[0], inputs: ['*.mtrace'], machines: { [names[1]]: 'blind' } },
        { [`${names[0]}.mtrace`]: trace(3), [`${names[1]}.mtrace`]: trace(4) },
        place,
      );
      const { status, stdout, stderr } = await onCluster(path, '--slurm', '--wait', '--json');
      expect(status, stderr).toBe(0);
      expect(JSON.parse(stdout).rows.map(({ input, figures }) => [input, figures.instructions])).toEqual([
        [names[0], 12],
        [names[1], 16],
      ]);
      const [array] = readdirSync(join(results, 'slurm')).map((name) => join(results, 'slurm', name));
      expect(readFileSync(join(array, 'task.sh'), 'utf8')).not.toMatch(/hacked|script|#SBATCH/);
      expect(readFileSync(join(array, '0.log'), 'utf8')).toContain(names[0]);
      expect(
        readdirSync(folder, { recursive: true }).filter((name) => /(^|\/)hacked$/.test(String(name))),
      ).toEqual([]);
    },
  );

  test('queued tasks have the options asked for, are not submitted twice, and outlive an edit of the study', async () => {
    const { path, folder, results, write } = writeStudy(
      { ...small, machines: ['blind'] },
      { 'a.elf': PROGRAM },
    );
    // The submitter dies as soon as Slurm has the job, before it hears the id.
    write('bin/sbatch', `#!/bin/sh\n${programOf('slurm-client')} "$@" >/dev/null\nkill -KILL $PPID\n`);
    chmodSync(join(folder, 'bin/sbatch'), 0o755);
    const env = { ...cluster.env, PATH: join(folder, 'bin') + delimiter + process.env.PATH };
    const options = ['--partition', 'closed', '--time', '7', '--mem', '300M', '--sbatch=--comment two words'];
    expect((await startSweep([path, '--slurm', ...options], { env }).ended).status).toBeNull();
    expect(queue('%P|%l|%m|%k')).toEqual(['closed|7:00|300M|two words']);

    write('s.study.json', { ...small, machines: ['perfect', 'blind'] });
    const again = await startSweep([path, '--slurm', ...options], {
      env: { ...cluster.env, SQUEUE_PARTITION: 'main' },
    }).ended;
    expect(again.stderr).toMatch(/: 1 run in 1 task\./);
    expect(again.stdout).toMatch(/^2 runs: 0 done, 0 failed, 2 queued/);
    expect(queue('%i')).toHaveLength(2);

    write('s.study.json', 'half an edit');
    cluster.slurm('scontrol', 'update', 'PartitionName=closed', 'State=UP');
    await until(() => Object.keys(finishedIn(results)).length === 2);
    write('s.study.json', { ...small, machines: ['blind', 'perfect'] });
    expect(await onCluster(path, '--slurm', '--wait')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('nothing to submit'),
    });
  });

  test("a refusal is told in sbatch's words, and leaves no array behind", async () => {
    const { path, results } = writeStudy(small, { 'a.elf': PROGRAM });
    const { status, stderr } = await onCluster(path, '--slurm', '--partition', 'nowhere');
    expect(status).toBe(2);
    expect(stderr).toMatch(/^misspec: sbatch failed: .*invalid partition.*nowhere/);
    expect(readdirSync(join(results, 'slurm'))).toEqual([]);
  });
});

test('without Slurm on PATH, the error says what to do', async () => {
  const { path, folder, results } = writeStudy({ inputs: ['a.elf'] }, { 'a.elf': PROGRAM });
  const { status, stderr } = await startSweep([path, '--slurm'], { env: { PATH: folder } }).ended;
  expect(status).toBe(2);
  expect(stderr).toMatch(/is not on PATH; use a cluster's login node, or --shard/);
  expect(existsSync(join(results, 'slurm'))).toBe(false);
});

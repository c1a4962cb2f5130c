import { existsSync, readFileSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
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
} from './studies';

const FILES = { 'a.elf': PROGRAM, 'b.mtrace': trace(50), 'gated.ts': GATED };
const STUDY = { inputs: ['a.elf', 'b.mtrace'], machines: ['blind', 'store-sets'], max: 200 };

function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // Where nothing reaps orphans, a dead one stays as a zombie.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test('a sweep killed at random moments ends as one left alone, and makes no finished run again', async () => {
  const { path, folder, results } = writeStudy({ ...STUDY, vary: { rob: [32, 64] } }, FILES);
  const startedAt = performance.now();
  await sweep(path, '--jobs', '2', '--out', join(folder, 'alone'));
  const length = performance.now() - startedAt;
  const moments = Array.from({ length: 5 }, () => (0.1 + 0.35 * Math.random()) * length);

  let finished = {};
  for (const [round, moment] of moments.entries()) {
    const { child, ended } = startSweep([path, '--jobs', '2'], { detached: true });
    await Promise.race([setTimeout(moment), ended]);
    // In turn the parent alone, and its whole process group.
    if (child.exitCode === null) process.kill(round % 2 ? -child.pid : child.pid, 'SIGKILL');
    await ended;
    expect(finishedIn(results), `killed after ${moments} ms`).toMatchObject(finished);
    finished = finishedIn(results);
  }
  const last = await sweep(path);
  expect(last.status).toBe(0);
  expect(last.stderr).toMatch(new RegExp(`^${8 - Object.keys(finished).length} runs? to make`));
  expect(finishedIn(results)).toMatchObject(finished);
  expect(reportsIn(results)).toEqual(reportsIn(join(folder, 'alone')));
});

function gatedSweep() {
  const study = writeStudy(
    { inputs: ['a.elf'], machines: ['gated', 'blind'], max: 200 },
    { ...FILES, gate: '' },
  );
  const args = [study.path, '--offer', join(study.folder, 'gated.ts')];
  return {
    ...study,
    args,
    ...startSweep(args, { detached: true }),
    stalled: until(() => stalledIn(study.folder)[0]),
  };
}

test('a killed worker is one failed run, which the next sweep makes again', async () => {
  const { folder, args, ended, stalled } = gatedSweep();
  process.kill(await stalled, 'SIGKILL');
  const { status, stderr } = await ended;
  expect(status).toBe(70);
  expect(stderr).toContain('a on gated: failed: its process was ended by SIGKILL');
  expect((await sweep(...args, '--status')).stdout).toMatch(/^2 runs: 1 done, 1 failed/);
  rmSync(join(folder, 'gate'));
  expect(await sweep(...args)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^1 run to make, 1 done/),
  });
});

test.each([
  ['SIGKILL to the parent', (pid: number) => process.kill(pid, 'SIGKILL')],
  ['Ctrl+C', (pid: number) => process.kill(-pid, 'SIGINT')],
])('%s leaves no worker behind, not even a busy one', async (_, interrupt) => {
  const { child, ended, stalled } = gatedSweep();
  const worker = await stalled;
  interrupt(child.pid);
  await ended;
  await expect.poll(() => isRunning(worker), { timeout: 30_000 }).toBe(false);
});

test('the result of an input that changed during its run is not kept', async () => {
  const { folder, args, write, ended, stalled } = gatedSweep();
  await stalled;
  write('a.elf', trace(5));
  rmSync(join(folder, 'gate'));
  expect(await ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\.elf changed after the sweep began/),
  });
  write('a.elf', PROGRAM);
  expect((await sweep(...args, '--status')).stdout).toMatch(/^failed +a on gated/m);
});

test('a torn, empty or foreign file counts as missing, and only an abandoned draft is removed', async () => {
  const { path, results } = writeStudy(STUDY, FILES);
  await sweep(path);
  const reports = reportsIn(results);
  const [torn, empty, foreign, sound] = Object.keys(finishedIn(results)).map((name) =>
    join(results, 'runs', name),
  );
  writeFileSync(torn, readFileSync(torn).subarray(0, 300));
  writeFileSync(empty, '');
  writeFileSync(foreign, readFileSync(sound));
  writeFileSync(join(results, 'hashes.json'), '{"notes":');
  for (const draft of ['0123abcd', '4567cdef']) writeFileSync(`${torn}.${draft}.partial`, '{');
  utimesSync(`${torn}.0123abcd.partial`, 1, 1);

  expect((await sweep(path)).stderr).toMatch(/^3 runs to make, 1 done/);
  expect(reportsIn(results)).toEqual(reports);
  expect(
    readdirSync(join(results, 'runs'))
      .join()
      .match(/\w+(?=\.partial)/g),
  ).toEqual(['4567cdef']);
});

test('shards that share a folder are together the whole, whatever was done before', async () => {
  const { path, folder, results } = writeStudy(STUDY, FILES);
  await sweep(path, '--out', join(folder, 'whole'));
  expect((await sweep(path, '--shard', '1/3')).stdout).toMatch(/^2 runs: 2 done/);
  expect(await sweep(path, '--collect')).toMatchObject({
    status: 75,
    stdout: expect.stringContaining('2 runs have no result'),
  });
  const others = await Promise.all(['2/3', '3/3'].map((shard) => sweep(path, '--shard', shard)));
  expect(others.map(({ stderr }) => stderr.split('\n')[0])).toEqual(['1 run to make.', '1 run to make.']);
  expect((await sweep(path, '--collect')).status).toBe(0);
  expect(reportsIn(results)).toEqual(reportsIn(join(folder, 'whole')));
});

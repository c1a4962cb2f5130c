import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { executable, systemCall, A0, DATA } from '../riscv/guest';
import { PROGRAM, sweep, trace, writeStudy } from '../study/sweep/studies';
import { complaintOf, resultOf } from './process';

test('SimPoints are weighted as single runs of their intervals say, each warmed up from before it', async () => {
  const simpoints = { points: 'a.simpoints', weights: 'a.weights', interval: '1K' };
  const { path, folder } = writeStudy(
    { inputs: [{ path: 'a.elf', simpoints }], use: 'blind', warmup: 300 },
    { 'a.elf': PROGRAM, 'a.simpoints': '0 1\r\n7 0\r\n9 2\r\n', 'a.weights': '0.75 0\n2.5e-1 1\n0 2\n' },
  );
  const single = (...region: string[]) =>
    resultOf(join(folder, 'a.elf'), '--use', 'blind', '--max', '1000', ...region);
  const [first, later] = [single(), single('--skip', '6700', '--warmup', '300')];
  const [{ figures, launch }] = JSON.parse((await sweep(path, '--json')).stdout).rows;
  expect(first.cycles).not.toBe(later.cycles);
  expect(figures.ipc).toBeCloseTo(1000 / (0.25 * first.cycles + 0.75 * later.cycles), 10);
  expect(figures.violationsPki).toBeCloseTo(0.25 * first.violations + 0.75 * later.violations, 10);
  expect(launch).toMatchObject({ skip: 6700, warmup: 300, max: 1000 });
});

test('regions may be files of their own', async () => {
  const regions = [
    { path: 'a.mtrace', weight: 1 },
    { path: 'b.mtrace', weight: 3 },
  ];
  const { path, folder } = writeStudy(
    { inputs: [{ name: 'both', regions }] },
    { 'a.mtrace': trace(2), 'b.mtrace': trace(40) },
  );
  const [a, b] = regions
    .map((region) => resultOf(join(folder, region.path)))
    .map((run) => run.cycles / run.instructions);
  const [row] = JSON.parse((await sweep(path, '--json')).stdout).rows;
  expect(row).toMatchObject({ input: 'both', launch: { program: '../b.mtrace' } });
  expect(row.figures.ipc).toBeCloseTo(4 / (a + 3 * b), 10);
});

test("a program opens its files from the study's folder, wherever the sweep was started", async () => {
  const [OPENAT, READ, EXIT] = [56, 63, 93];
  const code = [
    systemCall(OPENAT, -100, DATA, 0),
    systemCall(READ, { from: A0 }, DATA, 64),
    systemCall(EXIT, { from: A0 }),
  ];
  const files = {
    'a.elf': Buffer.from(executable(code, Buffer.from('data/f'.padEnd(64, '\0')))),
    'data/f': 'seven b',
  };
  const { path } = writeStudy({ inputs: [{ path: 'a.elf', readable: 'data' }] }, files);
  expect((await sweep(path)).stderr).toContain('warning: a: The program exited with status 7.');
});

test('failed runs are told with their cause and stop no other, and only they are tried again', async () => {
  const inputs = ['none.elf', { path: 'a.elf', skip: 'mian' }, 'b.mtrace'];
  const { path, results } = writeStudy({ inputs }, { 'a.elf': PROGRAM, 'b.mtrace': trace(3) });
  const { status, stdout } = await sweep(path);
  expect(status).toBe(2);
  expect(stdout).toMatch(/2 runs failed:.*none\.elf: no such file.*did you mean "main"/s);
  expect(JSON.parse(readFileSync(join(results, 'results.json'), 'utf8')).rows[2].figures.instructions).toBe(
    12,
  );
  expect((await sweep(path)).stderr).toMatch(/^1 run to make, 1 done before\.\nCannot run .*none\.elf/);
});

test('a failure of the checker gives status 3', async () => {
  const { path } = writeStudy(
    { inputs: ['b.mtrace'], machines: ['blind lq-search.enabled=false'] },
    { 'b.mtrace': trace(3) },
  );
  const { status, stdout } = await sweep(path, '--json');
  expect([status, JSON.parse(stdout).rows[0].failure.cause]).toEqual([3, 'checker']);
});

test('a claim that does not hold gives status 1', async () => {
  const claims = (of: string, above: string) => [{ claim: 'It is faster', checks: [{ of, above }] }];
  const study = { inputs: ['b.mtrace'], machines: ['blind', 'perfect'] };
  const { path, write } = writeStudy(
    { ...study, claims: claims('blind', 'perfect') },
    { 'b.mtrace': trace(30) },
  );
  expect((await sweep(path)).status).toBe(1);
  write('s.study.json', { ...study, claims: claims('perfect', 'blind') });
  expect(await sweep(path)).toMatchObject({ status: 0, stderr: expect.stringMatching(/^0 runs to make/) });
});

test('--status runs and writes nothing, and --schema needs no study', async () => {
  const { path, results } = writeStudy({ inputs: ['a.elf'] }, { 'a.elf': PROGRAM });
  expect((await sweep(path, '--status')).stdout).toBe(
    '1 run: 0 done, 0 failed, 0 queued, 0 running, 1 missing\nmissing  a on default\n',
  );
  expect(existsSync(results)).toBe(false);
  expect(JSON.parse((await sweep('--schema')).stdout).required).toEqual(['inputs']);
});

test.each([
  [['--shard', '0/2'], /I from 1 to N/],
  [['--jobs', '0'], /1 or more/],
  [['--time', '5'], /--time has no effect without --slurm/],
  [['--status', '--slurm'], /cannot be used with/],
  [['--out', __filename], /cannot make this folder/],
])('%j is refused', (flags, message) => {
  expect(
    complaintOf('sweep', writeStudy({ inputs: ['a.elf'] }, { 'a.elf': PROGRAM }).path, ...flags),
  ).toMatch(message);
});

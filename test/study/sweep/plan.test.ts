import { cpSync, mkdirSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { requestsFor } from '../../../src/machine/choice';
import { resolveMachine } from '../../../src/machine/machine';
import { Digests } from '../../../src/study/sweep/digests';
import { openSweep, runsOf } from '../../../src/study/sweep/sweep';
import { pluginText } from '../../machine/plugin-text';
import { PROGRAM, startSweep, trace, writeStudy } from './studies';

const planOf = async (study: object, files = {}) =>
  (await openSweep(writeStudy({ inputs: ['a.elf'], ...study }, { 'a.elf': PROGRAM, ...files }).path)).plan;

describe('machines and points', () => {
  test("every combination runs, but a machine without a mechanism's setting runs once for it", async () => {
    const vary = { ROB: { from: 32, to: 100, times: 2 }, 'store-sets.ssit': ['1KB', 4096, 1024] };
    const { cells, heading } = await planOf({ machines: ['blind', 'store-sets'], vary });
    expect(heading.varied).toEqual({ rob: [32, 64], 'store-sets.ssit': [1024, 4096] });
    expect(cells.map(({ machine, point }) => [machine, ...Object.values(point)].join(' '))).toEqual([
      ...['blind 32', 'blind 64'],
      ...['store-sets 32 1024', 'store-sets 32 4096', 'store-sets 64 1024', 'store-sets 64 4096'],
    ]);
  });

  test("a run's launch names a plugin's default only where that is in use", async () => {
    const { path, folder } = writeStudy(
      { inputs: ['a.elf', 'b.mtrace'] },
      { 'a.elf': PROGRAM, 'b.mtrace': 'use blind\nnop\n', 'p.ts': pluginText('own') },
    );
    const { cells } = (await openSweep(path, { plugin: [join(folder, 'p.ts')] })).plan;
    expect(cells.map(({ launch }) => launch.use)).toEqual([['own'], []]);
  });

  test('named machines keep the order of the file, and the first is the baseline', async () => {
    const { path } = writeStudy(
      '\ufeff{ // sizes\r\n "inputs": ["a.elf"], "machines": { "128": "rob=128", "64": "rob=64", }, }',
    );
    expect((await openSweep(path)).plan.heading).toMatchObject({
      title: 's',
      machines: ['128', '64'],
      baseline: '128',
    });
  });

  test('a launch gives the same machine as the study, with machine files flattened and paths from the results', async () => {
    const files = { 'm.misspec.json': '{ "use": ["blind"], "set": { "rob": 48, "l1d.latency": 6 } }' };
    const study = {
      config: 'm.misspec.json',
      max: '2K',
      machines: { m: { use: 'perfect', set: { ROB: '96' } } },
    };
    const [{ launch }] = (await planOf(study, files)).cells;
    expect(launch).toEqual({
      program: '../a.elf',
      max: 2000,
      use: ['blind', 'perfect'],
      set: { rob: 96, 'l1d.latency': 6 },
    });
    expect(resolveMachine(requestsFor(launch, { file: '' })).description).toMatchObject({
      dependence: 'perfect',
      rob: 96,
    });
  });

  test('a setting is warned of only if it has an effect on none of the machines that are given it', async () => {
    const study = { set: { 'store-sets.ssit': 64 }, machines: ['store-sets', 'blind store-sets.lfst=8'] };
    expect((await planOf(study)).warnings).toEqual([
      expect.stringMatching(/json:1:\d+: store-sets.lfst has no effect/),
    ]);
  });

  test('shards deal out every run once', async () => {
    const plan = await planOf({ vary: { rob: { from: 32, to: 92, step: 10 } } });
    const shards = [1, 2, 3].map((index) => runsOf(plan, { index, count: 3 }));
    expect(shards.map(({ length }) => length)).toEqual([3, 2, 2]);
    expect(new Set(shards.flat())).toEqual(new Set(plan.runs));
  });
});

describe('inputs', () => {
  const namesOf = async (inputs: unknown[], files: string[]) =>
    (await planOf({ inputs }, Object.fromEntries(files.map((name) => [name, PROGRAM])))).heading.inputs;

  test.each([
    ['t/*.elf', ['x', 'y[1]']],
    ['t/**/{x,z}.elf', ['z', 'x']],
    ['t/[!y]*', ['x']],
    ['t/?.el[a-f]', ['x']],
    ['t/y[1].elf', ['y[1]']],
  ])('%s finds %j', async (pattern, names) => {
    expect(await namesOf([pattern], ['t/x.elf', 't/y[1].elf', 't/.hidden.elf', 't/deep/er/z.elf'])).toEqual(
      names,
    );
  });

  test('a pattern finds linked files, but no folder, no stored result and nothing twice', async () => {
    const files = ['t (old)/x.elf', 't (old)/a.results/y.elf', 'elsewhere/z.elf'];
    const { path, folder } = writeStudy(
      { inputs: ['t (old)/**'] },
      Object.fromEntries(files.map((name) => [name, PROGRAM])),
    );
    symlinkSync('../elsewhere/z.elf', join(folder, 't (old)/linked.elf'));
    symlinkSync('.', join(folder, 't (old)/circle'));
    expect((await openSweep(path)).plan.heading.inputs).toEqual(['linked', 'x']);
  });

  test("a file of the exact name wins over a pattern's matches", async () => {
    expect(await namesOf(['[ab].elf'], ['[ab].elf', 'b.elf'])).toEqual(['[ab]']);
  });

  test('namesakes are told apart by their arguments, their paths or a number', async () => {
    const inputs = [
      { path: 'a.elf', args: [1] },
      { path: 'a.elf', args: [2] },
      '*/b.elf',
      'c.elf',
      'c.elf',
      { name: 'c (2)', path: 'a.elf' },
    ];
    expect(await namesOf(inputs, ['x/b.elf', 'y/b.elf', 'c.elf'])).toEqual([
      'a 1',
      'a 2',
      'x/b.elf',
      'y/b.elf',
      'c',
      'c (3)',
      'c (2)',
    ]);
  });

  test.each([
    ['none.elf', /none\.elf: no such file/],
    ['*.xz', /no file matches/],
    ['.', /this is a folder/],
    ['empty', /the file is empty/],
    ['odd.mtrace', /odd\.mtrace:1:5: unknown mechanism "blond"/],
    [{ path: 'a.elf', stdin: 'none' }, /none: no such file/],
    [{ path: 'a.elf', readable: 'none' }, /none: no such file/],
    [
      { path: 'a.elf', simpoints: { points: 'p', weights: 'empty', interval: 10 } },
      /p:1: cluster 0 has no weight/,
    ],
    [
      { path: 'a.elf', simpoints: { points: 'w', weights: 'p', interval: 10 } },
      /w:1: expected an interval and a cluster/,
    ],
  ])('%j is found wrong before any run, and the rest is planned', async (input, message) => {
    const files = { empty: '', 'odd.mtrace': `use blond\n${trace(2)}`, p: '3 0\n', w: '0.5 0\n' };
    const { runs } = await planOf({ inputs: [input, 'a.elf'] }, files);
    expect(runs.map(({ refusal }) => refusal?.message)).toEqual([expect.stringMatching(message), undefined]);
  });
});

describe("a run's key", () => {
  test('is shared by runs that are the same in other words', async () => {
    const files = { 'b.mtrace': trace(2), 'copy.mtrace': trace(2) };
    const { cells, runs } = await planOf(
      { inputs: ['*.mtrace'], machines: ['', 'store-sets', 'store-sets.ssit=4096'] },
      files,
    );
    expect([cells.length, runs.length]).toEqual([6, 1]);
  });

  test("takes a trace's own lines into account", async () => {
    const study = { inputs: ['b.mtrace'], machines: ['', 'blind', 'store-sets'] };
    const { cells } = await planOf(study, { 'b.mtrace': `use blind\n${trace(2)}` });
    const [plain, blind, storeSets] = cells.map(({ parts }) => parts[0].run.key);
    expect(plain).toBe(blind);
    expect(plain).not.toBe(storeSets);
  });

  test('changes with all that a result depends on, and with nothing else', async () => {
    const input = { path: 'a.elf', args: ['x'], stdin: 'in', readable: 'data' };
    const plugin = `import './part';\nimport sizes from './sizes.json';\nimport 'lib';\nvoid sizes;${pluginText('own')}`;
    const files = {
      'a.elf': PROGRAM,
      'b.elf': PROGRAM,
      in: '1',
      'data/deep/f': '1',
      'p.ts': plugin,
      'part.ts': '',
      'sizes.json': '1',
      'node_modules/lib/index.js': '',
    };
    const keyWith = async (study: object, edits = {}) => {
      const { path, folder } = writeStudy({ inputs: [input], use: 'own', ...study }, { ...files, ...edits });
      return (await openSweep(path, { offer: [join(folder, 'p.ts')] })).plan.runs[0].key;
    };
    const studies = [
      ...[{ args: ['y'] }, { path: 'b.elf' }, { stdin: undefined }, { skip: 1 }].map((change) => ({
        inputs: [{ ...input, ...change }],
      })),
      ...[{}, { warmup: 1 }, { max: 1 }, { accesses: true }, { set: { 'own.rows': 8 } }],
    ];
    const edits = [
      { 'a.elf': Buffer.concat([PROGRAM, Buffer.of(0)]) },
      { 'p.ts': `${plugin};` },
      { 'data/new': '' },
    ];
    for (const name of ['in', 'data/deep/f', 'part.ts', 'sizes.json', 'node_modules/lib/index.js'])
      edits.push({ [name]: '2' });
    const keys = await Promise.all([
      ...studies.map((study) => keyWith(study)),
      ...edits.map((edit) => keyWith({}, edit)),
    ]);
    expect(new Set(keys).size).toBe(keys.length);
    expect(await keyWith({ title: 'Moved, and renamed', inputs: [{ ...input, name: 'other' }] })).toBe(
      await keyWith({}),
    );
  });

  test('changes with the build of Misspec', async () => {
    const { path, folder, write } = writeStudy({ inputs: ['a.elf'] }, { 'a.elf': PROGRAM });
    cpSync(join(__dirname, '../../../dist'), join(folder, 'dist'), { recursive: true });
    const key = async () =>
      JSON.parse(
        (await startSweep([path, '--status', '--json'], {}, join(folder, 'dist/misspec.js')).ended).stdout,
      ).runs[0].key;
    const before = await key();
    write('dist/study-worker.js', '// another simulator');
    expect(await key()).not.toBe(before);
  });

  test('reads a file again only after it has changed, even if its size and time were kept', async () => {
    const { folder, results, write } = writeStudy({}, { big: 'one' });
    const file = join(folder, 'big');
    utimesSync(file, 5, 5);
    mkdirSync(results);
    const first = new Digests(results);
    const hash = await first.ofFile(file);
    first.save();
    const second = new Digests(results);
    const remember = second.remember.bind(second);
    const reads = vi.fn((read) => read());
    second.remember = (topic, stamp, read) => remember(topic, stamp, () => reads(read));
    expect(await second.ofFile(file)).toBe(hash);
    expect(reads).not.toHaveBeenCalled();
    const { ctimeMs } = statSync(file);
    await vi.waitUntil(() => (write('big', 'two'), utimesSync(file, 5, 5), statSync(file).ctimeMs > ctimeMs));
    expect(await second.ofFile(file)).not.toBe(hash);
  });
});

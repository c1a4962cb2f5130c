// The debug adapter on real traces and programs.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FILTERS } from '../../src/debugger/stop';
import { Client, runJson } from '../adapter/client';

const sample = (name: string) => join(import.meta.dirname, '../../../shared/traces', name);
const INT = sample('cbp2025/sample_int_trace.gz');
const SIMPLE = sample('champsim/simple-array.champsimtrace.xz');
const PYTHIA = sample('champsim/llm-pythia-70m.champsimtrace.xz');

it.each([INT, SIMPLE])(
  '%s stops at each violation, with the load and the store on their pages',
  async (program) => {
    const client = await new Client().prepare({ program, max: 100_000 });
    const stops = await client.stopsUntilTheEnd(async ({ frames: [load, store] }) => {
      expect(await client.lineOf(load)).toMatch(
        new RegExp(`load .*\\[${await client.value('load.address')}\\]`),
      );
      expect(await client.lineOf(store)).toContain(`store   [${await client.value('store.address')}]`);
      expect(await client.hover(load.line)).toMatch(/^LQ \d+: load.*violation/s);
    });
    const result = runJson(program, '--max', '100000');
    expect(result.violations).toBeGreaterThan(0);
    expect(stops).toHaveLength(result.violations);
    expect(result).toMatchObject(await client.counters());
  },
);

it.each([INT, SIMPLE])(
  '%s has words for every stop with all filters on, and the counters of a plain run',
  async (program) => {
    const client = await new Client().prepare(
      { program, use: ['no-speculation'], max: 2000 },
      Object.keys(FILTERS),
    );
    const stops = await client.stopsUntilTheEnd(async ({ stack }) => {
      const words = [
        ...stack,
        await client.explanation(),
        await client.view('queues'),
        await client.view('pipeline'),
      ];
      expect(words.join('\n')).not.toMatch(/undefined|NaN|Infinity|\bgone\b|(for|from|on) $/m);
    });
    const result = runJson(program, '--use', 'no-speculation', '--max', '2000');
    expect(stops).toHaveLength(result.replays + result.falseDependences + 2 * result.branchMispredictions);
    expect(result).toMatchObject(await client.counters());
  },
);

it.each([
  [INT, 10_000],
  [SIMPLE, 50_000],
])('%s in lockstep explains each divergence, and ends as two plain runs', async (program, max) => {
  const launch = { program, max, use: ['store-sets'], compare: { use: ['blind'] } };
  const client = await new Client().prepare(launch, ['divergence']);
  const stops = await client.stopsUntilTheEnd(async ({ threadId }) => {
    const { description } = await client.ask('exceptionInfo', { threadId });
    expect(description).toMatch(/^store-sets: /m);
    expect(description).toMatch(/^blind: /m);
    expect(description).not.toMatch(/undefined|NaN|Infinity|\bgone\b/);
    return description.split('\n')[0];
  });
  expect(stops.filter((heading) => heading.startsWith('blind: Memory-order violation'))).not.toEqual([]);
  const cycles = ['store-sets', 'blind'].map(
    (id) => runJson(program, '--use', id, '--max', String(max)).cycles,
  );
  expect([await client.value('cycle', 1), await client.value('cycle', 101)].map(Number)).toEqual(cycles);
});

it('a breakpoint on a page stops 20 million instructions in, and the first page is still at hand', async () => {
  const client = await new Client().prepare({ program: PYTHIA, skip: 20_000_000, stopOnEntry: true }, []);
  const [{ source: entry }] = (await client.go('configurationDone')).frames;
  const source = { sourceReference: entry.sourceReference + 1 };
  await client.ask('setBreakpoints', { source, breakpoints: [{ line: 100 }] });
  const [frame] = (await client.go('continue')).frames;
  expect(frame).toMatchObject({ source, line: 100 });
  expect(await client.lineOf({ source, line: 1 })).toMatch(/instructions 20,0\d\d,\d{3} to/);
  expect(await client.lineOf(frame)).toContain(await client.value('kind'));
  expect(await client.lineOf({ source: { sourceReference: 1 }, line: 1 })).toContain('instructions 1 to');
});

const program = (name: string) => join(import.meta.dirname, '../../../shared/programs', name);

it('justMyCode passes over the violations in the C library, and counts them', async () => {
  const violationsOf = async (justMyCode) => {
    const client = await new Client().prepare({
      program: program('libc-format.elf'),
      use: ['blind'],
      max: 20_000,
      justMyCode,
    });
    const sources = await client.stopsUntilTheEnd(async ({ frames: [load] }) => {
      if (load.source.sourceReference)
        expect(await client.lineOf(load)).toContain(load.instructionPointerReference);
      return load.source.name;
    });
    return { sources, output: client.output };
  };
  const all = await violationsOf(false);
  const own = await violationsOf(true);
  const inLibrary = all.sources.filter((name) => /^page-\d+\.s$/.test(name));
  expect(inLibrary.length).toBeGreaterThan(1);
  expect(own.sources).toEqual(all.sources.filter((name) => !inLibrary.includes(name)));
  expect(own.output).toContain(`Skipped ${inLibrary.length} stops so far in code without line tables`);
  expect(all.output).not.toContain('Skipped');
});

it('a step passes over a call into the C library', async () => {
  const client = await new Client().prepare({ program: program('histogram.elf') }, []);
  await client.breakIn({ path: program('histogram.c') }, { line: 15 });
  await client.go('configurationDone');
  expect((await client.go('next')).frames[0]).toMatchObject({ source: { name: 'histogram.c' }, line: 16 });
});

it.each([
  'spike/rv64-commits-2025.log.gz',
  'spike/rv32-commits-2020.log',
  'gem5-exec/riscv64-execall-2022.txt.gz',
])('%s is debugged on its pages', async (name) => {
  const client = await new Client().prepare({ program: sample(name) }, ['branch-misprediction']);
  const [frame] = (await client.go('configurationDone')).frames;
  expect(await client.lineOf(frame)).toMatch(
    new RegExp(`^${frame.instructionPointerReference} +${await client.value('kind')}`),
  );
});

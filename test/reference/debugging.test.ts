// The debug adapter on real traces.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FILTERS } from '../../src/debugger/stop';
import { Client, runJson } from '../adapter/client';

const sample = (name: string) => join(import.meta.dirname, '../../../shared/traces', name);
const INT = sample('cbp2025/sample_int_trace.gz');
const SIMPLE = sample('champsim/simple-array.champsimtrace.xz');
const PYTHIA = sample('champsim/llm-pythia-70m.champsimtrace.xz');

/** The line of a page that a frame points at. */
async function lineOf(client, { source, line }) {
  return (await client.ask('source', { source })).content.split('\n')[line - 1];
}

it.each([INT, SIMPLE])(
  '%s stops at each violation, with the load and the store on their pages',
  async (program) => {
    const client = await new Client().prepare({ program, max: 100_000 });
    const stops = await client.stopsUntilTheEnd(async ({ frames: [load, store] }) => {
      expect(await lineOf(client, load)).toMatch(
        new RegExp(`load .*\\[${await client.value('load.address')}\\]`),
      );
      expect(await lineOf(client, store)).toContain(`store   [${await client.value('store.address')}]`);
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

it('a breakpoint on a page stops 20 million instructions in, and the first page is still at hand', async () => {
  const client = await new Client().prepare({ program: PYTHIA, skip: 20_000_000, stopOnEntry: true }, []);
  const [{ source: entry }] = (await client.go('configurationDone')).frames;
  const source = { sourceReference: entry.sourceReference + 1 };
  await client.ask('setBreakpoints', { source, breakpoints: [{ line: 100 }] });
  const [frame] = (await client.go('continue')).frames;
  expect(frame).toMatchObject({ source, line: 100 });
  expect(await lineOf(client, { source, line: 1 })).toMatch(/instructions 20,0\d\d,\d{3} to/);
  expect(await lineOf(client, frame)).toContain(await client.value('kind'));
  expect(await lineOf(client, { source: { sourceReference: 1 }, line: 1 })).toContain('instructions 1 to');
});

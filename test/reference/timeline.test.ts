import { expect, test } from 'vitest';
import { openLog } from '../formats/timeline/logs';
import { sample } from './samples';

const open = (name: string) => openLog(sample(name));

test.each([
  ['kanata/kanata-sample-1.log', 'Kanata', 2, 1, 1],
  ['kanata/kanata-sample-2.log.gz', 'Kanata', 4041, 3626, 374],
  ['o3pipeview/riscv64-2019.out.gz', 'O3PipeView', 8224, 3691, 4533],
  ['o3pipeview/riscv64-opclass-suffix-2026.out', 'O3PipeView', 198, 135, 63],
])('%s opens with the counts of its source', async (name, format, rows, retired, squashed) => {
  const log = await open(name);
  const { samples, warnings } = log.overview();
  const all = log.rows(0, rows + 1);
  const counted = (fate: string) => all.filter((row) => row.fate === fate).length;
  expect([log.format, warnings]).toEqual([format, []]);
  expect(samples.at(-1)).toMatchObject({ rows, retired, squashed });
  expect([all.length, counted('retired'), counted('squashed')]).toEqual([rows, retired, squashed]);
});

test('the Dhrystone log lasts 4,543 cycles, and has its stalls in lane 1', async () => {
  const log = await open('kanata/kanata-sample-2.log.gz');
  const { samples } = log.overview();
  expect(samples.at(-1)!.cycle - samples[0].cycle).toBe(4543);
  const beside = log.rows(0, 5000).flatMap(({ spans }) => spans.filter(({ lane }) => lane === 1));
  expect(new Set(beside.map(({ stage, phase }) => `${stage} ${phase}`))).toEqual(new Set(['stl wait']));
});

test.each(['o3pipeview/riscv64-2019.out.gz', 'o3pipeview/riscv64-opclass-suffix-2026.out'])(
  '%s has 500 ticks a cycle, and its rows are in order of fetch',
  async (name) => {
    const fetches = (await open(name)).rows(0, 10_000).map(({ spans }) => spans[0].from);
    expect(fetches[0]).toBe(78_500 / 500);
    expect(fetches).toEqual(fetches.toSorted((a, b) => a - b));
  },
);

import { expect, test } from 'vitest';
import { complaintAbout, logOf, o3Record, stagesOf } from './logs';

test('records are put in order of fetch, with cycles of the period that their ticks keep to', async () => {
  const log = await logOf(
    o3Record(12, [3330, 3663, 0, 0, 0, 0, 0], { text: 'ld  a0, 0(sp):MemRead' }) +
      o3Record(10, [2997, 3330, 3663, 3996, 4995, 5328, 5994], { store: 7000 }),
  );
  const [store, squashed] = log.rows(0, 5);
  expect(stagesOf(store)).toBe(
    'fetch 9-10, decode 10-11, rename 11-12, dispatch 12-15, issue 15-16, complete 16-18, retire 18-19, store 19-22',
  );
  expect(store).toMatchObject({ row: 0, fate: 'retired', endedAt: 18, instruction: 0 });
  expect(stagesOf(squashed)).toBe('fetch 10-11, decode 11-12');
  expect(squashed).toMatchObject({ label: '0x1000  ld a0, 0(sp):MemRead', fate: 'squashed', endedAt: 11 });
  expect(log.overview().samples.at(-1)).toMatchObject({ cycle: 21, rows: 2, retired: 1, squashed: 1 });
});

test('a completion that a replay has overtaken is left out', async () => {
  const [row] = (await logOf(o3Record(1, [10, 20, 30, 40, 90, 60, 120]))).rows(0, 1);
  expect(stagesOf(row)).toContain('dispatch 4-9, issue 9-12, retire 12-13');
});

test('micro-ops count as one instruction', async () => {
  const ticks = [10, 20, 30, 40, 50, 60, 70];
  const log = await logOf([0, 1, 2, 0].map((microPc, at) => o3Record(at, ticks, { microPc })).join(''));
  expect(log.rows(0, 4).map(({ instruction }) => instruction)).toEqual([0, 0, 0, 1]);
  expect(log.overview().samples.at(-1).retired).toBe(2);
});

test('a log that starts and ends within records keeps the whole ones', async () => {
  const record = o3Record(1, [100, 200, 300, 400, 500, 600, 7000]);
  const log = await logOf(record.slice(60) + record + record.slice(0, record.indexOf('7000') + 2));
  expect(log.rows(0, 3).map(({ endedAt }) => endedAt)).toEqual([70]);
  expect(log.overview().warnings).toEqual([
    expect.stringContaining('breaks off'),
    expect.stringContaining('left out: 1'),
  ]);
});

test('sequence numbers that repeat are warned of', async () => {
  const log = await logOf(o3Record(1, [10, 20, 30, 40, 50, 60, 70]).repeat(2));
  expect(log.overview().warnings).toEqual([expect.stringContaining('several CPUs')]);
});

test.each([
  [
    'hello\nO3PipeView:fetch:500:0x10:0:1:nop\nO3PipeView:decode:1e\n',
    '3: the tick must be a whole number, not "1e"',
  ],
  ['O3PipeView:fetch:500:0x10\n', '1: the line lacks its sequence number'],
])('a bad line is refused with its number and cause', async (text, complaint) => {
  expect(await complaintAbout(text)).toBe(complaint);
});

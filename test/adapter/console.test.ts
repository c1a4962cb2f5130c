import { expect, it } from 'vitest';
import { debugText, withoutCycles } from './client';
import { LOOP } from './traces';

async function atViolation() {
  const client = await debugText(LOOP);
  await client.go('configurationDone');
  return client;
}

it('completes commands, names and members, and offers only what has a value', async () => {
  const client = await atViolation();
  const offered = async (text, column = text.length + 1) =>
    (await client.ask('completions', { text, column, frameId: 1 })).targets.map(({ label }) => label);
  expect(await offered('he')).toEqual(['help']);
  expect(await offered('1 + he')).toEqual([]);
  expect(await offered('cycle > stats.vio')).toEqual(['violations', 'violationReplays', 'violationSlots']);
  expect(await offered('ssit[3 + 4].')).toEqual(expect.arrayContaining(['valid', 'ssid']));
  expect(await offered('store.a == 1', 8)).toEqual(['age', 'address']);
  expect(await offered('load.ta')).toEqual([]);
  expect(await offered('nothing.')).toEqual([]);
});

it('runs each command that its help lists, but not in a watch', async () => {
  const client = await atViolation();
  const type = async (expression) => (await client.ask('evaluate', { expression, context: 'repl' })).result;
  expect(
    (await type('help'))
      .match(/^ {2}\w+(?= )/gm)
      .slice(0, 5)
      .map((word) => word.trim()),
  ).toEqual(['help', 'explain', 'why', 'hotspots', 'goto']);
  expect(await type('explain')).toBe(await client.explanation());
  expect(await type('why 2')).toMatch(/^store 0x1004 {2}test.mtrace:3 {2}executing/);
  await expect(type('why 9999')).rejects.toThrow('not in flight');
  await expect(client.ask('evaluate', { expression: 'goto 5', context: 'watch' })).rejects.toThrow(
    'unexpected',
  );
  await client.go('evaluate', { expression: 'goto instruction 40', context: 'repl' });
  expect(await client.number('retired')).toBe(40);
  expect(withoutCycles(await type('hotspots'))).toBe(
    'load 0x1008 ← store 0x1004: N cycles lost in 1 violation',
  );
});

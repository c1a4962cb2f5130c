import { expect, it } from 'vitest';
import { debugText, scratchFile } from '../adapter/client';
import { EVERYTHING, LOOP } from '../adapter/traces';
import { complaintOf, misspec, resultOf } from './process';

const eventsOf = (text, ...flags) =>
  misspec('explain', scratchFile('test.mtrace', text), '--json', ...flags)
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));

it('prints what the debugger says at the same stop', async () => {
  const client = await debugText(LOOP);
  await client.go('configurationDone');
  expect(misspec('explain', client.program)).toMatchObject({
    status: 0,
    stdout: `${await client.explanation()}\nChain of causes: load 0x1008 ← store 0x1004 ← div 0x1000\n`,
  });
});

it('takes the first three of each kind, or the first so many of all', () => {
  const all = eventsOf(EVERYTHING, '--first', '1000');
  const { violations, falseDependences, replays, branchMispredictions } = resultOf(
    scratchFile('test.mtrace', EVERYTHING),
  );
  expect(all).toHaveLength(violations + falseDependences + replays + branchMispredictions);
  for (const { explanation } of all) expect(explanation).toMatch(/\nCost: .*\d/);
  expect(eventsOf(EVERYTHING, '--first', '2')).toEqual(all.slice(0, 2));
  const isEarly = (one) => all.filter(({ event }) => event === one.event).indexOf(one) < 3;
  expect(eventsOf(EVERYTHING)).toEqual(all.filter(isEarly));
});

it('picks events by kind and by condition', () => {
  const [only, ...others] = eventsOf(
    LOOP,
    '--use',
    'blind',
    '--kind',
    'Violation,replay',
    '--when',
    'cause == "store-load" && address == 0x8018',
  );
  expect([only.explanation, others]).toEqual([expect.stringContaining('read 0x8018..0x801f'), []]);
  expect(misspec('explain', scratchFile('test.mtrace', LOOP), '--kind', 'replay')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'The run has no replay.\n',
  });
});

it('ranks the costliest PCs, and explains the worst event of each', () => {
  const ranked = eventsOf(EVERYTHING, '--costliest', '3');
  const losses = ranked.map(({ cyclesLost }) => cyclesLost);
  expect([ranked.length, losses]).toEqual([3, losses.toSorted((one, other) => other - one)]);
  const all = eventsOf(EVERYTHING, '--first', '1000').map(({ explanation }) => explanation);
  for (const { explanation } of ranked) expect(all).toContain(explanation);
});

it('refuses a bad kind, a bad condition and options that conflict', () => {
  const path = scratchFile('test.mtrace', LOOP);
  expect(complaintOf('explain', path, '--kind', 'violations')).toContain('did you mean "violation"?');
  expect(complaintOf('explain', path, '--when', 'adress > 0')).toContain('--when: unknown name "adress"');
  expect(complaintOf('explain', path, '--first', '1', '--costliest', '1')).toContain('cannot be used with');
});

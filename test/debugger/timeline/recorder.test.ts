import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsOfRun } from '../../../src/debugger/timeline/run-rows';
import { stagesOf } from '../../formats/timeline/logs';
import { randomTrace } from '../../pipeline/random-traces';
import { prepare } from '../../simulation';
import { inspectorOf, randomMachine, rowsOf } from './runs';

const set = { frontEndDepth: 3, issueToExecute: 1, verifyLatency: 0 };
const namesOf = (row, lane = 0) => stagesOf(row, lane).replace(/ \d+-\d+/g, '');

test('a consumer waits for its operand, and has an arrow from where its producer wakes it', () => {
  const [producer, consumer] = rowsOf('alu r1 latency 5\nalu r2 <- r1', { set });
  expect(stagesOf(producer)).toBe('fetch 1-2, decode 2-4, dispatch 4-5, execute 5-11, retire 11-12');
  expect(stagesOf(consumer)).toBe(
    'fetch 1-2, decode 2-4, dispatch 4-5, operand 5-10, execute 10-12, retire 12-13',
  );
  expect(consumer).toMatchObject({
    row: 1,
    label: '0x1004  alu r2 <- r1',
    where: 'trace.mtrace:2',
    instruction: 1,
    endedAt: 12,
    links: [{ kind: 'register', fromRow: 0, fromCycle: 10, toCycle: 10 }],
  });
});

test('a full structure is named while it holds up dispatch', () => {
  expect(namesOf(rowsOf('div r1\nalu r2', { set: { ...set, rob: 1 } })[1])).toContain(
    'decode, ROB full, dispatch',
  );
});

test('a store has its data beside it, writes after it retires, and has an arrow to the load that it forwards to', () => {
  const [, store, load] = rowsOf(
    'mul r1\nstore [0x80]:8 <- r1\nload r2 <- [0x80]:8\nalu r3 <- r2 latency 30',
    {
      use: ['perfect'],
      set: { ...set, 'l1d.writeLatency': 4 },
    },
  );
  expect(namesOf(store)).toMatch(/execute, complete, retire, store buffer, write$/);
  expect(namesOf(store, 1)).toBe('operand, store data');
  expect(store.spans.at(-1)).toMatchObject({
    phase: 'write',
    from: store.endedAt + 4,
    to: store.endedAt + 5,
  });
  expect(namesOf(load)).toContain('predicted dependence');
  expect(load.links).toMatchObject([{ kind: 'memory', fromRow: 1 }]);
});

test('a miss shows each attempt, on the wrong path too, where no event tells of it', () => {
  const [load, , wrong] = rowsOf(
    'load r1 <- [0x80]:8 miss\nbranch r1 not taken mispredict\nwrong {\nalu r2 <- r1\n}\nnop',
  );
  expect(namesOf(load)).toContain('execute undone, cache miss, execute,');
  expect(load.events).toMatchObject([{ kind: 'replay', text: 'issues again: cache miss' }]);
  expect(namesOf(wrong)).toContain('operand, execute undone, operand, execute');
  expect(wrong).toMatchObject({ wrongPath: true, fate: 'squashed', events: [] });
});

test('a violation is drawn from the store to the load, which is squashed and fetched again', () => {
  const [, , load, again] = rowsOf('div r1\nstore [0x80]:8 via r1\nload r2 <- [0x80]:8', { use: ['blind'] });
  const [{ cycle, text }] = load.events;
  expect(text).toMatch(/^read 0x80..0x87 at cycle \d+, ahead of the older store 0x1004$/);
  expect(load).toMatchObject({
    fate: 'squashed',
    endedAt: cycle + 1,
    links: [{ kind: 'violation', fromRow: 1, fromCycle: cycle }],
  });
  expect(again).toMatchObject({
    label: load.label,
    instruction: 2,
    details: ['reads 0x80..0x87', 'refetched'],
  });
});

test("the rows of random traces agree with the machine's own counts, and their lanes have no gaps", () => {
  const property = fc.property(randomTrace, randomMachine, (text, options) => {
    const simulation = prepare(text, options);
    let issues = 0;
    simulation.pipeline.core.events.issue.listen(() => issues++);
    const rows = [...rowsOfRun(inspectorOf(simulation))];
    const result = simulation.result();
    const events = (kind) => rows.flatMap((row) => row.events).filter((event) => event.kind === kind).length;
    const attempts = (some) => some.flatMap(({ spans }) => spans).filter(({ phase }) => phase === 'execute');
    const retired = rows.filter(({ fate }) => fate === 'retired');
    expect(result).toMatchObject({
      microOps: retired.length,
      instructions: retired.at(-1).instruction + 1,
      violations: events('violation'),
      replays: attempts(rows.filter((row) => !row.wrongPath)).filter(({ undone }) => undone).length,
      falseDependences: events('false dependence'),
      branchMispredictions: events('branch misprediction'),
    });
    expect([attempts(rows).length, events('replay')]).toEqual([issues, result.replays]);
    const isSound = ({ row, spans, links }, at) =>
      row === at &&
      links.every(({ fromRow }) => fromRow < row) &&
      [0, 1].every((lane) =>
        spans
          .filter((span) => span.lane === lane)
          .every(({ from }, index, all) => index === 0 || all[index - 1].to === from),
      );
    expect(rows.filter((row, at) => !isSound(row, at))).toEqual([]);
  });
  fc.assert(property, { numRuns: 60, seed: 1 });
});

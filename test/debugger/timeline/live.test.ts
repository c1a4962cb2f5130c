import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History } from '../../../src/debugger/time/history';
import { liveTimeline } from '../../../src/debugger/timeline/live';
import { randomTrace } from '../../pipeline/random-traces';
import { prepare } from '../../simulation';
import { inspectorOf, randomMachine, rowsOf } from './runs';

function debug(text, options = {}, spacing = 40) {
  const simulation = prepare(text, options);
  const { pipeline } = simulation;
  const inspector = inspectorOf(simulation);
  const history = new History(pipeline, { bytes: 2 ** 26, spacing });
  const runTo = (cycle) => {
    while (inspector.now < cycle && !pipeline.isFinished()) history.step(cycle);
  };
  return { timeline: liveTimeline(inspector, history), history, inspector, runTo };
}

test('any window equals that of a straight run, whatever was read before and wherever the run stood', () => {
  const windows = fc.array(fc.tuple(fc.nat(300), fc.nat(60), fc.nat(400)), { minLength: 1, maxLength: 4 });
  const property = fc.property(randomTrace, randomMachine, windows, (text, options, asked) => {
    const straight = rowsOf(text, options);
    const { timeline, runTo } = debug(text, options, 300);
    for (const [first, count, cycle] of asked) {
      runTo(cycle);
      timeline.rows(first, count);
    }
    runTo(Infinity);
    for (const [first, count, cycle] of asked) {
      expect(timeline.rows(first, count)).toEqual(straight.slice(first, first + count));
      expect(timeline.rowAt(cycle)).toBe(
        (straight.find(({ endedAt }) => endedAt >= cycle) ?? straight.at(-1)).row,
      );
    }
  });
  fc.assert(property, { numRuns: 40, seed: 2 });
});

test('rows in flight end at the frontier, which reading does not move', () => {
  const { timeline, history, inspector, runTo } = debug('alu r1 latency 100\nalu r2 <- r1');
  expect([timeline.rows(0, 10), timeline.rowAt(0)]).toEqual([[], 0]);
  runTo(50);
  const rows = timeline.rows(0, 10);
  expect(rows.map(({ fate, spans }) => [fate, spans.at(-1).stage, spans.at(-1).to])).toEqual([
    ['in flight', 'execute', 51],
    ['in flight', 'operand', 51],
  ]);
  expect([timeline.rowAt(1000), inspector.now, timeline.overview().samples.at(-1).cycle]).toEqual([
    1, 50, 50,
  ]);
  history.rewind(({ cycle }) => cycle === 0);
  expect(liveTimeline(inspector, history).rows(0, 10)).toEqual(rows);
  expect([inspector.now, timeline.siteOf(1), timeline.siteOf(2)]).toEqual([0, { line: 2 }, undefined]);
});

test('a window beside one that was read is reached from a snapshot near it', () => {
  const { timeline, inspector, runTo } = debug('repeat 40000 { alu r1 }', {}, Infinity);
  runTo(Infinity);
  timeline.rows(30_000, 256);
  let fetched = 0;
  inspector.core.events.fetch.listen(() => fetched++);
  expect(timeline.rows(29_744, 256)[0].instruction).toBe(29_744);
  expect(fetched).toBeLessThan(3000);
});

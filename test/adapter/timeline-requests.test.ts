import { expect, test } from 'vitest';
import { Sources } from '../../src/adapter/sources';
import { timelineRequests } from '../../src/adapter/timeline-requests';
import { codeOf } from '../../src/debugger/code/code-of';
import { Debugger } from '../../src/debugger/debugger';
import { prepare } from '../simulation';

function finished(text) {
  const simulation = prepare(text);
  const target = new Debugger(simulation, codeOf(simulation), true);
  while (!simulation.pipeline.isFinished()) target.history.step(Infinity);
  return target;
}

function serve(text) {
  const session = { target: finished(text) };
  const sources = new Sources();
  sources.launched = { program: '/traces/loop.mtrace', pageUris: false, code: session.target.code };
  return { session, handlers: timelineRequests(() => session.target, sources) };
}

test('the requests tell of the run that is launched now', () => {
  const { session, handlers } = serve('alu r1\n\nmul r2');
  const labels = () =>
    handlers['misspec/timelineRows']({ first: 1, count: 5 }).rows.map(({ label }) => label);
  expect(labels()).toEqual(['0x1004  mul r2']);
  expect(handlers['misspec/timelineOverview']({}).samples.at(-1)).toMatchObject({ rows: 2, retired: 2 });
  expect([-1, 1.5, 1e9].map((cycle) => handlers['misspec/timelineRowAt']({ cycle }).row)).toEqual([0, 0, 1]);
  expect(handlers['misspec/timelineLine']({ row: 1 }).location).toMatchObject({
    source: { name: 'loop.mtrace' },
    line: 3,
  });
  expect(handlers['misspec/timelineLine']({ row: 2 }).location).toBeUndefined();
  session.target = finished('alu r1\ndiv r2');
  expect(labels()).toEqual(['0x1004  div r2']);
});

test.each([
  ['misspec/timelineRows', { first: -1, count: 1 }, '"first" must be a whole number from 0 on, but is -1'],
  ['misspec/timelineRows', { first: 0, count: 1e6 }, '"count" must be a whole number from 0 to 16384'],
  ['misspec/timelineRowAt', { cycle: '5' }, '"cycle" must be a number, but is "5"'],
  ['misspec/timelineLine', {}, '"row" must be a whole number from 0 on, but is missing'],
])('%s refuses %j', (request, args, message) => {
  expect(() => serve('nop').handlers[request](args)).toThrow(message);
});

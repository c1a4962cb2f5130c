import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FILTERS } from '../../src/debugger/stop';
import { liveTimeline } from '../../src/debugger/timeline/live';
import { openInput } from '../../src/machine/input';
import { createSimulation } from '../../src/machine/simulation';
import { EVERYTHING, LOOP } from '../adapter/traces';
import { COMBINATIONS, SMALL_TABLES, randomSettings, randomTrace } from '../pipeline/random-traces';
import { prepare, requestOf } from '../simulation';
import { TIGHT, debug, debuggerOf, move, onEvents, stateOf } from './target';

const EFFORT = Number(process.env.MISSPEC_EFFORT ?? 1);
const runs = (count) => ({ numRuns: count * EFFORT, seed: Number(process.env.MISSPEC_SEED ?? 1) });

const machine = fc.record({
  use: fc.constantFrom(...COMBINATIONS),
  set: randomSettings.map((set) => ({ ...SMALL_TABLES, ...set })),
});
const motions = (longest) =>
  fc.array(
    fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom('cycle', 'next', 'instruction', 'focus', 'continue') },
      { weight: 4, arbitrary: fc.constantFrom('back', 'back', 'reverse') },
      fc.record({ cycle: fc.nat(longest) }),
      fc.record({ instruction: fc.nat(longest / 5) }),
      fc.record({ age: fc.integer({ min: 1, max: longest / 5 }) }),
    ),
    { minLength: 10, maxLength: 25 },
  );

/** Makes the moves, reading each stop's explanation, and holds each state against one run that only goes forward. */
function expectStraightStates(create, moves) {
  const target = create();
  target.breakpoints.arm(onEvents(...Object.keys(FILTERS)));
  const seen = moves.map((motion) => {
    move(target, motion);
    target.spellOut();
    return { cycle: target.inspector.now, state: stateOf(target) };
  });
  const straight = create();
  for (const { cycle, state } of seen.sort((one, other) => one.cycle - other.cycle)) {
    while (straight.inspector.now < cycle) straight.inspector.pipeline.step(cycle);
    expect(state).toEqual(stateOf(straight));
  }
}

describe(
  'any sequence of steps forward and back reaches the state of a straight run',
  { timeout: 120_000 * EFFORT },
  () => {
    it('on random traces and machines', () => {
      const property = fc.property(randomTrace, machine, motions(1000), (text, options, moves) =>
        expectStraightStates(() => debug(text, options), moves),
      );
      fc.assert(property, runs(25));
    });

    it('on a program, with its registers and memory', () => {
      const path = join(import.meta.dirname, '../../examples/programs/histogram.elf');
      const create = () =>
        debuggerOf(
          createSimulation(openInput(path, { guest: {} }), [requestOf({ use: ['blind'] })], { max: 3000 }),
          { bytes: 2e6, spacing: 400 },
        );
      fc.assert(
        fc.property(motions(5000), (moves) => expectStraightStates(create, moves)),
        runs(3),
      );
    });
  },
);

const told = (target) => [target.stop.title, ...target.spellOut(), ...target.stop.roles.map(({ op }) => op)];

it('reverse continue meets the hits of continue in reverse, each as it was', () => {
  const property = fc.property(randomTrace, machine, (text, options) => {
    const target = debug(text, options);
    target.breakpoints.arm([
      ...onEvents('violation', 'branch-misprediction', 'false-dependence'),
      { id: 10, trigger: { event: 'replay' }, hitCondition: (hit) => hit % 7 === 0 },
      { id: 11, trigger: { stage: 'issue', spot: { line: 3 } } },
    ]);
    const forward = [];
    while (forward.length < 12 && !move(target, 'continue').outcome) forward.push(told(target));
    if (!target.outcome) forward.pop();
    const backward = [];
    while (move(target, 'reverse').reason !== 'entry') backward.unshift(told(target));
    expect(backward).toEqual(forward);
  });
  fc.assert(property, runs(20));
});

it('snapshots stay within their budget, and lie closer together near the present', () => {
  const limits = { ...TIGHT, bytes: 6_000_000 };
  const target = debuggerOf(prepare('repeat 20000 { 0x1000 alu r1 <- r1 }', { set: SMALL_TABLES }), limits);
  move(target, 'continue');
  const { history, inspector } = target;
  const gapBefore = (cycle) => cycle - history.startFor((mark) => mark.cycle <= cycle).cycle;
  const widest = (from) => Math.max(...Array.from({ length: 2000 }, (_, offset) => gapBefore(from + offset)));
  expect(history.snapshotBytes).toBeLessThanOrEqual(limits.bytes);
  expect(history.snapshotBytes).toBeGreaterThan(limits.bytes / 2);
  expect(widest(inspector.now - 2000)).toBeLessThan(widest(2000));
  expect(widest(2000)).toBeLessThan(inspector.now / 4);
});

it('a failure leaves the run before it whole, for the timeline and for going back', () => {
  const text = `use blind\nset lq-search.enabled=false\n${LOOP}`;
  const [target, straight] = [debug(text), debug(text)];
  move(target, 'continue');
  const { stop, inspector, history } = target;
  const cycle = inspector.now;
  expect(stop.reason).toBe('failure');
  expect(history.frontier.cycle).toBe(cycle - 1);
  expect(liveTimeline(inspector, history).rows(0, 3)).toHaveLength(3);
  move(target, 'back');
  move(straight, { cycle: cycle - 1 });
  expect(stateOf(target)).toEqual(stateOf(straight));
  move(target, 'continue');
  expect([target.stop.title, target.stop.details]).toEqual([stop.title, stop.details]);
});

it('travel that is paused ends where it began, with its hits still to come', () => {
  const target = debug(LOOP, { use: ['blind'] });
  target.breakpoints.arm(onEvents('violation', 'squash'));
  move(target, 'continue');
  const before = stateOf(target);
  target.begin({ cycle: 1e6 });
  expect(target.advance(0)).toBeUndefined();
  expect(target.pause().reason).toBe('pause');
  expect(stateOf(target)).toEqual(before);
  expect(move(target, 'continue').title).toMatch(/^Squash/);
  expect(stateOf(target)).toEqual(before);
});

it("each table's last write is found, at the last cycle in which the entry changed", () => {
  const text = `${EVERYTHING}jump -> 0x2000\n0x2000 nop\n`;
  const [target, straight] = [debug(text), prepare(text)];
  const { core, step, isFinished } = straight.pipeline;
  const tables = core.state.tables.filter(({ name }) => ['ssit', 'lfst', 'btb', 'tageBase'].includes(name));
  const changedAt = new Map();
  for (const { name, columns } of tables) {
    for (const { field } of columns.filter(({ spec }) => spec.bits > 0))
      field.watcher = (row, value) =>
        value !== field.get(row) && changedAt.set(`${name}[${row}]`, core.clock.time.now);
  }
  while (!isFinished()) step(Infinity);
  expect(new Set([...changedAt.keys()].map((entry) => entry.split('[')[0])).size).toBe(tables.length);
  for (const [lastWrite, cycle] of changedAt) {
    move(target, { cycle: 1e9 });
    expect(move(target, { lastWrite }).title).toBe(`Write to ${lastWrite}, cycle ${cycle}`);
  }
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Lockstep } from '../../../src/debugger/lockstep/lockstep';
import { FILTERS } from '../../../src/debugger/stop';
import { Reason } from '../../../src/pipeline/reasons';
import { Flag } from '../../../src/trace/record';
import { COMBINATIONS, SMALL_TABLES, randomSettings, randomTrace } from '../../pipeline/random-traces';
import { prepare } from '../../simulation';
import { debuggerOf, stateOf } from '../target';

const EFFORT = Number(process.env.MISSPEC_EFFORT ?? 1);
const runs = (count) => ({
  numRuns: count * EFFORT,
  seed: Number(process.env.MISSPEC_SEED ?? 1),
  endOnFailure: true,
});
/** Shorter than a window, so that every question crosses from one stretch to the next. */
const STRETCH = 24;

const machine = fc.record({
  use: fc.constantFrom(...COMBINATIONS),
  set: randomSettings.map((set) => ({ ...SMALL_TABLES, ...set })),
});
const pair = fc.tuple(machine, machine);

function lockstep(text, machines, ...triggers) {
  const simulations = machines.map((options) => prepare(text, options));
  const team = new Lockstep(simulations, (one) => debuggerOf(one, { bytes: 4e6, spacing: 200 }), STRETCH);
  team.arm(() => triggers.map((trigger, id) => ({ id, trigger })));
  return team;
}

function move(team, motion, index = 0) {
  team.begin(motion, team.machines[index]);
  return team.advance(Infinity);
}

/** What `read` finds at each stop, up to the end or back to the start. */
function everyStop(team, motion, read) {
  const found = [];
  while (!['end', 'entry'].includes(move(team, motion).reason)) found.push(read(team));
  return found;
}

const positionOf = ({ stop: { roles }, inspector }) =>
  roles[0].departed?.position ?? inspector.instance(roles[0].op).position;
const nameOfHit = ({ machines, leader }) =>
  `${machines.indexOf(leader)} ${leader.stop.incident.event} ${leader.stop.hit.cycle} ${positionOf(leader)}`;

/** One machine by itself: its events, and the cycle in which each instruction retires. */
function alone(text, options) {
  const simulation = prepare(text, options);
  const { events, ops, clock } = simulation.pipeline.core;
  const seen = [];
  const retiredAt = [];
  for (const signal of [events.violation, events.falseDependence, events.replay, events.misprediction])
    signal.listen((op, other, detail) => {
      const isOwn = signal !== events.replay || (op === other && detail !== Reason.Violation);
      seen.push({
        event: signal.name,
        cycle: clock.time.now,
        position: ops.position[ops.storeOf(op)],
        isOwn,
      });
    });
  events.commit.listen((op) => void (ops.header[op] & Flag.Last && retiredAt.push(clock.time.now)));
  simulation.run();
  return { seen, retiredAt, counts: simulation.pipeline.statistics.counts() };
}

const family = (event) => (event === 'false-dependence' ? 'violation' : event);

describe('two machines in lockstep', { timeout: 120_000 * EFFORT }, () => {
  it('stop at exactly the misspeculations that only one has, and count as they do alone', () => {
    let stops = 0;
    const property = fc.property(randomTrace, pair, (text, machines) => {
      const runs = machines.map((options) => alone(text, options));
      const expected = runs.flatMap(({ seen }, index) =>
        seen
          .filter(({ isOwn }) => isOwn)
          .filter(({ event, position }) =>
            runs[1 - index].seen.every(
              (other) => !other.isOwn || other.position !== position || family(other.event) !== family(event),
            ),
          )
          .map(({ event, cycle, position }) => `${index} ${event} ${cycle} ${position}`),
      );
      const team = lockstep(text, machines, { divergence: true });
      const found = everyStop(team, 'continue', () => {
        expect(positionOf(team.follower)).toBe(positionOf(team.leader));
        expect(team.explain(team.leader).join('\n')).toContain(`\n\n${team.nameOf(team.follower)}: `);
        return nameOfHit(team);
      });
      expect(found.toSorted()).toEqual(expected.toSorted());
      expect(team.machines.map(({ inspector }) => inspector.pipeline.statistics.counts())).toEqual(
        runs.map(({ counts }) => counts),
      );
      stops += found.length;
    });
    fc.assert(property, runs(8));
    expect(stops).toBeGreaterThan(30);
  });

  it("show the first's events and the second's other ones, and going back show the same in reverse", () => {
    const property = fc.property(randomTrace, pair, (text, machines) => {
      const team = lockstep(text, machines, { event: 'violation' }, { event: 'branch-misprediction' });
      const [first, second] = machines.map((options) =>
        alone(text, options).seen.filter(
          ({ event }) => event === 'violation' || event === 'branch-misprediction',
        ),
      );
      const isNew = ({ event, position }) =>
        !first.some((one) => one.event === event && one.position === position);
      const expected = [first, second.filter(isNew)].flatMap((seen, index) =>
        seen.map(({ event, cycle, position }) => `${index} ${event} ${cycle} ${position}`),
      );
      const forward = everyStop(team, 'continue', nameOfHit);
      expect(forward.toSorted()).toEqual(expected.toSorted());
      expect(everyStop(team, 'reverse', nameOfHit)).toEqual(forward.reverse());
    });
    fc.assert(property, runs(5));
  });

  it('stop each time that the gap has grown by more than the limit, in both directions', () => {
    let stops = 0;
    const property = fc.property(
      randomTrace,
      pair,
      fc.integer({ min: 10, max: 80 }),
      (text, machines, limit) => {
        const [one, other] = machines.map((options) => alone(text, options).retiredAt);
        const expected = [];
        let narrowest = 0;
        one.forEach((cycle, at) => {
          const gap = Math.abs(other[at] - cycle);
          if (gap > narrowest + limit)
            expected.push(`${Number(other[at] > cycle)} ${Math.max(cycle, other[at])} ${gap}`);
          narrowest = gap > narrowest + limit ? gap : Math.min(narrowest, gap);
        });
        const read = ({ machines, leader }) =>
          `${machines.indexOf(leader)} ${leader.inspector.now} ${/Now ([\d,]+)/.exec(leader.stop.title)[1].replace(',', '')}`;
        const forward = everyStop(lockstep(text, machines, { gap: limit }), 'continue', read);
        expect(forward.toSorted()).toEqual(expected.toSorted());
        const fromTheEnd = lockstep(text, machines, { gap: limit });
        move(fromTheEnd, { cycle: 1e9 });
        expect(everyStop(fromTheEnd, 'reverse', read)).toEqual(forward.reverse());
        stops += forward.length;
      },
    );
    fc.assert(property, runs(5));
    expect(stops).toBeGreaterThan(5);
  });

  it('stay aligned, and in the states of straight runs, whichever is moved and however', () => {
    const motion = fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom('cycle', 'next', 'focus', 'continue', 'back', 'reverse') },
      fc.record({ cycle: fc.nat(1000) }),
      fc.record({ instruction: fc.nat(200) }),
    );
    const moves = fc.array(fc.tuple(motion, fc.nat(1), fc.boolean()), { minLength: 10, maxLength: 16 });
    const property = fc.property(randomTrace, pair, moves, (text, machines, moves) => {
      const triggers = [
        ...Object.keys(FILTERS).map((event) => ({ event })),
        { divergence: true },
        { gap: 30 },
      ];
      const team = lockstep(text, machines, ...triggers);
      const seen = moves.map(([motion, index, isPaused]) => {
        team.begin(motion, team.machines[index]);
        if (!(isPaused && (team.advance(0) ?? team.pause()))) team.advance(Infinity);
        team.explain(team.leader);
        const [lead, follow] = [team.leader, team.follower].map(({ history }) => history.present.retired);
        const { commitWidth, rob } = team.follower.inspector.core.settings;
        if (!team.leader.stop.hit) expect(Math.abs(follow - lead)).toBeLessThan(commitWidth + rob);
        return team.machines.map((one) => ({ cycle: one.inspector.now, state: stateOf(one) }));
      });
      lockstep(text, machines).machines.forEach((straight, index) => {
        const { inspector } = straight;
        for (const { cycle, state } of seen.map((both) => both[index]).sort((a, b) => a.cycle - b.cycle)) {
          while (inspector.now < cycle) inspector.pipeline.step(cycle);
          expect(state).toEqual(stateOf(straight));
        }
      });
    });
    fc.assert(property, runs(4));
  });
});

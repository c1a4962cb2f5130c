import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CheckFailure } from '../../src/pipeline/check-failure';
import { prepare, simulate } from '../simulation';
import { COMBINATIONS, SMALL_TABLES, randomSettings, randomTrace } from './random-traces';

/** For a longer search by hand: MISSPEC_EFFORT=50 MISSPEC_SEED=7 npx vitest run properties */
const EFFORT = Number(process.env.MISSPEC_EFFORT ?? 1);
const SEED = Number(process.env.MISSPEC_SEED ?? 1);
const runs = (count, salt = 0) => ({ numRuns: count * EFFORT, seed: SEED * 1000 + salt });

const settings = randomSettings.map((set) => ({ ...SMALL_TABLES, ...set }));
const machine = fc.record({
  use: fc
    .tuple(fc.constantFrom(...COMBINATIONS), fc.subarray(['stride-prefetcher']))
    .map((lists) => lists.flat()),
  set: settings,
});

/** Every table, pointer and counter, but for the clock's note of when it must next wake. */
function contentsOf({ pipeline: { core, statistics } }) {
  const tables = core.state.tables.filter(({ name }) => name !== 'alarms');
  const digest = ({ field }) => field.cells.reduce((sum, cell) => (Math.imul(sum, 31) + cell) | 0, 0);
  return {
    ...statistics.counts(),
    ...Object.fromEntries(tables.map(({ name, columns }) => [name, columns.map(digest)])),
  };
}

describe('random traces pass the checker', { timeout: 60_000 * EFFORT }, () => {
  test.each(COMBINATIONS.map((use, index) => [use.join(', '), use, index]))('on %s', (_name, use, index) => {
    const property = fc.property(randomTrace, settings, (text, set) => {
      const simulation = prepare(text, { use, set });
      simulation.run();
      const result = simulation.result();
      const { core, queue, mechanisms } = simulation.pipeline;
      // The checker passes over a load that outlives its record of 1,024 snoops.
      if (result.snoops < 1024) expect(result.checkedLoads).toBe(result.loads);
      if (use.includes('perfect') || use.includes('no-speculation'))
        expect(result.storeLoadViolations).toBe(0);
      if (use.includes('perfect') || use.includes('blind')) expect(result.falseDependences).toBe(0);
      // Nothing leaks.
      expect(queue.counts).toEqual({ held: 0, ready: 0, readyHalves: 0 });
      expect(mechanisms.registers.available()).toBe(core.settings.renameRegisters);
      expect(core.ops.free.size() + core.lsq.stores.size()).toBe(core.ops.capacity - 1);
    });
    fc.assert(property, runs(15, index));
  });
});

describe('a run is the same', { timeout: 60_000 * EFFORT }, () => {
  test('whether idle cycles are skipped or stepped through', () => {
    const property = fc.property(randomTrace, machine, (text, options) => {
      const [ran, stepped] = [prepare(text, options), prepare(text, options)];
      ran.run();
      const { pipeline } = stepped;
      while (!pipeline.isFinished()) pipeline.step(pipeline.core.clock.time.now + 1);
      expect(contentsOf(stepped)).toEqual(contentsOf(ran));
    });
    fc.assert(property, runs(100));
  });

  test('after going back to snapshots, in any order', () => {
    const pauses = fc.array(fc.nat(120), { minLength: 1, maxLength: 3 });
    const property = fc.property(randomTrace, machine, pauses, (text, options, steps) => {
      const [straight, simulation] = [prepare(text, options), prepare(text, options)];
      const { state } = simulation.pipeline.core;
      straight.run();
      const snapshots = steps.map((count) => (simulation.run(count), state.snapshot()));
      for (const snapshot of [...snapshots, snapshots[0]]) {
        state.restore(snapshot);
        simulation.run();
        expect(contentsOf(simulation)).toEqual(contentsOf(straight));
      }
    });
    fc.assert(property, runs(100));
  });

  test('with the checker off', () => {
    const property = fc.property(randomTrace, machine, (text, { use, set }) => {
      const checked = simulate(text, { use, set });
      const unchecked = simulate(text, { use, set: { ...set, checker: false } });
      expect(unchecked).toEqual({
        ...checked,
        checkedLoads: 0,
        machine: { ...checked.machine, checker: false },
      });
    });
    fc.assert(property, runs(50));
  });
});

describe('with lq-search switched off, the checker fires', () => {
  const failures = (use, set) =>
    fc.sample(randomTrace, { numRuns: 100, seed: SEED }).filter((text) => {
      try {
        simulate(text, { use, set: { ...SMALL_TABLES, ...set, 'lq-search.enabled': false } });
        return false;
      } catch (error) {
        expect(error).toBeInstanceOf(CheckFailure);
        expect(error.message).toMatch(/where program order gives/);
        return true;
      }
    }).length;

  test('on loads that overtake stores', () => expect(failures(['blind'], {})).toBeGreaterThan(10));

  test.each(['tso', 'weak'])('on loads that overtake loads across a snoop, under %s', (memoryModel) =>
    expect(failures(['perfect'], { memoryModel, snoopEvery: 7 })).toBeGreaterThan(10),
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FILTERS } from '../../src/debugger/stop';
import { traceFromText } from '../../src/formats/open-trace';
import { BUILT_IN } from '../../src/machine/catalogue';
import { createSimulation } from '../../src/machine/simulation';
import { createFingerprint } from '../../src/plugins/fingerprint';
import { pluginOf } from '../../src/plugins/load';
import { State } from '../../src/state/state';
import { debuggerOf, move, onEvents } from '../debugger/target';
import { COMBINATIONS, SMALL_TABLES, randomTrace } from '../pipeline/random-traces';
import { requestOf, simulate } from '../simulation';

/** The machine of these ids, with each of its mechanisms turned into a plugin. */
function asPlugins(text, use) {
  const { choices } = createSimulation(traceFromText(text), [requestOf({ use, set: SMALL_TABLES })]).machine;
  const mechanisms = Object.values(choices)
    .flat()
    .map(({ mechanism, settings }) => ({
      ...mechanism,
      id: `my-${mechanism.id}`,
      create: (_own, ...rest) => mechanism.create(settings, ...rest),
    }));
  const set = Object.fromEntries(
    Object.entries(SMALL_TABLES).filter(([key]) => !BUILT_IN.settings.get(key).owner),
  );
  return createSimulation(traceFromText(text), [
    { ...requestOf({ set }), plugins: [pluginOf(mechanisms, ['mine.ts'])] },
  ]);
}

test(
  'a plugin can fill every slot, counts as the built-in does, and is never wrongly said to diverge',
  { timeout: 120_000 },
  () => {
    const motion = fc.oneof(
      fc.constantFrom('cycle', 'back', 'continue', 'reverse'),
      fc.record({ cycle: fc.nat(600) }),
    );
    const property = fc.property(
      randomTrace,
      fc.constantFrom(...COMBINATIONS),
      fc.array(motion, { minLength: 8 }),
      (text, use, motions) => {
        const target = debuggerOf(asPlugins(text, [...use, 'stride-prefetcher']));
        target.breakpoints.arm(onEvents(...Object.keys(FILTERS)));
        for (const one of [...motions, { cycle: 1e9 }]) {
          move(target, one);
          target.spellOut();
        }
        const { machine, warnings, tables, ...counts } = target.simulation.result();
        expect(tables.map(({ owner }) => owner)).toContain('my-stride-prefetcher');
        expect(machine.registers).toBe('my-free-list');
        expect(warnings.filter((warning) => warning.includes('keeps state'))).toEqual([]);
        expect(simulate(text, { use: [...use, 'stride-prefetcher'], set: SMALL_TABLES })).toMatchObject(
          counts,
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 20, endOnFailure: true });
  },
);

test('a fingerprint finds a difference deep in a long run, and none where there is none', () => {
  const state = new State();
  let divergences = 0;
  const note = createFingerprint({ variables: (initial) => state.variables(initial) }, () => divergences++);
  const run = (from, to, odd = -1) => {
    for (let at = from; at < to; at++) note(at === odd ? 0 : at);
  };
  run(0, 100_001);
  const early = state.snapshot();
  run(100_001, 1_500_000);
  state.restore(early);
  run(100_001, 3_000_000);
  expect(divergences).toBe(0);
  state.restore(early);
  run(100_001, 2_000_100, 2_000_003);
  expect(divergences).toBeGreaterThan(0);
});

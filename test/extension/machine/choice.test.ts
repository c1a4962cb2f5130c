import { expect, test } from 'vitest';
import { AS_THE_TRACE_SAYS, withChoice, withEntry } from '../../../src/extension/machine/choice';
import { BUILT_IN } from '../../../src/machine/catalogue';

const after = (...ids) => ids.reduce((choice, id) => withEntry(choice, id, BUILT_IN), AS_THE_TRACE_SAYS).use;
const CHOICE = { config: '/small.misspec.json', use: ['blind'] };

test('a mechanism takes its own slot only', () => {
  expect(after('blind', 'tournament', 'perfect')).toEqual(['tournament', 'perfect']);
});

test('a preset starts afresh, and can then be varied', () => {
  expect(after('tage', 'gem5-o3', 'blind')).toEqual(['gem5-o3', 'blind']);
  expect(withEntry(CHOICE, 'gem5-o3', BUILT_IN)).toEqual({ use: ['gem5-o3'] });
});

test('an add-on is switched on and off', () => {
  expect(after('stride-prefetcher')).toEqual(['stride-prefetcher']);
  expect(after('stride-prefetcher', 'stride-prefetcher')).toEqual([]);
});

test('the id of a plugin that has gone is dropped by the next pick', () => {
  expect(withEntry({ use: ['gone'] }, 'blind', BUILT_IN).use).toEqual(['blind']);
});

test("a launch configuration's ids come after the choice, and so win", () => {
  expect(withChoice({ use: 'perfect' }, CHOICE, [])).toMatchObject({ ...CHOICE, use: ['blind', 'perfect'] });
});

test.each([{ config: 'own.json' }, { plugins: ['mine.ts'] }, { origin: 'test' }, { origin: 'report' }])(
  'the choice stays out of a launch with %j',
  (launch) => {
    const { use, config, offer } = withChoice(launch, CHOICE, ['/a.ts']);
    expect({ use, config, offer }).toEqual({ use: [], config: launch.config, offer: ['/a.ts'] });
  },
);

test('a newer choice leaves nothing of the older, even after the launch has travelled as JSON', () => {
  const first = JSON.parse(JSON.stringify(withChoice({ use: ['tage'] }, CHOICE, ['/a.ts'])));
  const { use, config, offer } = withChoice(first, { use: ['perfect'] }, ['/b.ts']);
  expect({ use, config, offer }).toEqual({ use: ['perfect', 'tage'], config: undefined, offer: ['/b.ts'] });
});

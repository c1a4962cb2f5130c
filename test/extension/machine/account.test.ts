import fc from 'fast-check';
import { expect, test } from 'vitest';
import { directivesIn } from '../../../src/extension/launch/trace-directives';
import { TRACE, partsOf, rowsOf, titleOf } from '../../../src/extension/machine/account';
import { BUILT_IN } from '../../../src/machine/catalogue';
import { resolveMachine } from '../../../src/machine/machine';

const layers = (trace, choice) => [
  { ...directivesIn(trace, 'a.mtrace'), source: TRACE },
  { ...directivesIn(choice, 'choice'), source: 'the status bar' },
];

test.each([
  ['', '', 'store-sets'],
  ['use blind\nset rob=64', '', 'blind, rob=64'],
  ['use blind', 'use tournament', 'blind, tournament'],
  ['use blind', 'use blind', 'blind'],
  ['use blind', 'use perfect', 'perfect (overrides blind)'],
  ['use blind\nset rob=64', 'use gem5-o3', 'gem5-o3 (overrides blind +1)'],
  ['use gem5-o3', 'use blind', 'gem5-o3, blind (overrides gem5-o3)'],
  ['use blind', 'use blind perfect', 'perfect (overrides blind)'],
  ['use blind perfect', '', 'perfect'],
  ['set rob=1 lq=2 sq=3 iq=4', '', 'store-sets, rob=1, lq=2 +2'],
])('a trace with %j under the choice %j is shown as %s', (trace, choice, title) => {
  expect(titleOf(partsOf(layers(trace, choice), BUILT_IN))).toBe(title);
});

test('each row says who asked, and what the trace does not get', () => {
  const rows = rowsOf(partsOf(layers('use blind tournament\nset rob=64', 'use perfect'), BUILT_IN));
  expect(rows).toEqual(
    expect.arrayContaining([
      ['dependence', 'perfect', "the status bar, in place of the trace's blind"],
      ['branch', 'tournament', 'the trace'],
      ['replay', 'replay-position', 'default'],
      ['rob', '64', 'the trace'],
    ]),
  );
});

test('every part that is shown is a part of the machine that runs', () => {
  const lines = [
    ...[...BUILT_IN.entries.keys()].map((id) => `use ${id}`),
    'set rob=64',
    'set ROB=1k',
    'set caches=ideal',
  ];
  const text = fc.array(fc.constantFrom(...lines), { maxLength: 5 }).map((some) => some.join('\n'));
  const property = fc.property(text, text, (trace, choice) => {
    const { description } = resolveMachine(layers(trace, choice));
    const parts = partsOf(layers(trace, choice), BUILT_IN);
    expect(parts.filter(({ kind }) => kind === 'add-on').map(({ key }) => key)).toEqual(description.addOns);
    for (const { key, value } of parts) if (key in description) expect(value, key).toBe(description[key]);
  });
  fc.assert(property, { seed: 5 });
});

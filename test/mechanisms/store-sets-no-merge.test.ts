import { expect, test } from 'vitest';
import { timeline } from '../pipeline/timeline';
import { simulate } from '../simulation';

const EVENTS = ['create', 'join', 'move', 'clear'].map((name) => `store-sets-no-merge.${name}`);
const [STORE, LOAD] = [0x1004 >> 2, 0x1008 >> 2];
const PAIR = '0x1000 div r1\nstore [0x8000] via r1 <- r2\nload r3 <- [0x8000]';
const TWO_READERS = `repeat 50 {\n${PAIR}\nload r4 <- [0x8000]\njump -> 0x1000\n}`;

const inSet = (row, ssid) =>
  ssid === undefined ? '' : `table ssit[${row}].valid = 1\ntable ssit[${row}].ssid = ${ssid}\n`;

// The load's PC folds to 10.
test.each([
  [undefined, undefined, 10, 'create'],
  [5, undefined, 5, 'join'],
  [undefined, 5, 10, 'move'],
  [9, 3, 9, 'move'],
])(
  'a violation of a load in set %s and a store in set %s puts both in %i: a %s',
  (load, store, ssid, name) => {
    const text = inSet(LOAD, load) + inSet(STORE, store) + PAIR;
    const run = timeline(text, { use: ['store-sets-no-merge'], events: EVENTS });
    const { field } = run.simulation.pipeline.core.state.find('ssit').column('ssid');
    expect([field.get(LOAD), field.get(STORE)]).toEqual([ssid, ssid]);
    expect(EVENTS.filter((event) => run.all(event).length > 0)).toEqual([`store-sets-no-merge.${name}`]);
  },
);

test('it runs as store-sets does with merges=false, and has sizes of its own', () => {
  const variant = simulate(TWO_READERS, { use: ['store-sets-no-merge'] });
  const { cycles, violations } = simulate(TWO_READERS, { set: { 'store-sets.merges': false } });
  expect(variant).toMatchObject({ cycles, violations });
  expect(violations).toBeGreaterThanOrEqual(50);
  const oneRow = { use: ['store-sets-no-merge'], set: { 'store-sets-no-merge.ssit': 1 } };
  expect(simulate(TWO_READERS, oneRow).violations).toBe(1);
});

test('a later use of store-sets merges again', () => {
  expect(simulate(TWO_READERS, { use: ['store-sets-no-merge', 'store-sets'] }).violations).toBe(2);
});

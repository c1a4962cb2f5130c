import { describe, expect, test } from 'vitest';
import { prepare } from '../simulation';
import { timeline } from '../pipeline/timeline';

const EVENTS = ['store-barrier.mark', 'store-barrier.clear'];
const run = (text, set = {}) => timeline(text, { use: ['store-barrier'], set, events: EVENTS });

const PAIR = '0x1000 div r1\nstore [0x8000] via r1 <- r2\nload r3 <- [0x8000]';
const looped = (count, body) => `repeat ${count} {\n${body}\njump -> 0x1000\n}`;
const marked = (...pcs) => pcs.map((pc) => `table barriers[${pc >> 2}].valid = 1\n`).join('');

test('a violation marks the row of its store, and no other', () => {
  const result = run(PAIR);
  const table = result.simulation.pipeline.core.state.find('barriers');
  const live = Array.from({ length: table.rows }, (_, row) => row).filter((row) => table.isLive(row));
  expect([live, table.storageBits]).toEqual([[0x1004 >> 2], 32_768]);
  expect(result.all('store-barrier.mark')).toMatchObject([{ line: 3, otherLine: 2 }]);
});

describe('a marked store that is selected at 30', () => {
  test.each(['via r1 <- r2', '<- r1'])('holds a load of other bytes, when it is "store %s"', (operands) => {
    const result = run(`${marked(0x1004)}div r1\nstore [0x8000] ${operands}\nload r3 <- [0x9000]`);
    expect([result.at('issue', 4), result.falseDependences]).toEqual([[31], 1]);
  });

  test('holds a load although a younger barrier has gone, and does not hold that store', () => {
    const result = run(
      `${marked(0x1004, 0x1008)}div r1\nstore [0x8000] via r1\nstore [0x9000]\nload r3 <- [0x8000]`,
    );
    expect([result.at('issue', 5)[0], result.at('issue', 6), result.violations]).toEqual([10, [31], 0]);
  });

  test('does not hold an older load', () => {
    const result = run(`${marked(0x1008)}div r1\nload r3 <- [0x9000]\nstore [0x8000] via r1`);
    expect(result.at('issue', 3)).toEqual([10]);
  });

  test('makes a barrier of another store that shares its row', () => {
    const text = `${marked(0)}div r1\nstore [0x8000] via r1\nload r3 <- [0x9000]`;
    expect(run(text).at('issue', 4)).toEqual([10]);
    expect(run(text, { 'store-barrier.entries': 1 }).at('issue', 4)).toEqual([31]);
  });
});

test('each wipe costs another violation', () => {
  const result = run(looped(400, PAIR), { 'store-barrier.clearEvery': 3000 });
  expect(result.at('store-barrier.clear')).toEqual([3000, 6000]);
  expect([result.violations, result.all('store-barrier.mark').length]).toEqual([3, 3]);
});

test('it says why it let a load go or held it, and names the row', () => {
  const simulation = prepare(looped(400, `${PAIR}\nload r4 <- [0x9000]`), {
    use: ['store-barrier'],
    set: { 'store-barrier.clearEvery': 6000 },
  });
  const { core, mechanisms } = simulation.pipeline;
  const said = new Set();
  for (const event of ['violation', 'falseDependence'])
    core.events[event].listen((load, store) => {
      expect(mechanisms.dependence.basis(load, store)).toEqual([{ table: 'barriers', row: 1025 }]);
      said.add(`${event}: ${mechanisms.dependence.explain(load, store)}`);
    });
  simulation.run();
  expect([...said]).toEqual([
    "violation: the store's row 1025 of the barrier cache has never been marked",
    "falseDependence: the store's row 1025 of the barrier cache is marked, so every younger load waits for it",
    "violation: the store's row 1025 of the barrier cache was wiped at cycle 6,000",
  ]);
});

import { describe, expect, test } from 'vitest';
import { timeline } from '../pipeline/timeline';

describe('behind a store whose address is selected at 30', () => {
  const TEXT = 'div r1\nstore [0x8000] via r1 <- r2\nload r3 <- [0x9000]\nload r4 <- [0x8000]';

  // A held load is selected the cycle after its store. A squashed one is fetched at 34, and selected at 43.
  test.each([
    ['blind', [10], [10, 43], 1, 0],
    ['store-sets', [10], [10, 43], 1, 0],
    ['store-sets-no-merge', [10], [10, 43], 1, 0],
    ['store-barrier', [10], [10, 43], 1, 0],
    ['no-speculation', [31], [31], 0, 1],
    ['perfect', [10], [31], 0, 0],
  ])(
    '%s selects a stranger at %j and a reader at %j',
    (id, stranger, reader, violations, falseDependences) => {
      const run = timeline(TEXT, { use: [id] });
      expect([run.at('issue', 3), run.at('issue', 4)]).toEqual([stranger, reader]);
      expect(run).toMatchObject({ violations, falseDependences });
    },
  );

  test('a false dependence names the load, the store and the cycles lost', () => {
    // Ready at 10, selected at 31.
    const run = timeline(TEXT, { use: ['no-speculation'] });
    expect(run.all('falseDependence')).toMatchObject([{ line: 3, otherLine: 2, detail: 21 }]);
  });

  test('a load that still lacks its own address is no false dependence', () => {
    const text = 'div r1\nalu r5 latency 40\nstore [0x8000] via r1 <- r2\nload r3 <- [0x9000] via r5';
    expect(timeline(text, { use: ['no-speculation'] }).falseDependences).toBe(0);
  });

  test('a load whose own store has issued is one, if it is held for another', () => {
    const text =
      'div r1\nstore [0x9000] <- r2\nstore [0x8000] via r1 <- r2\nmul r5\nload r3 <- [0x9000] via r5';
    expect(timeline(text, { use: ['no-speculation'] }).falseDependences).toBe(1);
  });
});

test('no-speculation waits for addresses only', () => {
  const run = timeline('div r1\nstore [0x8000] <- r1\nload r3 <- [0x9000]', { use: ['no-speculation'] });
  expect(run.at('issue', 3)).toEqual([11]);
});

test('perfect waits for late data, and so does not replay', () => {
  const run = timeline('div r1\nstore [0x8000] <- r1\nload r3 <- [0x8000]', { use: ['perfect'] });
  expect([run.at('issue', 3), run.replays]).toEqual([[31], 0]);
});

test('perfect waits for every store that supplies a byte, and for none that is overwritten', () => {
  const issue = (size) =>
    timeline(`div r1\nstore [0x8000]:8 via r1 <- r2\nstore [0x8000]:${size} <- r2\nload r3 <- [0x8000]:8`, {
      use: ['perfect'],
    }).at('issue', 4);
  expect([issue(4), issue(8)]).toEqual([[31], [11]]);
});

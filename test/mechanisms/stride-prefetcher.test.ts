import { expect, test } from 'vitest';
import { timeline } from '../pipeline/timeline';

const PREFETCH = 'stride-prefetcher.prefetch';

/** One load at a time, so that nothing but the prefetcher overlaps the misses. */
const walk = (count, offset, set = {}, use = ['stride-prefetcher']) =>
  timeline(`repeat ${count} as i { load r1 <- [0x100000 + ${offset}] via r1 }`, {
    use,
    set: { caches: 'modelled', ...set },
    events: use.length > 0 ? [PREFETCH] : [],
  });
const offsetsOf = (run) => run.all(PREFETCH).map(({ detail }) => detail);

test('it starts at the fourth load, when the stride has repeated twice', () => {
  expect(offsetsOf(walk(3, '128*i'))).toEqual([]);
  expect(offsetsOf(walk(4, '128*i'))).toEqual([512, 640, 768]);
});

test('it asks for no line twice', () => {
  expect(offsetsOf(walk(6, '128*i'))).toEqual([512, 640, 768, 768, 768]);
});

test('it follows a falling stride, and rounds a short one up to a line', () => {
  expect(offsetsOf(walk(4, '-128*i'))).toEqual([-512, -640, -768]);
  expect(offsetsOf(walk(4, '8*i'))).toEqual([256, 320, 384]);
});

test('degree and distance choose the lines', () => {
  const set = { 'stride-prefetcher.degree': 2, 'stride-prefetcher.distance': 1 };
  expect(offsetsOf(walk(4, '128*i', set))).toEqual([128, 256]);
});

test('it leaves only the first seven misses of a walk', () => {
  // Loads 0 to 3 train it, and load 3 asks for line 7 onwards.
  const [plain, helped] = [walk(100, '64*i', {}, []), walk(100, '64*i')];
  expect([plain.l1dMisses, helped.l1dMisses]).toEqual([100, 7]);
  expect(helped.cycles).toBeLessThan(plain.cycles / 3);
});

test('it stays quiet without a steady stride', () => {
  expect(offsetsOf(walk(50, '64*i*i'))).toEqual([]);
  expect(offsetsOf(walk(50, '0'))).toEqual([]);
});

import { describe, expect, test } from 'vitest';
import { timeline } from './timeline';

const gaps = (cycles) => cycles.slice(1).map((cycle, index) => cycle - cycles[index]);
/** Each load takes its address from the one before, so the gaps between their results are their latencies. */
const chase = (...lines) => lines.map((line) => `load r1 <- [0x8000 + 64*${line}] via r1`).join('\n');
const latenciesOf = (text, set) =>
  gaps(timeline(`alu r1\n${text}`, { set: { caches: 'modelled', ...set } }).at('complete'));

describe('load to use', () => {
  const TINY = { 'l1d.size': 64, 'l1d.ways': 1, 'l2.size': 128, 'l2.ways': 2 };

  test('is 5, 15, 40 or 200 cycles, by the level that has the line', () => {
    // The L1 holds one line and the L2 two. Line 1 pushes 0 out of the L1, and 2 pushes 1 out of the L2.
    expect(latenciesOf(chase(0, 0, 1, 0, 2, 1), TINY)).toEqual([200, 5, 200, 15, 200, 40]);
  });

  test("adds up each level's own latency", () => {
    const set = { ...TINY, 'l1d.latency': 2, 'l2.latency': 20, 'llc.latency': 30, 'memory.latency': 100 };
    expect(latenciesOf(chase(0, 0, 1, 0, 2, 1), set)).toEqual([152, 2, 152, 22, 152, 52]);
  });

  test('leaves out a level of size 0', () => {
    expect(latenciesOf(chase(0), { 'l2.size': 0 })).toEqual([5 + 25 + 160]);
    expect(latenciesOf(chase(0), { 'l2.size': 0, 'llc.size': 0 })).toEqual([5 + 160]);
  });

  test('shows that the least recently used line is replaced', () => {
    // Touching 0 again leaves 1 to be replaced by 2.
    const set = { 'l1d.size': 128, 'l1d.ways': 2 };
    expect(latenciesOf(chase(0, 1, 0, 2, 0, 1), set)).toEqual([200, 200, 5, 200, 5, 15]);
  });

  test('tells apart lines that differ only above bit 32', () => {
    expect(latenciesOf(chase(0, 2 ** 26, 0), {})).toEqual([200, 200, 5]);
  });

  test('waits for both lines of a load that crosses a line', () => {
    expect(latenciesOf(`${chase(0)}\nload r1 <- [0x803c]:8 via r1\n${chase(1)}`, {})).toEqual([200, 200, 5]);
  });

  test('with ideal caches is 200 for a marked miss, or its own latency', () => {
    // The first is verified at 10 + 200 + 4.
    const run = timeline(`${chase(0)} miss\n${chase(1)}\n${chase(2)} miss latency 50`);
    expect(run.at('complete')).toEqual([214, 219, 269]);
    expect(run.l1dMisses).toBe(2);
  });
});

describe('the instruction cache', () => {
  test('stalls fetch for each level that a miss reaches', () => {
    // Cycle 1 misses to memory: 10 + 25 + 160 cycles. The alu commits 14 cycles after its fetch.
    const run = timeline('alu r1', { set: { caches: 'modelled' } });
    expect([run.at('fetch'), run.cycles, run.l1iMisses]).toEqual([[196], 210, 1]);
  });

  test('refills from the L2 in 10 cycles', () => {
    // Two lines take turns in a cache of one. A jump ends the group, so the next access is a cycle later.
    const run = timeline('repeat 2 {\n0x1000 jump -> 0x2000\n0x2000 jump -> 0x1000\n}', {
      use: ['perfect-branch'],
      set: { caches: 'modelled', 'l1i.size': 64, 'l1i.ways': 1 },
    });
    expect(gaps(run.at('fetch'))).toEqual([1 + 195, 1 + 10, 1 + 10]);
    expect(run.l1iMisses).toBe(4);
  });
});

describe('miss registers', () => {
  const MISSES = 'repeat 3 as i { load r1 <- [0x8000 + 64*i] miss }';

  test('let misses overlap', () => {
    expect(timeline(MISSES).at('complete')).toEqual([214, 214, 214]);
  });

  test.each(['l1d.mshrs', 'l2.mshrs', 'llc.mshrs'])('of %s make a third miss wait for one of two', (key) => {
    // The third takes over a register when the first line arrives. Only the levels from there on are still to pay.
    const remaining = { 'l1d.mshrs': 195, 'l2.mshrs': 185, 'llc.mshrs': 160 }[key];
    const run = timeline(MISSES.replace(' miss', ''), {
      set: { caches: 'modelled', 'memory.interval': 0, [key]: 2 },
    });
    // Fetch 196, select 205, verify 205 + 200 + 4.
    expect(run.at('complete')).toEqual([409, 409, 409 + remaining]);
  });

  test('limit marked misses too', () => {
    expect(timeline(MISSES, { set: { 'l1d.mshrs': 1 } }).at('complete')).toEqual([214, 214 + 195, 214 + 390]);
  });

  test('are shared by misses to one line', () => {
    const run = timeline('repeat 3 as i { load r1 <- [0x8000 + 8*i] }', {
      set: { caches: 'modelled', 'l1d.mshrs': 1 },
    });
    expect([run.at('complete'), run.l1dMisses]).toEqual([[409, 409, 409], 1]);
  });

  test('get a line from memory every memory.interval cycles', () => {
    const run = timeline(MISSES.replace(' miss', ''), { set: { caches: 'modelled' } });
    expect(run.at('complete')).toEqual([409, 413, 417]);
  });

  test('stay taken by a load that was squashed', () => {
    // The wrong-path load misses at 13, so the register is free at 208. The next line comes at 403, 6 before its verify.
    const run = timeline(
      `branch r1 -> 0x2000 taken mispredict
       wrong load r2 <- [0x9000] miss
       0x2000 load r3 <- [0x8000] miss`,
      { set: { 'l1d.mshrs': 1 } },
    );
    expect(run.cycles).toBe(409);
  });
});

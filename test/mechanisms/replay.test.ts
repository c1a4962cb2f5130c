import { describe, expect, test } from 'vitest';
import { paced, timeline } from '../pipeline/timeline';

// The load is selected at 10 and wakes its consumers for 15. The miss is signalled at 19, so the shadow is 15 to 18.
// The load is selected again at 205, for its consumers to go at 210.
const MISS = 'load r1 <- [0x8000] miss';
const BYSTANDERS = `${MISS}\nrepeat 20 { alu r2 <- r2 }`;

describe.each(['replay-position', 'replay-nonselective'])('%s', (scheme) => {
  const use = [scheme];

  test('takes back the four links of a chain that were selected in the shadow', () => {
    const run = timeline(`${MISS}\nrepeat 40 { alu r1 <- r1 }`, { use });
    expect(run.at('issue', 1)).toEqual([10, 205]);
    expect(run.at('issue', 2)).toEqual([...paced(15, 4, 1), ...paced(210, 40, 1)]);
    expect(run.at('replay')).toEqual([19, 19, 19, 19, 19]);
    expect(run).toMatchObject({ cycles: 249 + 5, cacheMissReplays: 5, squashed: 0 });
  });

  test('has a shadow as long as the way from select to verify', () => {
    // D = 5 + 1.
    const run = timeline(`${MISS}\nrepeat 40 { alu r1 <- r1 }`, { use, set: { issueToExecute: 5 } });
    expect(run.replays).toBe(1 + 6);
  });

  test('replays nothing behind a hit', () => {
    expect(timeline('load r1 <- [0x8000]\nrepeat 40 { alu r1 <- r1 }', { use }).replays).toBe(0);
  });

  test('keeps a store that was woken in the shadow from forwarding what it never had', () => {
    const run = timeline(
      `${MISS}\nstore [0x9000] <- r1 = 7\nalu r2 latency 6\nload r3 <- [0x9000] via r2 = 7`,
      { use },
    );
    // The data half goes at 210, and the load at 211.
    expect(run).toMatchObject({ cycles: 220, violations: 0, checkedLoads: 2 });
  });
});

test('replay-position lets an independent chain run through the shadow', () => {
  const run = timeline(BYSTANDERS);
  expect([run.at('issue', 2), run.replays]).toEqual([paced(10, 20, 1), 1]);
});

test('replay-nonselective sets an independent chain back', () => {
  // The links of 16 and 18 were selected in the shadow, and that of 14 woke its consumer there. They go again from 19.
  const run = timeline(`${MISS}\nrepeat 6 { alu r2 <- r2 latency 2 }`, { use: ['replay-nonselective'] });
  expect([run.at('issue', 2), run.replays]).toEqual([[10, 12, 14, 16, 18, 19, 21, 23, 25], 1 + 3]);
});

test('replay-nonselective replays the completion group', () => {
  // Four links were selected in the shadow, and that of 14, which is due with the miss, woke its consumer there.
  const run = timeline(BYSTANDERS, { use: ['replay-nonselective'] });
  expect([run.at('issue', 2), run.replays]).toEqual([[...paced(10, 9, 1), ...paced(19, 16, 1)], 1 + 5]);
});

test('replay-nonselective spares a long operation that neither issues nor wakes in the shadow', () => {
  expect(timeline(`${MISS}\ndiv r2`, { use: ['replay-nonselective'] }).at('issue', 2)).toEqual([10]);
});

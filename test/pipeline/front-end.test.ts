import { describe, expect, test } from 'vitest';
import { timeline } from './timeline';

describe('a misprediction', () => {
  test('costs 15 cycles when the branch is ready at once', () => {
    // The branch is selected at 10 and resolves at 15. The alu is fetched at 16, and commits 14 later.
    expect(timeline('branch r1 -> 0x2000 not taken\nalu r2').cycles).toBe(15);
    const run = timeline('branch r1 -> 0x2000 not taken mispredict\nalu r2');
    expect([run.at('misprediction'), run.at('fetch', 2), run.cycles]).toEqual([[15], [16], 30]);
    expect(run).toMatchObject({ branchMispredictions: 1, conditionalMispredictions: 1 });
  });

  test('lasts as long as the branch waits', () => {
    // Select 30, resolve 35, fetch 36.
    expect(timeline('div r1\nbranch r1 not taken mispredict\nalu r2').cycles).toBe(50);
  });

  test('is repaired before older work has committed', () => {
    expect(timeline('div r1\nbranch r9 not taken mispredict\nalu r2').at('fetch', 3)).toEqual([16]);
  });

  test('pays for the front end twice', () => {
    // Select 22, resolve 27, fetch 28, select 49, commit 54.
    expect(timeline('branch r1 not taken mispredict\nalu r2', { set: { frontEndDepth: 20 } }).cycles).toBe(
      54,
    );
  });

  test('is not signalled by a branch that was woken for a load that missed', () => {
    // The branch is selected at 15 in vain, and again at 210.
    const run = timeline('load r1 <- [0x8000] miss\nbranch r1 not taken mispredict\nnop');
    expect(run.at('misprediction')).toEqual([215]);
  });
});

describe('the BTB', () => {
  const PING_PONG = 'repeat 3 {\n0x1000 jump -> 0x2000\n0x2000 jump -> 0x1000\n}';

  test('costs 3 cycles on a miss, and a taken transfer then only ends its group', () => {
    const run = timeline(PING_PONG);
    expect([run.at('fetch'), run.branchMispredictions]).toEqual([[1, 5, 9, 10, 11, 12], 0]);
  });

  test('misses every time when two jumps share its only entry', () => {
    const run = timeline(PING_PONG, { set: { 'btb.entries': 1, 'btb.missPenalty': 1 } });
    expect(run.at('fetch')).toEqual([1, 3, 5, 7, 9, 11]);
  });

  test('never misses under perfect-branch', () => {
    expect(timeline(PING_PONG, { use: ['perfect-branch'] }).at('fetch')).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

describe('the return stack', () => {
  const NESTED = `
    0x1000 call -> 0x2000
    0x2000 call -> 0x3000
    0x3000 call -> 0x4000
    0x4000 return -> 0x3004
    0x3004 return -> 0x2004
    0x2004 return -> 0x1004
    0x1004 nop`;

  test('predicts nested returns at first sight', () => {
    // Each call misses the BTB, and takes 1 + 3 cycles. Each return takes 1.
    const run = timeline(NESTED);
    expect([run.at('fetch'), run.branchMispredictions]).toEqual([[1, 5, 9, 13, 14, 15, 16], 0]);
  });

  test('loses the outermost address when it overflows', () => {
    const run = timeline(NESTED, { set: { returnStack: 2 } });
    expect(run.all('misprediction')).toMatchObject([{ line: 6 }]);
    expect(run.conditionalMispredictions).toBe(0);
  });

  test('is restored after a wrong path has popped and pushed it', () => {
    const run = timeline(`
      0x1000 call -> 0x2000
      0x2000 branch r1 -> 0x3000 taken mispredict
      wrong {
        return -> 0x1004
        0x1004 call -> 0x5000
      }
      0x3000 return -> 0x1004
      0x1004 nop`);
    expect(run.at('fetch', 5)).toHaveLength(1);
    expect(run.all('misprediction')).toMatchObject([{ line: 2 }]);
  });
});

describe('an indirect jump', () => {
  const jumps = (count, target) =>
    timeline(`repeat ${count} as i {\n0x1000 jump r1 -> ${target}\n(${target}) jump -> 0x1000\n}`);

  test('is mispredicted once if it keeps its target', () => {
    expect(jumps(50, '0x2000').at('misprediction')).toEqual([15]);
  });

  test('learns targets that follow from the path', () => {
    const cycling = '0x2000 + 0x100 * (i % 3)';
    const { branchMispredictions } = jumps(100, cycling);
    expect(branchMispredictions).toBeGreaterThanOrEqual(3);
    expect(jumps(400, cycling).branchMispredictions).toBe(branchMispredictions);
  });
});

describe('the wrong path', () => {
  const behindSlowBranch = (wrong, right, set = {}) =>
    timeline(`div r1\nbranch r1 -> 0x2000 taken mispredict\nwrong { ${wrong} }\n0x2000 ${right}`, { set });

  test('executes and is squashed, and counts for nothing else', () => {
    // The branch resolves at 35, and the repair follows at 36.
    const run = behindSlowBranch('load r2 <- [0x8000] miss', 'nop');
    expect([run.at('issue', 3), run.at('discard', 3), run.at('commit', 3)]).toEqual([[10], [36], []]);
    expect(run).toMatchObject({ instructions: 3, loads: 0, squashed: 1, replays: 0 });
  });

  test('holds registers until it is squashed, and then frees them all', () => {
    // The divide and three wrong-path writers take the four registers at 9. The divide's commit frees one at 34.
    // The right path is fetched at 36, and needs all four at 44.
    const run = behindSlowBranch('repeat 8 { alu r2 }', 'alu r2, r3, r4, r5', { renameRegisters: 4 });
    expect([run.at('dispatch', 3), run.at('dispatch', 4)]).toEqual([[9, 9, 9, 34], [44]]);
  });

  test('takes a divider from older work', () => {
    // The wrong-path divide has the unit from 10 to 30, although the older one is ready at 13.
    const run = timeline(
      'mul r1\ndiv r2 <- r1\nbranch r2 -> 0x2000 taken mispredict\nwrong div r3\n0x2000 nop',
    );
    expect(run.at('issue', 2)).toEqual([30]);
  });

  test('leaves no trace in the rename map or in memory', () => {
    expect(behindSlowBranch('alu r2 latency 500', 'alu r3 <- r2').at('issue', 4)).toEqual([45]);
    const run = behindSlowBranch('store [0x8000] <- r2 = 9', 'load r3 <- [0x8000] = 0');
    expect(run).toMatchObject({ forwardedLoads: 0, outsideWrites: 0, checkedLoads: 1, stores: 0 });
  });

  test('without a block is the code seen before, as far as that goes', () => {
    // The second branch is thought to fall through, to the alu of line 2.
    const run = timeline(`
      0x1000 branch r1 -> 0x2000 not taken
      0x1004 alu r2
      0x1008 jump -> 0x1000
      0x1000 branch r1 -> 0x2000 taken mispredict
      0x2000 nop`);
    expect(run.at('fetch', 2).length).toBeGreaterThan(1);
    expect(run.at('commit', 2)).toHaveLength(1);
    expect(timeline('branch r1 -> 0x2000 taken mispredict\n0x2000 nop').squashed).toBe(0);
  });
});

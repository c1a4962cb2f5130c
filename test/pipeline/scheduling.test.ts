import { describe, expect, test } from 'vitest';
import { paced, timeline } from './timeline';

describe('the stages', () => {
  const stagesOf = (run) =>
    ['fetch', 'dispatch', 'issue', 'complete', 'commit'].flatMap((name) => run.at(name));

  test('take one operation 15 cycles', () => {
    // Fetch 1, dispatch 1 + 8, select 10, verify and commit 10 + 1 + 4.
    const run = timeline('alu r1');
    expect(stagesOf(run)).toEqual([1, 9, 10, 15, 15]);
    expect(run.cycles).toBe(15);
  });

  test('follow the depths that are set', () => {
    // Dispatch 1 + 3, select 5, verify 5 + 1 + (5 + 2).
    const run = timeline('alu r1', { set: { frontEndDepth: 3, issueToExecute: 5, verifyLatency: 2 } });
    expect(stagesOf(run)).toEqual([1, 4, 5, 13, 13]);
  });

  test('let a nop commit without being selected', () => {
    // It is complete at dispatch, in 9, and commit sees it a cycle later.
    const run = timeline('nop');
    expect([run.at('issue'), run.cycles]).toEqual([[], 10]);
  });

  test('commit in program order', () => {
    // The alu is verified at 15, and the divide at 10 + 20 + 4.
    const run = timeline('div r1\nalu r2');
    expect([run.at('complete', 2), run.at('commit', 2)]).toEqual([[15], [34]]);
  });
});

describe('a dependence chain', () => {
  test.each([
    ['alu r1 <- r1', 1],
    ['mul r1 <- r1', 3],
    ['div r1 <- r1', 20],
    ['fadd f1 <- f1', 3],
    ['fmul f1 <- f1', 4],
    ['fdiv f1 <- f1', 15],
    ['load r1 <- [0x8000] via r1', 5],
    ['alu r1 <- r1 latency 7', 7],
    ['alu r1 <- r1 latency 65535', 65_535],
  ])('of `%s` takes %i cycles a link', (line, latency) => {
    // Link n, from 0, is selected at 10 + nL. The tenth commits at 10 + 9L + L + 4.
    const run = timeline(`repeat 10 { ${line} }`);
    expect(run.at('issue')).toEqual(paced(0, 10, 1).map((link) => 10 + link * latency));
    expect(run.cycles).toBe(14 + 10 * latency);
  });

  test('waits for its slowest source', () => {
    // The multiply wakes for 13, and the divide for 30.
    expect(timeline('mul r1\ndiv r2\nalu r3 <- r1, r2').at('issue', 3)).toEqual([30]);
  });

  test('waits only for the newest writer of a register', () => {
    // Both writers are selected at 10. The alu wakes for 11, and the divide for 30.
    expect(timeline('div r1\nalu r1\nalu r2 <- r1').at('issue', 3)).toEqual([11]);
    expect(timeline('alu r1\ndiv r1\nalu r2 <- r1').at('issue', 3)).toEqual([30]);
  });

  test('does not hold a writer for an older reader', () => {
    // Line 2 reads r2 at 30, and line 3 writes a renamed r2 at 10.
    expect(timeline('div r1\nalu r3 <- r1, r2\nalu r2').at('issue', 3)).toEqual([10]);
  });

  test('is not carried by the zero register', () => {
    expect(timeline('div zero\nalu r1 <- zero').at('issue', 2)).toEqual([10]);
  });

  test('runs through the micro-ops of one instruction', () => {
    // Load 10, alu 15, commit 15 + 1 + 4.
    const run = timeline('load tmp0 <- [0x8000]\n+ alu r1 <- tmp0');
    expect(run).toMatchObject({ cycles: 20, instructions: 1, microOps: 2, loads: 1 });
  });
});

describe('width', () => {
  const INDEPENDENT = 'repeat 24 { alu r1 }';

  test.each([1, 2, 3, 4, 6, 8, 12])('%i passes that many operations a cycle', (width) => {
    // The last group is fetched at 24 / width, and commits 14 cycles later.
    const run = timeline(INDEPENDENT, { set: { width } });
    expect(run.at('commit')).toEqual(paced(15, 24, width));
    expect(run.cycles).toBe(24 / width + 14);
  });

  test.each([
    ['fetchWidth', 'fetch', 1],
    ['dispatchWidth', 'dispatch', 9],
    ['issueWidth', 'issue', 10],
    ['commitWidth', 'commit', 15],
  ])('%s limits its own stage', (setting, stage, first) => {
    // Twelve pairs leave the narrow stage in twelve cycles, so the last commits at 15 + 11.
    const run = timeline(INDEPENDENT, { set: { [setting]: 2 } });
    expect(run.at(stage)).toEqual(paced(first, 24, 2));
    expect(run.cycles).toBe(26);
  });
});

describe('ports', () => {
  test.each([
    ['alu r1', 'ports.alu', 6],
    ['mul r1', 'ports.mul', 2],
    ['fadd f1', 'ports.fp', 3],
    ['fmul f1', 'ports.fp', 3],
    ['branch r1 not taken', 'ports.branch', 2],
    ['load r1 <- [0x8000]', 'ports.load', 3],
    ['store [0x8000]', 'ports.store', 2],
  ])('take `%s` as fast as %s allows', (line, setting, ports) => {
    // The units are pipelined, so each port takes one a cycle from 10.
    const text = `repeat 12 { ${line} }`;
    expect(timeline(text).at('issue')).toEqual(paced(10, 12, ports));
    expect(timeline(text, { set: { [setting]: 1 } }).at('issue')).toEqual(paced(10, 12, 1));
  });

  test('go to the oldest, and a full one holds up no other kind', () => {
    const run = timeline('fmul f1\nfadd f2\nalu r1', { set: { 'ports.fp': 1 } });
    expect([1, 2, 3].map((line) => run.at('issue', line))).toEqual([[10], [11], [10]]);
  });

  test('of dividers are busy for the whole latency', () => {
    // 20 cycles for div and 15 for fdiv, each on its own unit.
    expect(timeline('repeat 3 { div r1 }').at('issue')).toEqual([10, 30, 50]);
    expect(timeline('repeat 3 { div r1 }', { set: { 'ports.div': 2 } }).at('issue')).toEqual([10, 10, 30]);
    expect(timeline('div r1\nrepeat 3 { fdiv f1 }').at('issue', 2)).toEqual([10, 25, 40]);
  });

  test("take a store's data half beside a full issue width", () => {
    expect(timeline('store [0x8000] <- r1', { set: { issueWidth: 1 } }).at('issue')).toEqual([10, 10]);
  });
});

describe('dispatch waits for room', () => {
  test('in the ROB, until the oldest commits', () => {
    // The divide commits at 34, and its entry is taken in that cycle.
    expect(timeline('div r1\nalu r2\nalu r3', { set: { rob: 2 } }).at('dispatch')).toEqual([9, 9, 34]);
  });

  test('in the issue queue, until any entry is verified', () => {
    // The first alu is selected at 10, but keeps its entry until 15.
    expect(timeline('div r1\nalu r2\nalu r3', { set: { iq: 2 } }).at('dispatch')).toEqual([9, 9, 15]);
  });

  test('in the load queue, and holds what is behind', () => {
    // The first load commits at 10 + 5 + 4.
    const run = timeline('repeat 2 { load r1 <- [0x8000] }\nalu r2', { set: { lq: 1 } });
    expect(run.at('dispatch')).toEqual([9, 19, 19]);
  });

  test('in the store queue, until a store moves to the store buffer or the cache', () => {
    // The first store commits at 15, and writes at 16.
    const dispatches = (storeBuffer) =>
      timeline('repeat 2 { store [0x8000] }', { set: { sq: 1, storeBuffer } }).at('dispatch');
    expect(dispatches(1)).toEqual([9, 15]);
    expect(dispatches(0)).toEqual([9, 16]);
  });

  test('in the register file, until a writer commits', () => {
    // Four writers commit at 15, and each frees the register that it replaced. The branch needs none.
    const run = timeline('repeat 4 { alu r1 }\nbranch r9 not taken\nalu r2', { set: { renameRegisters: 4 } });
    expect(run.at('dispatch')).toEqual([9, 9, 9, 9, 9, 15]);
  });

  test('for every destination of an operation at once', () => {
    const run = timeline('alu r1\nalu r2, r3, r4, r5', { set: { renameRegisters: 4 } });
    expect(run.at('dispatch')).toEqual([9, 15]);
  });
});

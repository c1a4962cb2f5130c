import { expect, it } from 'vitest';
import { debugText, withoutCycles } from './client';
import { LOOP, VIOLATION } from './traces';

/** The stack and the explanation of the first stop. */
async function firstStop(text, filter, launch = {}) {
  const client = await debugText(text, launch, [filter]);
  const { reason, stack } = await client.go('configurationDone');
  expect(reason).toBe('exception');
  return withoutCycles(`\n${stack.join('\n')}\n\n${await client.explanation()}\n`);
}

const OVERTAKING_LOADS = `div   r1 <- r2, r3
load  r4 <- [0x8000]:8 via r1
load  r5 <- [0x8000]:8
snoop [0x8000]:8 after 2
`;

it('a violation names the load, the store, and what held the store up', async () => {
  expect(await firstStop(VIOLATION, 'violation')).toMatchInlineSnapshot(`
    "
    4: load 0x1008 · ran ahead
    3: store 0x1004 · overtaken by the load
    2: div 0x1000 · held up store 0x1004

    Memory-order violation, cycle N
    load   0x1008  test.mtrace:4  read 0x8000..0x8007 from the L1 at cycle N
    store  0x1004  test.mtrace:3  older, same 8 bytes; its address came at cycle N, behind div 0x1000
    blind let the load go: it holds no load back
    Cost: 2 instructions squashed, N cycles until the load is back
    "
  `);
});

it('a violation tells why the predictor let the load go, and the cost of the repair in use', async () => {
  expect(await firstStop(LOOP, 'violation', { use: ['reexecute-recovery'] })).toMatchInlineSnapshot(`
    "
    4: load 0x1008 · ran ahead
    3: store 0x1004 · overtaken by the load
    2: div 0x1000 · held up store 0x1004

    Memory-order violation, cycle N
    load   0x1008  test.mtrace:4  read 0x8000..0x8007 from the L1 at cycle N
    store  0x1004  test.mtrace:3  older, same 8 bytes; its address came at cycle N, behind div 0x1000
    store-sets let the load go: the load's SSIT row 1026 has never been trained
    Cost: the load and what used its value issue again, N cycles until the load is back
    "
  `);
});

it('under TSO a snoop condemns a load that ran ahead', async () => {
  expect(await firstStop(OVERTAKING_LOADS, 'violation', { set: { memoryModel: 'tso' } }))
    .toMatchInlineSnapshot(`
      "
      3: load 0x1008 · ran ahead
      2: load 0x1004 · the oldest load
      1: div 0x1000 · held up load 0x1004

      Memory-order violation, cycle N
      load  0x1008  test.mtrace:3  read 0x8000..0x8007 from the L1 at cycle N
      load  0x1004  test.mtrace:2  older, and has not read its bytes
      A snoop wrote 0x8000..0x8007 at cycle N; under TSO the two loads could now appear out of order
      Cost: 1 instruction squashed, N cycles until the load is back
      "
    `);
});

it('under the weak model the older load of the same bytes does', async () => {
  expect(await firstStop(OVERTAKING_LOADS, 'violation', { set: { memoryModel: 'weak' } }))
    .toMatchInlineSnapshot(`
      "
      3: load 0x1008 · ran ahead
      2: load 0x1004 · overtaken by a younger load
      1: div 0x1000 · held up load 0x1004

      Memory-order violation, cycle N
      load  0x1008  test.mtrace:3  read 0x8000..0x8007 from the L1 at cycle N
      load  0x1004  test.mtrace:2  older, same 8 bytes; read them only at cycle N
      Another core wrote to the line in between, so the younger load may hold the older value
      Cost: 1 instruction squashed, N cycles until the load is back
      "
    `);
});

it('a replay names the load that missed', async () => {
  expect(await firstStop('load r1 <- [0x8000] miss\nalu r2 <- r1\n', 'replay')).toMatchInlineSnapshot(`
    "
    1: load 0x1000 · must issue again

    Replay (cache miss), cycle N
    load  0x1000  test.mtrace:1  issued at cycle N for 0x8000..0x8007, and could not finish: cache miss; the line comes at cycle N
    The scheduler expects every load to hit the L1, and wakes what uses it N cycles after its issue
    replay-position sends load 0x1000 back to the issue queue after 1 issue
    Cost: an issue slot, and N cycles in vain; it issues again at cycle N
    "
  `);
});

it('a misprediction counts the wrong path', async () => {
  const text = 'div r1\nbranch r1 -> 0x2000 taken mispredict\nwrong alu r2\nwrong alu r3\n0x2000 nop\n';
  expect(await firstStop(text, 'branch-misprediction')).toMatchInlineSnapshot(`
    "
    2: branch 0x1004 · mispredicted

    Branch misprediction, cycle N
    branch  0x1004  test.mtrace:2  was taken to 0x2000; fetched at cycle N
    The trace marks it as mispredicted
    Cost: 2 instructions squashed; N cycles of fetch lost
    "
  `);
});

it('a false dependence names the store that the load did not need', async () => {
  const text = 'use no-speculation\ndiv r1\nstore [0x8000] via r1\nload r2 <- [0x9000]\n';
  expect(await firstStop(text, 'false-dependence')).toMatchInlineSnapshot(`
    "
    4: load 0x1008 · held in vain
    3: store 0x1004 · waited for, but not needed
    2: div 0x1000 · held up store 0x1004

    False dependence, cycle N
    load   0x1008  test.mtrace:4  was ready to read 0x9000..0x9007 at cycle N
    store  0x1004  test.mtrace:3  writes 0x8000..0x8007, which the load does not read
    no-speculation held the load: every load waits for every older store address
    Cost: the load is N cycles late
    "
  `);
});

it('with no search of the load queue, the checker stops at the wrong load', async () => {
  const client = await debugText(VIOLATION, { set: { 'lq-search.enabled': false } });
  const { reason, frames } = await client.go('configurationDone');
  expect([reason, frames[0].line]).toEqual(['exception', 4]);
  expect(await client.explanation()).toMatch(/^Checker failure, cycle \d+\n.*load 0x1008/s);
  const [exited] = await Promise.all([client.waitForEvent('exited'), client.ask('continue')]);
  expect(exited.body.exitCode).toBe(3);
});

it('a fault far into the trace stops the run with its place', async () => {
  const client = await debugText('repeat 50000 { 0x1000 nop }\nrepeat 2 as i { load r1 <- [8 / (1 - i)] }\n');
  expect((await client.go('configurationDone')).description).toMatch(/^Bad input/);
  expect(await client.explanation()).toContain('test.mtrace:2:');
  expect(await client.view('pipeline')).toMatch(/^Fetch {2}cannot read on: .*division by zero/m);
});

it.each([
  ['violation', 'cause == "snoop" && older.pc == 0x1004', 1],
  ['violation', 'store.pc != 0', 0],
  ['squash', 'reason == "memory-order violation" && load.line == 3', 1],
  ['replay', 'reason == "cache miss" && load.address == 0x9000 && kind == "load"', 1],
  ['branch-misprediction', 'branch.taken && target == 0x2000', 1],
])('the filter %s with the condition %s has %i stops', async (filterId, condition, count) => {
  const rest = 'load r6 <- [0x9000] via r4 miss\nbranch r6 -> 0x2000 taken mispredict\n';
  const client = await debugText(OVERTAKING_LOADS + rest, { set: { memoryModel: 'tso' } });
  await client.ask('setExceptionBreakpoints', { filterOptions: [{ filterId, condition }] });
  const explanations = await client.stopsUntilTheEnd(() => client.explanation());
  expect(explanations).toHaveLength(count);
  expect(explanations.join()).not.toContain('The condition');
});

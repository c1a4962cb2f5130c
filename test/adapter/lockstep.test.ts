import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Client, debugText, runJson, withoutCycles } from './client';
import { ENDLESS, LOOP } from './traces';

const HISTOGRAM = join(import.meta.dirname, '../../examples/programs/histogram.elf');
const PAIR = { use: ['store-sets'], compare: { use: ['blind'] } };
const SECOND = { threadId: 2 };
const TOP_OF_SECOND = 101;

const debugPair = (text, filters = ['divergence'], launch = PAIR) => debugText(text, launch, filters);
const stackOf = async (client, threadId) =>
  (await client.ask('stackTrace', { threadId })).stackFrames.map(({ name }) => name);
const onBoth = (client, expression) =>
  Promise.all([1, TOP_OF_SECOND].map(async (frame) => Number(await client.value(expression, frame))));

describe('a session with "compare"', () => {
  it('stops on a load that only one machine gets wrong, and explains both', async () => {
    const client = await debugPair(LOOP);
    const stop = await client.go('configurationDone');
    expect(stop).toMatchObject({ reason: 'exception', threadId: 2, machines: ['store-sets', 'blind'] });
    expect(withoutCycles(stop.description)).toBe('Only blind: Memory-order violation, cycle N');
    expect((await client.ask('threads')).threads).toEqual([
      { id: 1, name: 'store-sets' },
      { id: 2, name: 'blind' },
    ]);
    expect(withoutCycles((await client.ask('exceptionInfo', SECOND)).description)).toMatchInlineSnapshot(`
      "blind: Memory-order violation, cycle N
      load   0x1008  test.mtrace:4  read 0x8008..0x800f from the L1 at cycle N
      store  0x1004  test.mtrace:3  older, same 8 bytes; its address came at cycle N, behind div 0x1000
      blind let the load go: it holds no load back
      Cost: 34 instructions squashed, N cycles until the load is back

      store-sets: The load goes at the right time, cycle N
      load   0x1008  test.mtrace:4  read 0x8008..0x800f from store 0x1004 (age 44) at cycle N
      store  0x1004  test.mtrace:3  older, writes 0x8008..0x800f, and so feeds the load
      store-sets held the load: SSIT row 1026 puts the load in set 10, and this was the set's latest store
      ssit[1026] was last written at cycle N, by the violation of load 0x1008 against store 0x1004 (store-sets.create): valid 0 → 1, ssid 0 → 10
      ssit[1025] was last written at cycle N, by the violation of load 0x1008 against store 0x1004 (store-sets.create): valid 0 → 1, ssid 0 → 10"
    `);
    expect([await stackOf(client, 1), await stackOf(client, 2)]).toMatchInlineSnapshot(`
      [
        [
          "load 0x1008 · went at the right time · refetched",
          "store 0x1004 · waited for · refetched",
        ],
        [
          "load 0x1008 · ran ahead · refetched",
          "store 0x1004 · overtaken by the load · refetched",
          "div 0x1000 · held up store 0x1004 · refetched",
        ],
      ]
    `);
    expect(await onBoth(client, 'load.address')).toEqual([0x8008, 0x8008]);
    expect(await onBoth(client, 'stats.violations')).toEqual([1, 2]);
  });

  it('shows each machine in the views, and both in the statistics', async () => {
    const client = await debugPair(LOOP);
    await client.go('configurationDone');
    const view = async (view, threadId) =>
      client.tree((await client.ask('misspec/view', { view, threadId })).variablesReference, ['machine']);
    expect(await view('predictors', 1)).toMatch(/^store-sets/);
    expect(await view('predictors', 2)).toMatch(/^blind/);
    expect(await view('statistics', 2)).toMatch(
      /^store-sets │ blind\n.*^violations {2}1 │ 2$.*dependence {2}store-sets │ blind.*store-sets.ssit {2}4096 │ –/ms,
    );
  });

  it('shows a misspeculation of both once, with both explanations', async () => {
    const client = await debugPair(LOOP, ['violation', 'divergence']);
    expect((await client.go('configurationDone')).text).toMatch(/^store-sets: Memory-order/);
    expect(await client.explanation()).toMatch(/^store-sets: Memory-order.*\n\nblind: Memory-order/s);
    expect((await client.go('continue')).text).toMatch(/^Only blind: /);
  });

  it('stops as the gap grows by the cycles of the condition, and tells where they went', async () => {
    const client = await debugPair(LOOP, []);
    const withGap = (condition) =>
      client.ask('setExceptionBreakpoints', { filters: [], filterOptions: [{ filterId: 'gap', condition }] });
    expect((await withGap('pc == 4')).breakpoints[0].message).toMatch(/^Bad gap: write a number of cycles/);
    await withGap('> 20 cycles');
    expect(await client.go('configurationDone')).toMatchObject({ reason: 'exception', threadId: 2 });
    expect(withoutCycles((await client.ask('exceptionInfo', SECOND)).description)).toMatchInlineSnapshot(`
      "blind: Now N cycles behind, cycle N
      The gap has grown by 32 over instructions 1 to 11:
      blind       N cycles, 3 violations
      store-sets  N cycles, 1 violation"
    `);
  });

  it('narrows the divergences by a condition, which may name the event and a table of one machine', async () => {
    const client = await debugPair(LOOP, []);
    const condition = 'event == "violation" && load.address == 0x8018';
    await client.ask('setExceptionBreakpoints', { filterOptions: [{ filterId: 'divergence', condition }] });
    const [entry, unknown] = await client.breakOnNames({ name: 'store-sets.create' }, { name: 'nothing' });
    expect([entry.verified, unknown.verified]).toEqual([true, false]);
    const stops = await client.stopsUntilTheEnd(async ({ text }) => withoutCycles(text));
    expect(stops).toEqual([
      'store-sets: store-sets.create, cycle N',
      'Only blind: Memory-order violation, cycle N',
    ]);
  });

  it('stops once at each instance of a line, on both machines, and logs it once', async () => {
    const client = await debugPair(LOOP, []);
    await client.breakOnLines({ line: 4 }, { line: 3, logMessage: 'store {age}' });
    const stops = await client.stopsUntilTheEnd(() => onBoth(client, 'load.address'));
    expect(stops).toEqual(Array.from({ length: 10 }, (_, pass) => [0x8000 + 8 * pass, 0x8000 + 8 * pass]));
    expect(client.printed.console.match(/^store \d+$/gm)).toHaveLength(10);
  });

  it('steps and travels on either thread, and the other follows', async () => {
    const client = await debugPair(LOOP, []);
    await client.go('configurationDone');
    expect((await client.go('misspec/goTo', { instruction: 22, ...SECOND })).threadId).toBe(2);
    expect((await stackOf(client, 1))[0]).toBe((await stackOf(client, 2))[0]);
    const before = await onBoth(client, 'cycle');
    await client.go('stepIn', SECOND);
    expect((await onBoth(client, 'cycle'))[1]).toBe(before[1] + 1);
    await client.go('stepBack', SECOND);
    expect(await onBoth(client, 'cycle')).toEqual(before);
    const rows = [];
    for (const threadId of [1, 2]) {
      const { row } = await client.ask('misspec/timelineRowAt', { instruction: 21, threadId });
      rows.push((await client.ask('misspec/timelineRows', { first: row, count: 1, threadId })).rows[0]);
    }
    expect(rows.map(({ instruction }) => instruction)).toEqual([21, 21]);
    expect(rows[1].row).toBeGreaterThan(rows[0].row);
    await expect(client.ask('stepIn', { threadId: 3 })).rejects.toThrow('there is no thread 3');
  });

  it('ends a program with the counts of two plain runs, and prints its output once', async () => {
    const client = await new Client().prepare({ program: HISTOGRAM, ...PAIR }, []);
    const { reason, text } = await client.go('configurationDone');
    const runs = ['store-sets', 'blind'].map((id) => runJson(HISTOGRAM, '--use', id));
    expect(reason).toBe('end');
    expect(await onBoth(client, 'cycle')).toEqual(runs.map(({ cycles }) => cycles));
    expect(text).toMatch(/^\S+ is \d\.\d{3} times as fast as \S+: [\d,]+ against [\d,]+ cycles$/);
    expect(client.printed.stdout).toBe(runs[0].stdout);
  });

  it('can be paused, with both machines at one instruction', async () => {
    const client = await debugPair(ENDLESS, ['divergence'], { compare: { set: { width: 2 } } });
    await client.ask('configurationDone');
    await client.waitForEvent('progressStart');
    expect((await client.go('pause')).reason).toBe('pause');
    const [one, other] = await onBoth(client, 'retired');
    expect(one).toBeGreaterThan(0);
    expect(other).toBe(one);
  });

  it("stops at the second machine's checker failure, and goes back from it", async () => {
    const client = await debugPair(LOOP, [], {
      use: ['perfect'],
      compare: { use: ['blind'], set: { 'lq-search.enabled': false } },
    });
    expect(await client.go('configurationDone')).toMatchObject({
      threadId: 2,
      text: expect.stringMatching(/^blind lq-search.enabled=false: Checker failure/),
    });
    expect((await client.go('reverseContinue')).reason).toBe('entry');
    await client.go('continue');
    const [exited] = await Promise.all([client.waitForEvent('exited'), client.ask('continue')]);
    expect(exited.body.exitCode).toBe(3);
  });

  it.each([
    [{ set: { rob: 64 }, compare: { use: 'blind' } }, ['store-sets', 'blind']],
    [{ set: { rob: 64 }, compare: { use: 'blind', alone: true } }, ['store-sets rob=64', 'blind rob=352']],
    [{ compare: { use: ['stride-prefetcher'] } }, ['no stride-prefetcher', 'stride-prefetcher']],
    [{ compare: {} }, ['first', 'second']],
  ])('with %j names the machines by what sets them apart', async (launch, names) => {
    const client = await debugPair(LOOP, [], launch);
    expect((await client.go('configurationDone')).machines).toEqual(names);
    expect(client.printed.console.includes('the two machines are the same')).toBe(names[0] === 'first');
  });

  it.each([
    [{ use: ['blnid'] }, 'launch configuration, "compare": unknown mechanism "blnid"; did you mean "blind"?'],
    [{ rob: 64 }, '"compare": expected an object with "use", "set"'],
    ['blind', '"compare": expected an object with "use", "set"'],
  ])('refuses %j', async (compare, message) => {
    await expect(debugPair(LOOP, [], { compare })).rejects.toThrow(message);
  });
});

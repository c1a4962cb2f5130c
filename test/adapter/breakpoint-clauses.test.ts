import { describe, expect, it } from 'vitest';
import { debugText, withoutCycles } from './client';
import { EVERYTHING, LOOP, VIOLATION } from './traces';

const addressesAtStops = (client) => client.stopsUntilTheEnd(() => client.value('address'));
const titles = (client) => client.stopsUntilTheEnd(({ description }) => withoutCycles(description));

describe('a hit count', () => {
  it('picks hits among those that meet the condition, and a refetch is none', async () => {
    const client = await debugText(LOOP, { use: ['blind'], stopOnEntry: true }, []);
    await client.go('configurationDone');
    const cases = [
      [{ hitCondition: '3' }, ['0x8010']],
      [{ hitCondition: '>= 9' }, ['0x8040', '0x8048']],
      [{ hitCondition: '% 4' }, ['0x8018', '0x8038']],
      [{ hitCondition: '2', condition: 'address % 16 == 8' }, ['0x8018']],
    ];
    for (const [clauses, addresses] of cases) {
      await client.go('misspec/goTo', { cycle: 0 });
      await client.breakOnLines({ line: 4, ...clauses });
      expect(await addressesAtStops(client)).toEqual(addresses);
    }
  });

  it('goes back with time, and outlasts a change to another breakpoint', async () => {
    const client = await debugText(LOOP, { use: ['blind'] }, []);
    const counted = { name: 'violation', hitCondition: '% 4' };
    await client.breakOnNames(counted);
    await client.go('configurationDone');
    await client.go('next');
    await client.breakOnNames({ name: '0x5000' }, counted);
    const visit = async (motion) => (await client.go(motion), client.value('load.address'));
    expect([await visit('continue'), await visit('reverseContinue'), await visit('continue')]).toEqual([
      '0x8038',
      '0x8018',
      '0x8038',
    ]);
  });
});

it('a logpoint prints as the run passes forward, and never stops', async () => {
  const client = await debugText(LOOP, {}, []);
  await client.breakOnLines({
    line: 3,
    hitCondition: '<3',
    logMessage: '{{{kind}}} {address} = {value}, {target}, {1 % 0}',
  });
  expect(await client.stopsUntilTheEnd()).toEqual([]);
  await client.go('reverseContinue');
  await client.go('misspec/goTo', { cycle: 100 });
  expect(client.output.split('\n').filter((line) => line.startsWith('{'))).toEqual([
    expect.stringMatching(/^\{store\} 0x8000 = 42, none, <.*zero>$/),
    expect.stringMatching(/^\{store\} 0x8008 = 42/),
  ]);
});

describe('a mode', () => {
  it('chooses the stage, at which each instance stops once, however it is replayed or fetched again', async () => {
    const client = await debugText(EVERYTHING, { use: ['blind'], stopOnEntry: true }, []);
    await client.go('configurationDone');
    const modes = client.capabilities.breakpointModes.map(({ mode }) => mode);
    expect(modes[0]).toBe('dispatch');
    const stages = {};
    for (const mode of modes) {
      await client.go('misspec/goTo', { cycle: 0 });
      await client.breakOnLines({ line: 5, mode });
      const stops = await client.stopsUntilTheEnd(async () => [
        await client.value('address'),
        await client.value('stage'),
      ]);
      expect([stops.length, new Set(stops.map(([address]) => address)).size]).toEqual([12, 12]);
      stages[mode] = stops[0][1];
    }
    expect(stages).toEqual({
      fetch: 'fetched',
      dispatch: 'waiting',
      issue: 'executing',
      execute: 'executing',
      complete: 'complete',
      commit: 'complete',
    });
    expect(await client.number('replays * violations')).toBeGreaterThan(0);
  });

  it('of dispatch waits for the address that its condition needs', async () => {
    const client = await debugText(VIOLATION, {}, []);
    await client.breakOnLines({ line: 3, condition: 'store.address == 0x8000' });
    expect(await titles(client)).toEqual(['Execution of store 0x1004, cycle N']);
  });
});

describe('a data breakpoint', () => {
  const watch = async (client, info, more = {}) => {
    const { dataId } = await client.ask('dataBreakpointInfo', info);
    return (await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, ...more }] })).breakpoints;
  };

  it.each([
    [
      'write',
      [
        'Execution of store 0x1004, which writes 0x8008..0x800f',
        'Execution of store 0x1004, which writes 0x8010..0x8017',
      ],
    ],
    [
      'read',
      [
        'Execution of load 0x1008, which reads 0x8008..0x800f',
        'Execution of load 0x1008, which reads 0x8010..0x8017',
      ],
    ],
  ])('on a range stops at each %s that touches it', async (accessType, expected) => {
    const client = await debugText(LOOP, { use: ['perfect'] }, []);
    await watch(client, { name: '0x800f', asAddress: true, bytes: 2 }, { accessType });
    expect(
      await client.stopsUntilTheEnd(
        ({ reason, description }) => `${reason}: ${description.replace(/, cycle.*/, '')}`,
      ),
    ).toEqual(expected.map((title) => `data breakpoint: ${title}`));
  });

  it("on a range stops at another core's write", async () => {
    const client = await debugText(
      'div r1\nsnoop [0x8004]:4\ndiv r1 <- r1\nsnoop [0x8008]:4\ndiv r1 <- r1\n',
    );
    await watch(client, { name: '0x8000', asAddress: true, bytes: 8 });
    expect(await titles(client)).toEqual(['A snoop writes 0x8004..0x8007, cycle N']);
  });

  it('on an entry stops at each change, and its condition reads the new value', async () => {
    const client = await debugText(LOOP, {}, []);
    await watch(client, { name: 'lfst[10].valid' }, { condition: 'lfst[10].valid == 0' });
    const stop = await client.go('configurationDone');
    expect(stop).toMatchObject({
      reason: 'data breakpoint',
      stack: ['3: store 0x1004 · its execution wrote the entry · refetched'],
    });
    expect(client.output).toContain(
      'lfst[10].valid was written by the execution of store 0x1004: valid 1 → 0',
    );
  });

  it("is offered on an access's address and on an entry's row, and on nothing else", async () => {
    const client = await debugText(LOOP);
    await client.go('configurationDone');
    const [{ variablesReference }] = (await client.ask('scopes', { frameId: 1 })).scopes;
    const info = (name, reference) =>
      client.ask('dataBreakpointInfo', { name, variablesReference: reference });
    expect(await info('address', variablesReference)).toMatchObject({
      dataId: '0x8000:8',
      description: '0x8000..0x8007',
    });
    expect(await info('age', variablesReference)).toMatchObject({ dataId: null });
    expect(await info('store.address + 4')).toMatchObject({ dataId: '0x8004:8' });
    const entry = await client.ask('evaluate', { expression: 'ssit[0x10]', context: 'watch' });
    expect(await info('ssid', entry.variablesReference)).toMatchObject({
      dataId: 'ssit[16].ssid',
      accessTypes: ['write'],
    });
    expect(await info('ssit[1].sid')).toMatchObject({
      dataId: null,
      description: expect.stringContaining('did you mean "ssid"'),
    });
  });
});

describe('a faulty clause', () => {
  it('is refused when it is set, with the cause, even on a branch that might never be taken', async () => {
    const client = await debugText(LOOP);
    const faults = [
      [{ condition: 'pc == 1 && adress == 1' }, 'unknown name "adress"; did you mean "address"?'],
      [{ condition: 'store.adress > 0' }, 'unknown name "adress" in store'],
      [{ condition: 'ssit[pc % 8].sid' }, 'did you mean "ssid"?'],
      [{ condition: 'ssit[5000].valid' }, 'ssit has no entry 5000'],
      [{ condition: 'load == 0x1008' }, 'load is not a single value; it has pc'],
      [{ condition: 'cycle.now' }, 'cycle has no members'],
      [{ condition: 'reason == "cache miss"' }, 'unknown name "reason"'],
      [{ condition: 'pc = 5' }, 'did you mean "=="?'],
      [{ hitCondition: 'often' }, 'hits count from 1'],
      [{ hitCondition: '% 0' }, 'hits count from 1'],
      [{ logMessage: 'at {cycel}' }, 'did you mean "cycle"?'],
      [{ logMessage: 'at {cycle' }, 'lacks its closing brace'],
      [{ mode: 'retire' }, 'the modes are fetch, dispatch'],
    ];
    const replies = await client.breakOnLines(...faults.map(([clauses]) => ({ line: 4, ...clauses })));
    expect(replies).toMatchObject(
      faults.map(([, cause]) => ({ verified: false, message: expect.stringContaining(cause) })),
    );
  });

  it('that came before the launch is refused at the launch, and the user is told', async () => {
    const client = await debugText(LOOP);
    const filterOptions = [
      { filterId: 'replay', condition: 'Reason == "cache miss" && LOAD.PC > 0' },
      { filterId: 'violation', condition: 'ssit[1].valid' },
    ];
    const { breakpoints } = await client.ask('setExceptionBreakpoints', { filters: [], filterOptions });
    expect(breakpoints.map(({ verified }) => verified)).toEqual([true, true]);
    const [{ body }] = await Promise.all([
      client.waitForEvent('breakpoint'),
      client.ask('restart', { arguments: { program: client.program, use: ['blind'] } }),
    ]);
    expect(body.breakpoint).toMatchObject({ id: breakpoints[1].id, verified: false });
    expect(client.printed.important).toContain('Bad condition: unknown name "ssit"');
  });
});

import { describe, expect, it } from 'vitest';
import { debugText, runJson, scratchFile, withoutCycles } from './client';
import { EVERYTHING, LOOP, VIOLATION } from './traces';

const ADDRESSES = Array.from({ length: 10 }, (_, index) => `0x${(0x8000 + 8 * index).toString(16)}`);
const addressesAtStops = (client) => client.stopsUntilTheEnd(() => client.value('address'));

describe('a line breakpoint', () => {
  it('stops when the instruction is dispatched, and names itself', async () => {
    const client = await debugText(VIOLATION, {}, []);
    const [{ id }] = await client.breakOnLines({ line: 3 });
    const stop = await client.go('configurationDone');
    expect(stop).toMatchObject({ reason: 'breakpoint', hitBreakpointIds: [id] });
    expect(stop.stack).toEqual(['3: store 0x1004', '2: div 0x1000 · held up store 0x1004']);
    expect(await client.value('stage')).toBe('waiting');
  });

  it('stops once for each instance, however often that is fetched again', async () => {
    const client = await debugText(LOOP, { use: ['blind'] }, []);
    await client.breakOnLines({ line: 4 });
    expect(await addressesAtStops(client)).toEqual(ADDRESSES);
    expect(await client.number('violations')).toBe(10);
  });

  it('stops only where its condition holds', async () => {
    const client = await debugText(LOOP, {}, []);
    await client.breakOnLines({ line: 4, condition: 'load.address >= 0x8040' });
    expect(await addressesAtStops(client)).toEqual(['0x8040', '0x8048']);
  });

  it('does not stop on the wrong path', async () => {
    const client = await debugText(
      'div r1\nbranch r1 -> 0x2000 taken mispredict\nwrong alu r2\n0x2000 nop\n',
      {},
      [],
    );
    await client.breakOnLines({ line: 3 }, { line: 4 });
    expect(await client.stopsUntilTheEnd(({ stack }) => stack[0])).toEqual(['4: nop 0x2000']);
    expect(await client.number('squashed')).toBe(1);
  });

  it('moves down to an instruction, or is refused with the cause', async () => {
    const client = await debugText(VIOLATION);
    expect(
      await client.breakOnLines({ line: 1 }, { line: 6 }, { line: 2, condition: 'pc ==' }),
    ).toMatchObject([
      { verified: true, line: 2 },
      { verified: false, message: 'There is no instruction on or after this line.' },
      { verified: false, message: expect.stringMatching(/expected/i) },
    ]);
  });

  it('in another file is refused, and never stops', async () => {
    const client = await debugText(VIOLATION, {}, []);
    const source = { path: scratchFile('other.mtrace', VIOLATION) };
    const { breakpoints } = await client.ask('setBreakpoints', { source, breakpoints: [{ line: 2 }] });
    expect(breakpoints[0].verified).toBe(false);
    expect(await client.stopsUntilTheEnd()).toEqual([]);
  });

  it('with a condition that fails as it is worked out stops, and says so', async () => {
    const client = await debugText(VIOLATION, {}, []);
    await client.breakOnLines({ line: 4, condition: '1 / (size - 8) > 0' });
    expect((await client.go('configurationDone')).reason).toBe('breakpoint');
    expect(client.output).toMatch(/The condition "1 \/ \(size - 8\) > 0" failed: .*zero/);
  });

  it('stops no more once it is removed, even for a hit of the same cycle', async () => {
    const client = await debugText(LOOP, {}, []);
    await client.breakOnLines({ line: 2 }, { line: 3 });
    await client.go('configurationDone');
    await client.breakOnLines();
    expect(await client.stopsUntilTheEnd()).toEqual([]);
  });
});

describe('a breakpoint by name or address', () => {
  it('stops at every instance of a PC that meets its condition', async () => {
    const client = await debugText(LOOP, {}, []);
    await client.breakOnNames({ name: '0x1004', condition: 'address % 32 == 0' });
    expect(await addressesAtStops(client)).toEqual(['0x8000', '0x8020', '0x8040']);
  });

  it('stops at an instruction reference plus its offset', async () => {
    const client = await debugText(LOOP, {}, []);
    const breakpoints = [{ instructionReference: '0x1000', offset: 8, condition: 'address < 0x8010' }];
    await client.ask('setInstructionBreakpoints', { breakpoints });
    expect(await addressesAtStops(client)).toEqual(['0x8000', '0x8008']);
  });

  it('tells apart PCs that differ only in their upper half', async () => {
    const client = await debugText('0x100001000 nop\n0x200001000 nop\n0x1000 nop\n');
    await client.breakOnNames({ name: '0x200001000' });
    expect(await client.stopsUntilTheEnd(({ stack }) => stack[0])).toEqual(['2: nop 0x200001000']);
  });

  it("stops at a mechanism's event, with its tables already written", async () => {
    const client = await debugText(LOOP, {}, []);
    await client.breakOnNames({
      name: 'store-sets.create',
      condition: 'load.pc == 0x1008 && store.pc == 0x1004',
    });
    const stop = await client.go('configurationDone');
    expect([stop.reason, withoutCycles(stop.description)]).toEqual([
      'function breakpoint',
      'store-sets.create, cycle N',
    ]);
    // The repair that trains the predictor also squashes the load.
    expect(stop.stack).toEqual(['4: load 0x1008 · has left', '3: store 0x1004']);
    expect([await client.value('load.age'), await client.value('address')]).toEqual(['3', '0x8000']);
    expect(await client.value('ssit[1025].valid && ssit[1025].ssid == ssit[1026].ssid')).toBe('true');
    expect(await client.stopsUntilTheEnd()).toEqual([]);
  });

  it('passes an event whose condition fails', async () => {
    const client = await debugText(LOOP, {}, []);
    await client.breakOnNames({ name: 'store-sets.create', condition: 'pc == 0x2000' });
    expect(await client.stopsUntilTheEnd()).toEqual([]);
  });

  it('is refused for an unknown event, with a suggestion', async () => {
    const client = await debugText(LOOP);
    const [{ verified, message }] = await client.breakOnNames({ name: 'store-sets.mrege' });
    expect(verified).toBe(false);
    expect(message).toContain('did you mean "store-sets.merge"?');
  });
});

describe('the exception filters', () => {
  const COUNTED = {
    violation: (counts) => counts.violations,
    replay: (counts) => counts.replays,
    'branch-misprediction': (counts) => counts.branchMispredictions,
    'false-dependence': (counts) => counts.falseDependences,
    squash: (counts) => counts.violations + counts.branchMispredictions,
  };

  it('are five and two for lockstep, with violations and divergences on by default', async () => {
    const filters = (await debugText(LOOP)).capabilities.exceptionBreakpointFilters;
    expect(filters.map(({ filter }) => filter)).toEqual([...Object.keys(COUNTED), 'divergence', 'gap']);
    expect(filters.filter((filter) => filter.default).map(({ filter }) => filter)).toEqual([
      'violation',
      'divergence',
    ]);
  });

  it.each(Object.entries(COUNTED))('%s stops as often as its counter says', async (filter, count) => {
    const client = await debugText(EVERYTHING, {}, [filter]);
    const ids = await client.stopsUntilTheEnd(async () => (await client.ask('exceptionInfo')).exceptionId);
    expect(new Set(ids)).toEqual(new Set([filter]));
    expect(ids).toHaveLength(count(await client.counters()));
  });

  it('take a condition', async () => {
    const client = await debugText(LOOP, { use: ['blind'] });
    const filterOptions = [
      { filterId: 'violation', condition: 'store.pc == 0x1004 && load.address == 0x8018' },
    ];
    await client.ask('setExceptionBreakpoints', { filters: [], filterOptions });
    expect(await addressesAtStops(client)).toEqual(['0x8018']);
  });

  it('all on, with every view read at every stop, leave the counters of `misspec run`', async () => {
    const client = await debugText(EVERYTHING, {}, Object.keys(COUNTED));
    await client.breakOnLines({ line: 4 });
    const stops = await client.stopsUntilTheEnd(async () => {
      for (const view of ['pipeline', 'queues', 'predictors', 'statistics']) await client.view(view);
      await client.hover(4);
      await client.ask('misspec/annotations');
    });
    expect(stops.length).toBeGreaterThan(24);
    const counters = await client.counters();
    expect(counters.instructions).toBe(72);
    expect(runJson(client.program)).toMatchObject(counters);
  });
});

it('several hits in one cycle give a stop each', async () => {
  const client = await debugText(VIOLATION, {}, ['violation', 'squash']);
  await client.breakOnLines({ line: 2 }, { line: 3 });
  const stops = await client.stopsUntilTheEnd(async ({ description }) => [
    withoutCycles(description),
    await client.number('cycle'),
  ]);
  const [[, dispatched], , [, caught]] = stops;
  expect(stops).toEqual([
    ['Dispatch of div 0x1000, cycle N', dispatched],
    ['Dispatch of store 0x1004, cycle N', dispatched],
    ['Memory-order violation, cycle N', caught],
    ['Squash (memory-order violation), cycle N', caught],
  ]);
});

import { describe, expect, it } from 'vitest';
import { debugText, runJson, scratchFile, withoutCycles } from './client';
import { EVERYTHING, LOOP } from './traces';

describe('Why Is This Waiting?', () => {
  const chain = async (client, question) =>
    withoutCycles(
      (await client.ask('misspec/whyWaiting', question)).steps
        .flatMap(({ name, state, notes }) => [`${name}: ${state}`, ...notes])
        .join('\n'),
    );

  it('follows a held load to its predictor, its store and the divide', async () => {
    const client = await debugText(LOOP, {}, []);
    await client.go('configurationDone');
    await client.go('misspec/goTo', { cycle: 56 });
    expect(await chain(client, { source: { path: client.program }, line: 4 })).toMatchInlineSnapshot(`
      "load 0x1008: waits: predicted dependence on store 0x1004 · refetched
      store-sets holds it: SSIT row 1026 puts the load in set 10, and this was the set's latest store
      ssit[1026] was last written at cycle N, by the violation of load 0x1008 against store 0x1004 (store-sets.create): valid 0 → 1, ssid 0 → 10
      ssit[1025] was last written at cycle N, by the violation of load 0x1008 against store 0x1004 (store-sets.create): valid 0 → 1, ssid 0 → 10
      That store gives the load bytes
      store 0x1004: waits for div 0x1000 · refetched
      div 0x1000: executing; completes at cycle N · refetched"
    `);
  });

  it('follows an instruction that cannot dispatch, and one that cannot commit, to the miss', async () => {
    const client = await debugText('load r1 <- [0x8000] miss\nrepeat 20 { 0x2000 alu r2 }\n', {
      set: { rob: 8 },
      stopOnEntry: true,
    });
    await client.go('configurationDone');
    await client.go('misspec/goTo', { cycle: 100 });
    expect(await chain(client, { age: 12 })).toMatchInlineSnapshot(`
      "alu 0x2000: fetched; queued for dispatch
      alu 0x2000: fetched; the ROB is full
      load 0x1000: waits: cache miss; the line comes at cycle N"
    `);
    expect(await chain(client, { age: 3 })).toMatchInlineSnapshot(`
      "alu 0x2000: complete; commits in order, after load 0x1000
      load 0x1000: waits: cache miss; the line comes at cycle N"
    `);
    await expect(client.ask('misspec/whyWaiting', { age: 500 })).rejects.toThrow('not in flight');
  });
});

describe('hotspots', () => {
  async function hotspots(client) {
    const rowsOf = async (variablesReference) =>
      variablesReference ? (await client.ask('variables', { variablesReference })).variables : [];
    const groups = await rowsOf((await client.ask('misspec/view', { view: 'hotspots' })).variablesReference);
    return (await Promise.all(groups.map(({ variablesReference }) => rowsOf(variablesReference)))).flat();
  }
  const figures = ({ name, value }) => [name, value].map((text) => parseInt(text.replaceAll(',', '')));

  it('account for every event, lose no more cycles than there are, and each can be broken on and gone to', async () => {
    const client = await debugText(EVERYTHING, {}, []);
    await client.go('configurationDone');
    const counts = await client.counters();
    const rows = await hotspots(client);
    const total = (kind) =>
      rows
        .filter(({ misspec }) => misspec.hotspot.name === `core.${kind}`)
        .reduce((sum, row) => sum + figures(row)[1], 0);
    expect(['violation', 'false-dependence', 'replay', 'branch-misprediction'].map(total)).toEqual([
      counts.violations,
      counts.falseDependences,
      counts.replays,
      counts.branchMispredictions,
    ]);
    for (const row of rows) {
      const { name, condition, costliest } = row.misspec.hotspot;
      const [lost, events] = figures(row);
      expect(lost > 0 && lost < counts.cycles).toBe(true);
      await client.go('misspec/goTo', { incident: costliest });
      expect(await client.value(condition)).toBe('true');
      await client.go('misspec/goTo', { cycle: 0 });
      expect(await hotspots(client)).toEqual([]);
      await client.breakOnNames({ name, condition });
      expect(await client.stopsUntilTheEnd()).toHaveLength(events);
    }
  });

  it('charge a violation what its explanation says, and show as heat on its line', async () => {
    const client = await debugText(LOOP);
    await client.go('configurationDone');
    const [, cost] = /(\d+) cycles until the load is back/.exec(await client.explanation());
    await client.go('continue');
    expect(await client.ask('misspec/heat', { source: { path: client.program } })).toEqual({
      lines: [{ line: 4, heat: 1, text: `${cost} cycles lost: 1 violation` }],
    });
    expect(await client.ask('misspec/heat', { source: { path: scratchFile('other.mtrace', LOOP) } })).toEqual(
      { lines: [] },
    );
  });
});

it('Extract as Trace gives a trace that passes, and needs an event', async () => {
  const client = await debugText(LOOP);
  await client.go('configurationDone');
  const { name, text } = await client.ask('misspec/extract');
  expect(runJson(scratchFile(name, text))).toMatchObject({
    violations: 1,
    expectations: expect.arrayContaining([expect.objectContaining({ passed: true })]),
  });
  await client.go('stepIn');
  await expect(client.ask('misspec/extract')).rejects.toThrow('no event to extract');
});

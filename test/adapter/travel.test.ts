import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Client, debugText, withoutCycles } from './client';
import { ENDLESS, EVERYTHING, LOOP } from './traces';

const HISTOGRAM = join(import.meta.dirname, '../../examples/programs/histogram.elf');

describe('a step back', () => {
  it('undoes each step, to the very stop that it left', async () => {
    const client = await debugText(LOOP);
    const read = async (stop) => [stop.reason, stop.stack, await client.view('pipeline')];
    const stops = [await read(await client.go('configurationDone'))];
    for (const step of ['stepIn', 'next', 'stepOut', 'stepIn']) stops.push(await read(await client.go(step)));
    for (const stop of stops.reverse().slice(1))
      expect(await read(await client.go('stepBack'))).toEqual(stop);
    expect(await client.explanation()).toContain('has never been trained');
  });

  it('with no step to undo goes by the kind last used, and stays at the start', async () => {
    const client = await debugText(LOOP, {}, []);
    await client.go('configurationDone');
    const end = await client.number('cycle');
    await client.go('stepBack');
    expect(await client.number('cycle')).toBe(end - 1);
    await client.go('next');
    await client.go('misspec/goTo', { instruction: 5 });
    await client.go('stepBack');
    expect(await client.number('retired')).toBe(4);
    const cycle = await client.number('cycle');
    await client.go('misspec/goTo', { instruction: 4 });
    expect(await client.number('cycle')).toBe(cycle);
    await client.go('misspec/goTo', { cycle: 0 });
    expect((await client.go('stepBack')).reason).toBe('entry');
  });

  it('goes through the lines of a program in reverse, and its output is printed once', async () => {
    const client = await new Client().prepare({ program: HISTOGRAM }, []);
    await client.go('configurationDone');
    const { stdout } = client.printed;
    await client.go('misspec/goTo', { instruction: 60_000 });
    const lines = [];
    while (lines.length < 7) lines.push((await client.go('next')).frames[0]);
    const retired = await client.number('retired');
    // Travel forgets the steps, so that they cannot just be undone.
    await client.go('misspec/goTo', { instruction: retired + 1 });
    const back = [];
    while (back.length < 5) back.unshift((await client.go('stepBack')).frames[0]);
    const pcs = (frames) => frames.map((frame) => frame.instructionPointerReference).join();
    expect(new Set(back.map(({ line }) => line)).size).toBeGreaterThan(1);
    expect(pcs(lines)).toContain(pcs(back.slice(1, -1)));
    expect((await client.go('continue')).reason).toBe('end');
    expect([stdout === '', client.printed.stdout]).toEqual([false, stdout]);
  });
});

it('reverse continue runs back from the end to each hit, and then to the start', async () => {
  const client = await debugText(LOOP, { use: ['blind'] }, []);
  await client.go('configurationDone');
  await client.ask('setExceptionBreakpoints', {
    filters: [],
    filterOptions: [{ filterId: 'violation', condition: 'address % 32 == 0' }],
  });
  for (const address of ['0x8040', '0x8020', '0x8000']) {
    expect((await client.go('reverseContinue')).reason).toBe('exception');
    expect(await client.value('load.address')).toBe(address);
  }
  expect((await client.go('reverseContinue')).reason).toBe('entry');
  await client.go('continue');
  expect(await client.value('load.address')).toBe('0x8000');
});

describe('going to', () => {
  it('a cycle, an instruction or a row passes all breakpoints, and past the end is the end', async () => {
    const client = await debugText(EVERYTHING, { stopOnEntry: true }, ['violation', 'replay']);
    await client.go('configurationDone');
    expect(await client.go('misspec/goTo', { cycle: 300 })).toMatchObject({
      reason: 'goto',
      description: 'Cycle 300',
    });
    expect(client.messages.slice(-4, -1)).toEqual(['misspec/goTo', 'continued', 'stopped']);
    expect((await client.go('misspec/goTo', { instruction: 3 })).stack).toEqual(['4: load 0x1008 · retired']);
    expect((await client.go('misspec/goTo', { row: 1 })).stack[0]).toBe('3: store 0x1004');
    expect(await client.value('stage')).toBe('waiting');
    expect(await client.ask('misspec/position')).toMatchObject({ rows: [1, 0] });
    expect((await client.go('misspec/goTo', { cycle: 1e9 })).reason).toBe('end');
    await client.go('misspec/goTo', { row: 2, cycle: 12 });
    expect([await client.value('cycle'), await client.value('pc')]).toEqual(['12', '0x1008']);
  });

  it('the last write lands on what cleared the entry, and from there on what trained it', async () => {
    const client = await debugText(
      `${LOOP}repeat 3000 { 0x2000 alu r1 <- r1 }\n`,
      { set: { 'store-sets.clearEvery': 2000 } },
      [],
    );
    await client.go('configurationDone');
    const write = () => client.go('misspec/goTo', { lastWrite: 'ssit[1026]' });
    expect((await write()).description).toBe('Write to ssit[1026], cycle 2,000');
    expect(await client.explanation()).toContain(
      'by a timer (store-sets.clear): valid 1 → 0\nThe SSIT is wiped',
    );
    expect((await write()).stack).toEqual([
      '4: load 0x1008 · its violation wrote the entry · has left',
      '3: store 0x1004',
    ]);
    const trained = await client.explanation();
    expect(withoutCycles(trained)).toContain(
      'by the violation of load 0x1008 against store 0x1004 (store-sets.create): valid 0 → 1, ssid 0 → 10',
    );
    await write();
    expect(await client.explanation()).toBe(`${trained}\nThis is its first write`);
  });

  it('the last write of an evicted entry names what took its place', async () => {
    const client = await debugText('0x1000 jump -> 0x2000\n0x2000 jump -> 0x3000\n0x3000 nop\n', {
      set: { 'btb.entries': 1, 'btb.ways': 1 },
    });
    await client.go('configurationDone');
    await client.go('misspec/goTo', { lastWrite: 'btb[0]' });
    expect(await client.explanation()).toMatch(/by the fetch of jump 0x2000: tag .* target 0x2000 → 0x3000/);
  });

  it('what does not exist is refused, and the stop stays', async () => {
    const client = await debugText(LOOP);
    await client.go('configurationDone');
    const refusals = [
      [{ cycle: -1 }, 'a cycle is a whole number from 0, not -1'],
      [{ instruction: '5' }, 'not "5"'],
      [{ lastWrite: 'ssit[7]' }, 'ssit[7] has not been written'],
      [{ lastWrite: 'sit[7]' }, 'did you mean "ssit"'],
      [{ lastWrite: 'ssit[4096]' }, 'rows 0 to 4095'],
      [{}, 'name a cycle'],
    ];
    for (const [destination, cause] of refusals)
      await expect(client.ask('misspec/goTo', destination)).rejects.toThrow(cause);
    expect(await client.explanation()).toMatch(/^Memory-order violation/);
  });
});

it('a long move shows progress, and when cancelled ends where it began', async () => {
  const client = await debugText(ENDLESS, { stopOnEntry: true });
  await client.go('configurationDone');
  await client.go('misspec/goTo', { cycle: 50 });
  const [{ body }] = await Promise.all([
    client.waitForEvent('progressStart'),
    client.ask('misspec/goTo', { cycle: 1e12 }),
  ]);
  expect(body).toMatchObject({
    cancellable: true,
    percentage: 0,
    message: expect.stringMatching(/^cycle [\d,]+, /),
  });
  expect(await client.go('cancel', { progressId: body.progressId })).toMatchObject({
    reason: 'pause',
    description: 'Cycle 50',
  });
  expect(client.messages).toContain('progressEnd');
});

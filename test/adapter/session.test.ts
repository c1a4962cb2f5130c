import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Client, debugText, runJson, scratchFile, withoutCycles } from './client';
import { ENDLESS, EVERYTHING, LOOP, VIOLATION } from './traces';

/** Sends a request after which the session ends, and returns the exit code. */
async function exitAfter(client, command) {
  const [{ body }] = await Promise.all([
    client.waitForEvent('exited'),
    client.waitForEvent('terminated'),
    client.ask(command),
  ]);
  return body.exitCode;
}

async function atEntry(text, launch = {}) {
  const client = await debugText(text, { stopOnEntry: true, ...launch }, []);
  expect((await client.go('configurationDone')).reason).toBe('entry');
  return client;
}

describe('the steps', () => {
  it('step in moves one cycle, even an idle one', async () => {
    const client = await atEntry('div r1\n');
    for (let cycle = 1; cycle <= 20; cycle++) {
      expect((await client.go('stepIn')).reason).toBe('step');
      expect(await client.number('cycle')).toBe(cycle);
    }
  });

  it('step over runs to the next retirement, and shows the oldest in flight', async () => {
    const client = await atEntry('div r1\ndiv r2 <- r1\ndiv r3 <- r2\n');
    for (const retired of [1, 2]) {
      expect((await client.go('next')).frames[0].line).toBe(retired + 1);
      expect(await client.number('retired')).toBe(retired);
    }
  });

  it('step out runs until the focus has retired', async () => {
    const client = await atEntry('div r1\ndiv r2 <- r1\ndiv r3 <- r2\ndiv r4 <- r3\n');
    await client.breakOnLines({ line: 3 });
    await client.go('continue');
    expect((await client.go('stepOut')).frames[0].line).toBe(4);
    expect(await client.number('retired')).toBe(3);
  });

  it('step out at a violation runs until the load is squashed', async () => {
    const client = await debugText(VIOLATION);
    await client.go('configurationDone');
    const cycle = await client.number('cycle');
    await client.go('stepOut');
    expect([await client.number('cycle'), await client.number('squashed')]).toEqual([cycle + 1, 2]);
  });

  it('a step ends early at a breakpoint', async () => {
    const client = await atEntry(VIOLATION);
    await client.breakOnLines({ line: 4 });
    expect((await client.go('next')).reason).toBe('breakpoint');
  });

  it('stepping to the end leaves the counters of `misspec run`', async () => {
    const client = await atEntry(EVERYTHING);
    const steps = ['stepIn', 'next', 'stepOut'];
    for (let index = 0; (await client.go(steps[index % 3])).reason !== 'end';) index++;
    expect(runJson(client.program)).toMatchObject(await client.counters());
  });
});

it('pause stops an endless trace, which then goes on', async () => {
  const client = await debugText(ENDLESS);
  await client.ask('configurationDone');
  await expect(client.ask('stackTrace')).rejects.toThrow('the machine is running');
  expect((await client.go('pause')).reason).toBe('pause');
  const cycle = await client.number('cycle');
  await client.go('next');
  expect(await client.number('cycle')).toBeGreaterThan(cycle);
});

it('a breakpoint that is set while the machine runs stops it', async () => {
  const client = await debugText(ENDLESS);
  await client.ask('configurationDone');
  expect((await client.go('setFunctionBreakpoints', { breakpoints: [{ name: '0x1000' }] })).reason).toBe(
    'breakpoint',
  );
});

it('a reply precedes the stop that it causes', async () => {
  const client = await atEntry(ENDLESS);
  for (const command of ['stepIn', 'next', 'stepOut', 'restart']) await client.go(command);
  await client.ask('continue');
  await client.go('pause');
  expect(client.messages.filter((name) => name !== 'stackTrace' && name !== 'capabilities').join(' ')).toBe(
    'initialize initialized launch setExceptionBreakpoints configurationDone stopped ' +
      'stepIn stopped next stopped stepOut stopped restart continued stopped continue pause stopped',
  );
});

describe('restart', () => {
  it('comes to the same stops again', async () => {
    const client = await debugText(LOOP);
    await client.breakOnLines({ line: 3, condition: 'address == 0x8010' });
    const stops = await client.stopsUntilTheEnd();
    expect(stops.map(({ reason }) => reason)).toEqual(['exception', 'breakpoint']);
    expect([await client.go('restart'), ...(await client.stopsUntilTheEnd())]).toEqual(stops);
  });

  it('reads the file and the settings anew', async () => {
    const client = await debugText(LOOP);
    await client.go('configurationDone');
    writeFileSync(client.program, VIOLATION);
    const stop = await client.go('restart', { arguments: { program: client.program, use: ['perfect'] } });
    expect(stop.description).toMatch(/^End of the trace: 4 instructions, .* 0 violations$/);
  });

  it('that fails leaves the old run as it was', async () => {
    const client = await debugText(VIOLATION);
    await client.go('configurationDone');
    writeFileSync(client.program, 'laod r1 <- [0]\n');
    await expect(client.ask('restart')).rejects.toThrow('test.mtrace:1:1: unknown operation "laod"');
    expect(await client.value('load.pc')).toBe('0x1008');
  });
});

describe('at the end of the trace', () => {
  it('the session stops with a summary, and ends on the next continue', async () => {
    const client = await debugText(VIOLATION, {}, []);
    const { reason, description, frames } = await client.go('configurationDone');
    expect([reason, frames[0].line]).toEqual(['end', 5]);
    expect(withoutCycles(description)).toMatch(
      /^End of the trace: 4 instructions, N cycles, IPC 0\.\d\d, 1 violation$/,
    );
    expect((await client.ask('misspec/annotations')).annotations).toMatchObject([
      { line: 5, text: description },
    ]);
    expect(client.output).toMatch(/^Violations +1 /m);
    expect(await exitAfter(client, 'continue')).toBe(0);
  });

  it('a failed expectation is named, and is the exit code', async () => {
    const client = await debugText('nop\nexpect violations > 0\n');
    expect((await client.go('configurationDone')).description).toContain('1 failed expectation');
    expect(client.output).toMatch(/test\.mtrace:2:.*violations > 0/);
    expect(await exitAfter(client, 'next')).toBe(1);
  });

  it('`stopOnEnd: false` prints the summary and ends', async () => {
    const client = await debugText(VIOLATION, { stopOnEnd: false }, []);
    expect(await exitAfter(client, 'configurationDone')).toBe(0);
    expect(client.output).toMatch(/^Instructions +4 /m);
    expect(client.messages).not.toContain('stopped');
  });

  it('`noDebug` has stopped for nothing', async () => {
    const client = await debugText(VIOLATION, { noDebug: true, stopOnEntry: true });
    await client.breakOnLines({ line: 2 });
    expect(await exitAfter(client, 'configurationDone')).toBe(0);
    expect(client.output).toMatch(/^Violations +1 /m);
    expect(client.messages).not.toContain('stopped');
  });
});

describe('launch settings', () => {
  it('choose the machine and the region as the command line does', async () => {
    const config = scratchFile('machine.json', '{ "set": { "rob": 16, "width": 2 } }');
    const launch = {
      cwd: dirname(config),
      config: basename(config),
      use: ['blind'],
      set: { rob: 24 },
      skip: 6,
      warmup: 6,
      max: 30,
    };
    const client = await debugText(EVERYTHING, launch, []);
    await client.go('configurationDone');
    const options = `--use blind --set rob=24 --skip 6 --warmup 6 --max 30`.split(' ');
    expect(runJson(client.program, '--config', config, ...options)).toMatchObject(await client.counters());
    expect(await client.view('statistics', 'machine')).toMatch(/^ {2}width {2}2$.*^ {2}rob {2}24$/ms);
  });

  it.each([
    [{ program: undefined }, '"program": expected the path of a file'],
    [{ program: 'missing.mtrace' }, 'missing.mtrace: '],
    [{ use: ['store-set'] }, 'did you mean "store-sets"?'],
    [{ use: 7 }, '"use": expected a list of ids'],
    [{ set: { robb: 64 } }, 'did you mean "rob"?'],
    [{ set: { rob: 0 } }, 'rob'],
    [{ set: ['rob=64'] }, '"set": expected an object'],
    [{ max: -1 }, '"max": a count cannot be negative'],
    [{ skip: 'many' }, 'a trace has no symbols, so skip takes a count'],
    [{ stopOnEntry: 'yes' }, '"stopOnEntry": expected true or false'],
    [{ config: 'missing.json' }, 'missing.json: '],
  ])('%j are refused with the cause', async (launch, cause) => {
    await expect(debugText(VIOLATION, launch)).rejects.toThrow(cause);
  });
});

describe('requests in an odd order', () => {
  it('breakpoints and the end of the configuration may come before the launch', async () => {
    const client = new Client();
    client.program = scratchFile('test.mtrace', VIOLATION);
    await client.ask('initialize');
    await client.breakOnLines({ line: 3 });
    await client.ask('configurationDone');
    expect((await client.go('launch', { program: client.program })).frames[0].line).toBe(3);
    expect((await client.go('continue')).reason).toBe('exception');
  });

  it('a breakpoint that came before the launch is withdrawn if the machine lacks its event', async () => {
    const client = new Client();
    await client.ask('initialize');
    const [{ id }] = await client.breakOnNames({ name: 'store-sets.merge' }, { name: '0x1000' });
    const program = scratchFile('test.mtrace', VIOLATION);
    const [{ body }] = await Promise.all([
      client.waitForEvent('breakpoint'),
      client.ask('launch', { program }),
    ]);
    expect(body.breakpoint).toMatchObject({ id, verified: false });
  });

  it('one that comes too early or too late is refused, and the session goes on', async () => {
    const client = new Client();
    for (const command of ['continue', 'pause', 'stackTrace', 'evaluate', 'restart', 'source'])
      await expect(client.ask(command)).rejects.toThrow('nothing has been launched');
    await client.prepare({ program: scratchFile('test.mtrace', 'nop\n') });
    await expect(client.ask('next')).rejects.toThrow('the run has not started');
    await expect(client.ask('setVariable')).rejects.toThrow('not supported');
    await client.go('configurationDone');
    await exitAfter(client, 'continue');
    for (const command of ['continue', 'stackTrace', 'source', 'misspec/page'])
      await expect(client.ask(command)).rejects.toThrow('the run is over');
  });

  it('a second pause or end of the configuration moves nothing', async () => {
    const client = await debugText(VIOLATION);
    await client.go('configurationDone');
    await client.ask('pause');
    await client.ask('configurationDone');
    expect(await client.explanation()).toMatch(/^Memory-order violation/);
    expect(client.messages.filter((name) => name === 'stopped')).toHaveLength(1);
  });

  it.each([
    ['disconnects', (client) => client.ask('disconnect')],
    ['closes the input', (client) => client.adapter.stdin.end()],
  ])('the adapter exits in mid-run when the client %s', async (_, leave) => {
    const client = await debugText(ENDLESS);
    await client.ask('configurationDone');
    const [[code]] = await Promise.all([once(client.adapter, 'exit'), leave(client)]);
    expect(code).toBe(0);
  });
});

import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LARGEST_TEXT_BYTES } from '../../src/trace/trace';
import { Client, debugText, scratchFile, withoutCycles } from './client';
import { LOOP, VIOLATION } from './traces';

async function stoppedIn(text, launch = {}) {
  const client = await debugText(text, launch);
  await client.go('configurationDone');
  return client;
}
const shown = (text) => `\n${withoutCycles(text)}\n`;

describe('at a violation', () => {
  it('the load is still in its queue, and a cycle later it is gone', async () => {
    const client = await stoppedIn(VIOLATION);
    expect(shown(await client.view('queues'))).toMatchInlineSnapshot(`
      "
      Occupancy  LQ 1/128, SQ 1/72, store buffer 0/16
      SQ 0: store 0x1004  [0x8000]:8 executing; completes at cycle N
      LQ 0: load 0x1008  [0x8000]:8 complete · violation
        age  3
        address  0x8000
        size  8 bytes
        state  complete · violation
        bytes 0..7  from the L1, at cycle N
        predicted producer  none
        true producer  store 0x1004 (age 2)
      "
    `);
    await client.go('stepIn');
    expect(await client.view('queues')).not.toContain('load 0x1008');
    expect(await client.hover(4)).toMatch(/^Front end: load 0x1008\n.*refetched/s);
  });

  it('the pipeline shows each stage, and why an operation waits', async () => {
    const client = await stoppedIn(`${VIOLATION}div r8 <- r1\nalu r9 <- r8\n`);
    const view = await client.view('pipeline', 'Waiting to issue');
    expect(view).toMatch(/^Waiting to issue {2}1\n {2}alu 0x1014 {2}waits for div 0x1010$/m);
    expect(view).toMatch(/^Waiting to commit {2}2\n {2}load 0x1008 {2}complete · violation$/m);
  });

  it('the lines in flight have their stages, and the store its mark', async () => {
    const { annotations } = await (await stoppedIn(VIOLATION)).ask('misspec/annotations');
    expect(annotations.map(({ line, cause }) => [line, cause])).toEqual([
      [2, undefined],
      [3, 'overtaken by the load'],
      [4, undefined],
      [5, undefined],
    ]);
    expect(annotations[3].text).toBe('complete · wrong value');
  });

  it('a hover tells where each byte came from', async () => {
    const client = await stoppedIn(`use blind
      set store-queue.sources=any
      div   r1 <- r2, r3
      store [0x8000]:2 via r1
      store [0x8004]:2
      alu   r6 latency 6
      load  r5 <- [0x8000]:8 via r6`);
    expect(shown(await client.hover(7))).toMatchInlineSnapshot(`
      "
      LQ 0: load 0x1010
        age  5
        address  0x8000
        size  8 bytes
        state  complete · violation
        bytes 0..3  from the L1, at cycle N
        bytes 4..5  from store 0x1008 (age 3), at cycle N
        bytes 6..7  from the L1, at cycle N
        predicted producer  none
        true producer  store 0x1008 (age 3), store 0x1004 (age 2)
      "
    `);
    expect(shown(await client.hover(4))).toMatchInlineSnapshot(`
      "
      SQ 0: store 0x1004
        age  2
        address  0x8000
        size  2 bytes
        state  executing; completes at cycle N
        address part  in the queue since cycle N
        true consumers  load 0x1010 (age 5)
      "
    `);
    expect(await client.hover(3)).toBe('No load or store of this line is in flight.');
  });

  it('both hovers list every instance of the line', async () => {
    const client = await stoppedIn(LOOP);
    const { entries } = await client.ask('misspec/queueEntries', {
      source: { path: client.program },
      line: 4,
    });
    const headings = Array.from(
      { length: 10 },
      (_, index) => `LQ ${index}: load 0x1008, ${index + 1} of 10 in flight`,
    );
    expect(entries.map(({ heading }) => heading)).toEqual(headings);
    expect((await client.hover(4)).match(/LQ \d/g)).toEqual(headings.map((heading) => heading.slice(0, 4)));
  });

  it('the entries before and between the two are folded away', async () => {
    const others = 'repeat 5 as i { store [0x9000 + 8*i] }';
    const client = await stoppedIn(
      `div r1\n${others}\nstore [0x8000] via r1\n${others}\nload r2 <- [0x8000]\n`,
    );
    const rows = (await client.view('queues')).split('\n').filter((row) => !row.startsWith(' '));
    expect(rows.map((row) => row.replace(/(:| {2}LQ).*/, ''))).toEqual([
      'Occupancy',
      'Older  5',
      'SQ 5',
      'In between  5',
      'LQ 0',
    ]);
  });

  it('the views are scopes too, beside the instruction of each frame', async () => {
    const client = await stoppedIn(VIOLATION);
    const { scopes } = await client.ask('scopes', { frameId: 3 });
    expect(scopes.map(({ name }) => name)).toEqual([
      'Instruction',
      'Pipeline',
      'Load/Store Queue',
      'Predictors',
      'Statistics',
      'Hotspots',
    ]);
    expect(await client.tree(scopes[0].variablesReference)).toContain('operation  div r1 <- r2, r3');
    expect(await client.tree(scopes[4].variablesReference)).toContain('violations  1');
  });
});

it('store sets are grouped by set, with the unused rows last', async () => {
  const client = await stoppedIn(LOOP);
  await client.go('stepIn');
  expect(shown((await client.view('predictors')).split('\ntage')[0])).toMatchInlineSnapshot(`
    "
    store-sets  2 tables, 4.1 KB
      ssit  2 of 4,096 rows live
        ssid 10  2 members
          ssit[1025]  store 0x1004
          ssit[1026]  load 0x1008
        Unused rows  4,094
      lfst  0 of 128 rows live
    "
  `);
});

describe('an expression', () => {
  it('prints counts in decimal and addresses in hexadecimal', async () => {
    const client = await stoppedIn(VIOLATION);
    const values = {
      pc: '0x1008',
      'store.pc': '0x1004',
      'load.address + 8': '0x8008',
      'load.size': '8',
      'stats.violations': '1',
      retired: '0',
      cause: 'store-load',
      'store.value': '42',
    };
    for (const [expression, value] of Object.entries(values))
      expect(await client.value(expression)).toBe(value);
    expect(await client.value('pc', 3)).toBe('0x1000');
  });

  it('is refused with the cause, and is no JavaScript', async () => {
    const client = await stoppedIn(VIOLATION);
    await expect(client.value('stats.violatoins')).rejects.toThrow('did you mean "violations"?');
    await expect(client.value('load.constructor')).rejects.toThrow('constructor');
    await expect(client.value('cycle = 0')).rejects.toThrow('=');
    expect(await client.number('cycle')).toBeGreaterThan(0);
  });
});

it('0xffffffc00041bf11 shows exactly, as a PC and as an address', async () => {
  const EXACT = '0xffffffc00041bf11';
  const client = await debugText(`div r1\nstore [${EXACT}]:1 via r1\n${EXACT} load r2 <- [${EXACT}]:1\n`);
  await client.breakOnNames({ name: EXACT, condition: `address == ${EXACT} && address != ${EXACT} + 1` });
  expect((await client.go('configurationDone')).reason).toBe('breakpoint');
  const { frames } = await client.go('continue');
  expect(frames[0]).toMatchObject({ name: `load ${EXACT} · ran ahead`, instructionPointerReference: EXACT });
  expect(await client.explanation()).toContain(`load   ${EXACT}  test.mtrace:3  read ${EXACT} from`);
  expect(await client.hover(3)).toContain(`address  ${EXACT}\n`);
  expect(await client.view('queues')).toContain(`load ${EXACT}  [${EXACT}]:1`);
  expect(await client.view('pipeline')).toContain(`load ${EXACT}  `);
  expect([await client.value('pc'), await client.value('store.address')]).toEqual([EXACT, EXACT]);
  await client.go('stepIn');
  expect(await client.view('predictors')).toContain(`load ${EXACT}`);
});

describe('a trace that no editor can open', () => {
  const TEXT = 'repeat 9000 { 0x1000 nop length 0 }\ndiv r1\nstore [0x8000] via r1\nload r2 <- [0x8000]\n';
  const debugPacked = (launch = {}) =>
    new Client().prepare({ program: scratchFile('a b.mtrace.gz', gzipSync(TEXT)), ...launch });
  const linesOf = async (client, source) => (await client.ask('source', { source })).content.split('\n');

  it('shows as pages, by source reference', async () => {
    const client = await debugPacked();
    const [{ source, line }] = (await client.go('configurationDone')).frames;
    expect(source).toEqual({ name: 'page-2.mtrace', sourceReference: 2, origin: 'a b.mtrace.gz' });
    const lines = await linesOf(client, source);
    expect(lines[line - 1]).toMatch(/ load +r2 <- \[0x8000\]:8$/);
    expect(await client.hover(line)).toContain('address  0x8000');
    await expect(linesOf(client, { sourceReference: 3 })).rejects.toThrow('there is no such page');
  });

  it('has no unknown lengths on its pages', async () => {
    expect((await linesOf(await debugPacked(), { sourceReference: 1 }))[2]).toBe('0x1000  nop');
  });

  it('takes a breakpoint on a page for that one instance', async () => {
    const client = await debugPacked();
    await client.ask('setBreakpoints', { source: { sourceReference: 2 }, breakpoints: [{ line: 10 }] });
    const stops = await client.stopsUntilTheEnd(
      ({ reason, frames: [{ source, line }] }) => `${reason} ${source.name}:${line}`,
    );
    expect(stops).toEqual(['breakpoint page-2.mtrace:10', expect.stringMatching(/^exception/)]);
  });

  it('names its pages by URI for a client that opens them itself', async () => {
    const client = await debugPacked({ pageUris: true });
    const [{ source, line }] = (await client.go('configurationDone')).frames;
    expect(source.path).toMatch(/^misspec:\/.*\/a%20b\.mtrace\.gz\/page-2\.mtrace$/);
    expect((await client.ask('misspec/queueEntries', { source, line })).entries).toHaveLength(1);
    expect((await client.ask('misspec/page', { page: 1 })).text).toContain('page 2:');
  });

  it.each([
    [0, 'test.mtrace'],
    [1, 'page-1.mtrace'],
  ])('may be text: %i bytes over the limit, it shows as %s', async (excess, name) => {
    const client = await stoppedIn(VIOLATION.padEnd(LARGEST_TEXT_BYTES + excess, `${'#'.repeat(99)}\n`));
    expect((await client.ask('stackTrace')).stackFrames[0].source.name).toBe(name);
  });
});

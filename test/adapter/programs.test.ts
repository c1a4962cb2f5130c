import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FILTERS } from '../../src/debugger/stop';
import { EXAMPLES, lineWith } from '../riscv/example-programs';
import { A0, A1, DATA, SP, T0, ZERO, executable, exit, li, op, systemCall } from '../riscv/guest';
import { Client, runJson, scratchFile, withoutCycles } from './client';

const HISTOGRAM = join(EXAMPLES, 'histogram.elf');
const SOURCE = { path: join(EXAMPLES, 'histogram.c') };
const [FILL, DIVIDE, STORE, LOAD, PRINT] = [
  'next_random()',
  '% bin_count',
  'late store',
  'early load',
  'print(sum)',
].map((text) => lineWith('histogram.c', text));
const [READ, WRITE, OPENAT, CURRENT_FOLDER] = [63, 64, 56, -100];

const debugHistogram = (launch = {}, filters?) =>
  new Client().prepare({ program: HISTOGRAM, ...launch }, filters);
const debugCode = (code, data?, launch = {}) =>
  new Client().prepare({ program: scratchFile('no-extension', executable(code, data)), ...launch });
const pcOf = ({ frames }) => frames[0].instructionPointerReference;

async function atViolation() {
  const client = await debugHistogram();
  return { client, stop: await client.go('configurationDone') };
}

async function word(client, memoryReference, offset = 0) {
  const { data } = await client.ask('readMemory', { memoryReference, offset, count: 4 });
  return Buffer.from(data, 'base64').readUInt32LE();
}

describe('at a violation in a program', () => {
  it('the frames are on the C lines of the load, the store and the division', async () => {
    const { client, stop } = await atViolation();
    expect(stop.frames[0].source.path).toBe(SOURCE.path);
    expect(stop.stack[0]).toMatch(new RegExp(`^${LOAD}: lwu 0x\\w+ in main · ran ahead$`));
    expect(stop.stack[1]).toMatch(new RegExp(`^${STORE}: sw 0x\\w+ in main · overtaken by the load$`));
    const [, load, store] = (await client.explanation()).split('\n');
    expect(load).toMatch(
      new RegExp(`^load +${pcOf(stop)} +histogram.c:${LOAD} in main +lwu +read \\S+ <bins`),
    );
    expect(store).toMatch(
      new RegExp(`^store +0x\\w+ +histogram.c:${STORE} in main +sw +older, same 4 bytes.* behind remuw 0x`),
    );
    const { annotations } = await client.ask('misspec/annotations');
    expect(annotations.filter(({ cause }) => cause)).toMatchObject([{ source: SOURCE, line: STORE }]);
  });

  it('both hovers list the loads and the stores of a line, and the views name the source', async () => {
    const { client, stop } = await atViolation();
    expect(await client.hover(LOAD)).toMatch(
      new RegExp(
        `^LQ \\d+: lwu ${pcOf(stop)}.*true producer  store 0x\\w+ \\(histogram.c:${STORE}, age`,
        's',
      ),
    );
    const { entries } = await client.ask('misspec/queueEntries', { source: SOURCE, line: STORE });
    expect(entries[0].heading).toMatch(/^SQ \d+: sw /);
    expect(entries.map(({ heading }) => heading)).toContainEqual(expect.stringMatching(/^LQ \d+: lw /));
    expect(await client.hover(1)).toBe('No load or store of this line is in flight.');
    expect(await client.view('queues')).toContain(`lwu ${pcOf(stop)}  histogram.c:${LOAD} · [`);
    expect(await client.view('pipeline', 'Waiting to issue', 'Executing')).toMatch(
      new RegExp(`remuw 0x\\w+  histogram.c:${DIVIDE} · `),
    );
    await client.go('stepIn');
    expect(await client.view('predictors')).toContain(`lwu ${pcOf(stop)} (histogram.c:${LOAD})`);
  });

  it("registers and memory are as they are before the frame's instruction", async () => {
    const { client } = await atViolation();
    for (const frameId of [1, 2]) {
      const { variablesReference } = (await client.ask('scopes', { frameId })).scopes[0];
      const [, data, base] = /operation +\w+ (\w+),0\((\w+)\)/.exec(await client.tree(variablesReference));
      const address = await client.value('address', frameId);
      expect(await client.registers(frameId)).toContainEqual(
        expect.objectContaining({ name: base, value: address, memoryReference: address }),
      );
      if (frameId === 2) expect(Number(await client.value(data, 2))).toBe(await client.number('store.value'));
    }
    expect(await word(client, await client.value('load.address'))).toBe(await client.number('load.value'));
    expect(await client.value('x10 == a0 && x2 == sp && fp == s0 && zero == 0')).toBe('true');
    const binCount = await client.ask('evaluate', { expression: 'bin_count' });
    expect(await word(client, binCount.memoryReference)).toBe(16);
    expect(await client.ask('readMemory', { memoryReference: '0x0', count: 8 })).toEqual({
      address: '0x0',
      data: '',
      unreadableBytes: 8,
    });
    await expect(client.value('bin_cuont')).rejects.toThrow('did you mean "bin_count"?');
  });

  it('the disassembly has exactly the instructions asked for, with symbols and lines', async () => {
    const { client, stop } = await atViolation();
    const { instructions } = await client.ask('disassemble', {
      memoryReference: pcOf(stop),
      instructionOffset: -100,
      instructionCount: 400,
    });
    expect(instructions).toHaveLength(400);
    expect(instructions[100]).toMatchObject({
      address: pcOf(stop),
      instruction: expect.stringMatching(/^lwu /),
      location: SOURCE,
      line: LOAD,
    });
    expect(instructions.find(({ symbol }) => symbol === 'main').address).toBe(await client.value('main'));
    expect(instructions[0].presentationHint).toBe('invalid');
  });
});

describe('a breakpoint in a program', () => {
  it('moves to a line with code, and stops on that line', async () => {
    const client = await debugHistogram({}, []);
    const opening = lineWith('histogram.c', 'int main');
    const replies = await client.breakIn(SOURCE, { line: opening - 1 }, { line: 1000 });
    expect(replies).toMatchObject([
      { verified: true, line: opening },
      { verified: false, message: 'There is no code on or after this line.' },
    ]);
    expect(await client.breakIn({ path: join(EXAMPLES, 'stack-machine.c') }, { line: 20 })).toMatchObject([
      { verified: false, message: 'histogram.elf has no line tables for this file.' },
    ]);
    const copy = scratchFile('histogram.c', readFileSync(SOURCE.path));
    const [{ message }] = await client.breakIn({ path: copy }, { line: STORE });
    expect(message).toContain(`was built from ${SOURCE.path}`);
    await client.breakIn(SOURCE, { line: STORE });
    expect(await client.go('configurationDone')).toMatchObject({
      reason: 'breakpoint',
      frames: { 0: { line: STORE } },
    });
  });

  it('on a function stops at each call that meets a condition on a register', async () => {
    const client = await debugHistogram({}, []);
    const sum = runJson(HISTOGRAM).stdout.trim();
    const replies = await client.breakOnNames(
      { name: 'print', condition: `a0 == ${sum}` },
      { name: 'main', condition: 'sp == 0' },
      { name: 'pirnt' },
    );
    expect(replies[2].message).toContain('did you mean "print"?');
    const stops = await client.stopsUntilTheEnd();
    expect(stops.map(({ frames: [{ source, name }] }) => `${source.name} ${name}`)).toEqual([
      expect.stringMatching(/^runtime.c .* in print$/),
    ]);
  });

  it('on an instruction stops there, and a step by instruction follows the disassembly', async () => {
    const client = await debugHistogram({ stopOnEntry: true }, []);
    await client.go('configurationDone');
    const { instructions } = await client.ask('disassemble', {
      memoryReference: await client.value('main'),
      instructionCount: 8,
    });
    await client.ask('setInstructionBreakpoints', {
      breakpoints: [{ instructionReference: instructions[0].address }],
    });
    const pcs = [pcOf(await client.go('continue'))];
    for (let step = 1; step < 8; step++)
      pcs.push(pcOf(await client.go(step % 2 ? 'next' : 'stepIn', { granularity: 'instruction' })));
    expect(pcs).toEqual(instructions.map(({ address }) => address));
  });
});

describe('a step in source', () => {
  it('goes from line to line over a call, while later instances of a breakpoint wait their turn', async () => {
    const client = await debugHistogram({}, []);
    await client.breakIn(SOURCE, { line: FILL });
    const stops = [await client.go('configurationDone')];
    for (let step = 0; step < 4; step++) stops.push(await client.go('next'));
    expect(stops.map(({ reason, frames }) => [reason, frames[0].line])).toEqual([
      ['breakpoint', FILL],
      ['step', FILL - 1],
      ['breakpoint', FILL],
      ['step', FILL - 1],
      ['breakpoint', FILL],
    ]);
  });

  it('stops at a breakpoint within the call', async () => {
    const client = await debugHistogram({}, []);
    await client.breakIn(SOURCE, { line: PRINT });
    await client.breakOnNames({ name: 'print' });
    await client.go('configurationDone');
    expect(await client.go('next')).toMatchObject({
      reason: 'breakpoint',
      frames: { 0: { source: { name: 'runtime.c' } } },
    });
  });
});

describe('a program', () => {
  it.each(['histogram', 'partial-overlap', 'pointer-chase', 'stack-machine'])(
    '%s has words for every stop, and the counters of a plain run',
    async (name) => {
      const program = join(EXAMPLES, `${name}.elf`);
      const client = await new Client().prepare({ program, skip: 'main', max: 150 }, Object.keys(FILTERS));
      const stops = await client.stopsUntilTheEnd(async ({ stack }) => {
        const words = [
          ...stack,
          await client.explanation(),
          await client.view('queues'),
          await client.view('pipeline'),
        ];
        expect(words.join('\n')).not.toMatch(/undefined|NaN|Infinity|\bgone\b|(for|from|on) $/m);
      });
      expect(stops.length).toBeGreaterThan(0);
      expect(runJson(program, '--skip', 'main', '--max', '150')).toMatchObject(await client.counters());
    },
  );

  it('gets its arguments and its input, prints to the client and tells its exit code', async () => {
    const stdin = scratchFile('input.txt', 'é\n');
    const client = await debugCode(
      [
        systemCall(READ, 0, DATA, 3),
        systemCall(WRITE, 1, DATA, 1),
        systemCall(WRITE, 1, DATA + 1, 2),
        op('ld', T0, 16, SP),
        systemCall(WRITE, 2, { from: T0 }, 5),
        exit(7),
      ],
      undefined,
      { cwd: dirname(stdin), stdin: 'input.txt', args: ['first'] },
    );
    expect(await client.go('configurationDone')).toMatchObject({
      reason: 'end',
      text: expect.stringMatching(/^Exit code 7: /),
    });
    expect(client.printed).toMatchObject({ stdout: 'é\n', stderr: 'first' });
    const [exited] = await Promise.all([client.waitForEvent('exited'), client.ask('continue')]);
    expect(exited.body.exitCode).toBe(7);
  });

  it('in lockstep writes its files once, though both machines run it', async () => {
    const file = scratchFile('out', 'old');
    const appending = 0x401;
    const code = [
      systemCall(OPENAT, CURRENT_FOLDER, DATA, appending),
      systemCall(WRITE, { from: A0 }, DATA, 3),
      exit(),
    ];
    const launch = { cwd: dirname(file), writable: ['.'], compare: { set: { width: 1 } } };
    const client = await debugCode(code, Buffer.from('out\0'), launch);
    expect((await client.go('configurationDone')).reason).toBe('end');
    expect(readFileSync(file, 'utf8')).toBe('oldout');
  });

  it.each([
    [{}, 'may not write "out"', 'old'],
    [{ readable: ['.'] }, 'may not write "out"', 'old'],
    [{ writable: ['.'] }, 'exited', 'out'],
  ])('with %j writes only where it may', async (launch, said, content) => {
    const file = scratchFile('out', 'old');
    const code = [
      systemCall(OPENAT, CURRENT_FOLDER, DATA, 1),
      systemCall(WRITE, { from: A0 }, DATA, 3),
      exit(),
    ];
    const client = await debugCode(code, Buffer.from('out\0'), { cwd: dirname(file), ...launch });
    await client.go('configurationDone');
    expect(client.printed.console).toContain(said);
    expect(readFileSync(file, 'utf8')).toBe(content);
  });

  it('stops at a fault, on the instruction, with its registers', async () => {
    const client = await debugCode([li(A1, 8), op('fcvt.d.w', A0, A1), op('ld', A0, 0, A1), exit()]);
    const stop = await client.go('configurationDone');
    expect(stop.reason).toBe('exception');
    expect(withoutCycles(await client.explanation())).toMatch(
      /^Fault in the program, cycle N\nat PC 0x1000c, ld reads 8 bytes at 0x8.*null pointer/,
    );
    expect(await client.lineOf(stop.frames[0])).toMatch(/0x1000c +ld +a0,0\(a1\)/);
    expect([await client.value('a1'), await client.value('fa0')]).toEqual(['0x8', '8']);
  });

  it('hits a breakpoint just before a fault', async () => {
    const client = await debugCode([op('addi', A1, ZERO, 8), op('ld', A0, 0, A1), exit()]);
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: '0x10000' }] });
    expect((await client.go('configurationDone')).reason).toMatch(/breakpoint/);
    expect((await client.go('continue')).reason).toBe('exception');
  });

  it('shows the jump that led outside the code', async () => {
    const client = await debugCode([op('addi', A1, ZERO, 64), op('jalr', ZERO, 0, A1)]);
    const stop = await client.go('configurationDone');
    expect(await client.explanation()).toContain('there is no code');
    expect(await client.lineOf(stop.frames[0])).toMatch(/0x10004 +jr +a1/);
  });

  it('without line tables stops in its disassembly, where breakpoints and hovers work', async () => {
    const code = [
      li(A1, DATA),
      // The line must be in the cache, or the load would be slower than the division.
      op('ld', T0, 0, A1),
      op('add', A1, A1, T0),
      op('div', T0, ZERO, A1),
      op('add', T0, T0, A1),
      op('sd', A1, 0, T0),
      op('ld', A0, 0, A1),
      exit(),
    ];
    const client = await debugCode(code);
    const [load, store] = (await client.go('configurationDone')).frames;
    expect(client.output).toContain('no line tables');
    expect([await client.lineOf(load), await client.lineOf(store)]).toEqual([
      expect.stringMatching(/ ld /),
      expect.stringMatching(/ sd /),
    ]);
    expect(await client.hover(store.line)).toMatch(/^SQ \d+: sd .*true consumers {2}load/s);
    expect(await client.breakIn(SOURCE, { line: LOAD })).toMatchObject([
      { message: expect.stringContaining('build it with -g') },
    ]);
    await client.breakIn(load.source, { line: load.line + 4 });
    expect(await client.lineOf((await client.go('continue')).frames[0])).toContain('ecall');
  });

  it('finds its sources through a path map, and says when it cannot', async () => {
    const program = scratchFile('moved.elf', undefined);
    copyFileSync(HISTOGRAM, program);
    const lost = await new Client().prepare({ program });
    const [frame] = (await lost.go('configurationDone')).frames;
    expect(await lost.lineOf(frame)).toContain(`${frame.instructionPointerReference}  lwu`);
    expect(await lost.explanation()).toContain(`histogram.c:${LOAD}`);
    expect(lost.output).toMatch(/histogram.c was not found.*pathMap/);
    const mapped = await new Client().prepare({
      program,
      cwd: dirname(EXAMPLES),
      pathMap: { '.': 'programs' },
    });
    expect((await mapped.go('configurationDone')).frames[0]).toMatchObject({ source: SOURCE, line: LOAD });
  });

  it.each([
    [{ skip: 'mian' }, 'did you mean "main"?'],
    [{ skip: '-3' }, '"skip": '],
    [{ args: 'a b' }, '"args": expected a list'],
    [{ stdin: 'missing.txt' }, 'missing.txt: cannot read the program\'s "stdin"'],
    [{ readable: ['missing'] }, 'missing: cannot open this folder'],
  ])('refuses %j with the cause', async (launch, cause) => {
    await expect(debugHistogram(launch)).rejects.toThrow(cause);
  });
});

it('a log of several CPUs is debugged one at a time, and has no disassembly', async () => {
  const program = scratchFile('spike.log', undefined);
  writeFileSync(
    program,
    [0, 1]
      .map((hart) => `core   ${hart}: 3 0x000000008000${hart}000 (0x00100293) x5  0x0000000000000001\n`)
      .join(''),
  );
  await expect(new Client().prepare({ program })).rejects.toThrow('"cpu" in launch.json');
  const client = await new Client().prepare({ program, cpu: 1, stopOnEntry: true });
  expect(await client.lineOf((await client.go('configurationDone')).frames[0])).toMatch(/^0x80001000 +alu/);
  await expect(
    client.ask('disassemble', { memoryReference: '0x80001000', instructionCount: 1 }),
  ).rejects.toThrow('a trace has neither');
});

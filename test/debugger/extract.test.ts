import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { list } from '../../src/debugger/extract/draft';
import { extractTrace } from '../../src/debugger/extract/extract';
import { shrink } from '../../src/debugger/extract/shrink';
import { traceFromText } from '../../src/formats/open-trace';
import { openInput } from '../../src/machine/input';
import { createSimulation } from '../../src/machine/simulation';
import { InputError } from '../../src/trace/input-error';
import { Flag, Kind } from '../../src/trace/record';
import { COMBINATIONS, SMALL_TABLES, randomSettings, randomTrace } from '../pipeline/random-traces';
import { prepare, simulate } from '../simulation';
import { checkedExtract, incidentsOf, linesOf, stopAt } from './incidents';

const examples = join(__dirname, '../../examples');
const example = (name) => readFileSync(join(examples, `${name}.mtrace`), 'utf8');

const extract = async (text, event, which = 0, options = {}) =>
  (await checkedExtract(stopAt(prepare(text, options), event, which))).text;

const NOISE =
  'repeat 700 as n { alu r20 <- r20\n load r21 <- [0x90000 + 8*n] via r20\n branch r21 not taken }';
const VIOLATION = 'div r1 <- r2\nstore [0x8000] via r1 <- r4 = 7\nload r5 <- [0x8000] via r6 = 7';
const LOAD_LOAD = 'load r2 <- [0x8000] via r1\nload r3 <- [0x8000]\nsnoop [0x8000] = 1';

describe('an extracted trace shows the same event in twenty lines', () => {
  test.each([
    ['violation', 'violation', 'storeLoadViolations'],
    ['snoop', 'violation', 'snoopViolations'],
    ['re-execution', 'replay', 'violationReplays'],
    ['partial-overlap', 'replay', 'partialOverlapReplays'],
    ['replay-shadow', 'replay', 'cacheMissReplays'],
    ['false-dependence', 'false-dependence', 'falseDependences'],
    ['wrong-path', 'branch-misprediction', 'branchMispredictions'],
    ['wrong-path', 'squash', 'branchMispredictions'],
    ['violation', 'squash', 'storeLoadViolations'],
    ['store-sets', 'store-sets.create', 'ssit'],
  ])('from %s.mtrace, at a %s', async (name, event, counter) => {
    const text = await extract(example(name), event);
    expect(linesOf(text)).toBeLessThanOrEqual(20);
    expect(text).toContain(`\nexpect ${counter}`);
  });

  test('from deep in a program, with its source lines', async () => {
    const simulation = createSimulation(openInput(join(examples, 'programs/histogram.elf')), []);
    const { name, text } = await checkedExtract(stopAt(simulation, 'false-dependence', 500));
    expect(name).toMatch(/^histogram-false-dependence-\d+\.mtrace$/);
    expect(text).toMatch(/^# False dependence, from cycle [\d,]+ of histogram\.elf$/m);
    expect(text).toMatch(/# the load: \w+, histogram\.c:\d+$/m);
    expect(linesOf(text)).toBeLessThanOrEqual(20);
  });

  test('from seeded random traces on random machines', async () => {
    const machines = fc.tuple(randomTrace, fc.constantFrom(...COMBINATIONS), randomSettings, fc.nat());
    const sizes = [];
    for (const [text, use, set, pick] of fc.sample(machines, { seed: 4, numRuns: 10 })) {
      const options = { use, set: { ...SMALL_TABLES, ...set } };
      for (const event of ['violation', 'replay', 'false-dependence', 'branch-misprediction']) {
        const count = [...incidentsOf(prepare(text, options), event)].length;
        if (count > 0) sizes.push(linesOf(await extract(text, event, pick % count, options)));
      }
    }
    expect(sizes.length).toBeGreaterThanOrEqual(10);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(20);
  });
});

describe('shrinking', () => {
  test('leaves the cause, the cast and the settings that matter', async () => {
    const text = `use blind\nset rob=200 l2.latency=12\n${NOISE}\n0x5000 ${VIOLATION}\n${NOISE}`;
    expect((await extract(text, 'violation')).replace(/cycle [\d,]+/, 'cycle N')).toMatchInlineSnapshot(`
      "# Memory-order violation (store-load), from cycle N of trace.mtrace
      # blind: it holds no load back.
      use blind, squash-recovery, replay-position, recover-perfect, tage
      0x5000  div     r1                 # holds up the store
      0x5004  store   [0x8000]:8 via r1  # the store: trace.mtrace:7
      0x5008  load    r5 <- [0x8000]:8   # the load: trace.mtrace:8
      expect storeLoadViolations == 1
      "
    `);
  });

  test('gives an expect line that fails once the event is gone', async () => {
    const text = await extract(VIOLATION, 'violation');
    expect(simulate(text, { use: ['no-speculation'] }).expectations).toMatchObject([{ passed: false }]);
  });

  test('turns a long chain into a latency, where the whole delay is needed', () => {
    const link = { kind: Kind.Alu, flags: Flag.First, length: 4, latency: 0, addressSources: [] };
    const steps = Array.from({ length: 31 }, (_, index) => ({
      op: { ...link, pc: BigInt(0x1000 + 4 * index), dataSources: [index], destinations: [index + 1] },
      instruction: index,
      role: index === 30 ? 0 : undefined,
      chainLatency: index === 29 ? 30 : undefined,
    }));
    const cyclesOf = (draft) => simulate(list(draft).lines.join('\n')).cycles;
    const whole = { use: ['blind'], set: {}, contents: [], steps };
    const isAsSlow = (draft) => cyclesOf(draft) >= cyclesOf(whole);
    const { lines } = list(shrink(whole, isAsSlow, () => false));
    expect(lines.slice(1)).toEqual([
      expect.stringMatching(/r30 latency 30$/),
      expect.stringMatching(/<- r30/),
    ]);
  });

  test('turns the misses that fill the MSHRs into a loop', async () => {
    const loads = Array.from({ length: 17 }, (_, index) => `load r1 <- [${0x8000 + 64 * index ** 2}] miss`);
    const text = await extract(loads.join('\n'), 'replay', 16);
    expect(text).toMatch(/^# Replay \(cache miss, MSHRs full\)/);
    expect(text).toMatch(/^repeat 16 /m);
    expect(linesOf(text)).toBeLessThanOrEqual(8);
  });

  test('names a preset, and not its settings', async () => {
    const text = await extract(`use gem5-o3, blind\n${VIOLATION}`, 'violation');
    expect(text).toMatch(/^use gem5-o3, blind$/m);
    expect(text).not.toMatch(/^set /m);
  });
});

describe('the past is carried over', () => {
  test('a miss of a modelled cache as a mark', async () => {
    const text = await extract(`set caches=modelled\n${NOISE}`, 'replay', 300);
    expect(text).toMatch(/ miss\b.*#/);
    expect(text).not.toContain('caches=');
  });

  test('training from long before as table lines', async () => {
    const pair = (address) => `0x5000 div r1\nstore [0x8000] via r1\nload r5 <- [${address}]`;
    const text = await extract(
      `${pair(0x8000)}\n${`${NOISE}\n`.repeat(5)}${pair(0x9000)}`,
      'false-dependence',
    );
    expect(text.match(/^table ssit\[\d+\]\.valid = 1$/gm)).toHaveLength(2);
    expect(simulate(text).violations).toBe(0);
  });

  test.each(['tage', 'tournament'])("a loop's exit as the mistake of %s, and as its first", async (id) => {
    const loop = `use ${id}\nrepeat 3000 as i { alu r1\n branch r1 -> 0x1000 taken if i < 2999 }`;
    const last = [...incidentsOf(prepare(loop), 'branch-misprediction')].length - 1;
    const text = await extract(loop, 'branch-misprediction', last);
    expect(text).toMatch(/ not taken +# the branch/);
    expect(text).not.toMatch(/ mispredict\b/);
    expect(simulate(text).branchMispredictions).toBe(1);
  });

  test('a stated misprediction as a mark, though a cold predictor would make it too', async () => {
    expect(await extract('branch -> 0x2000 taken mispredict', 'branch-misprediction')).toMatch(
      /taken mispredict/,
    );
  });

  test('an injected snoop as a stated one', async () => {
    const loads = 'repeat 50 { load r1 <- [0x8000] miss\n load r2 <- [0x9000] }';
    const text = await extract(loads, 'violation', 2, { set: { snoopEvery: 90 } });
    expect(text).toMatch(/^snoop /m);
    expect(text).not.toContain('snoopEvery');
  });

  test('a snoop between two loads under the weak model', async () => {
    const text = await extract(`set memoryModel=weak\ndiv r1\n${LOAD_LOAD}`, 'violation');
    expect(text).toMatch(/^set memoryModel=weak$/m);
    expect(text).toContain('# the older load');
  });

  test('the values of which the checker complained', async () => {
    const text = await extract(
      `set lq-search.enabled=false\nmemory [0x8000] = 3\n${NOISE}\n${VIOLATION}`,
      'failure',
    );
    expect(() => simulate(text), text).toThrow(
      /read 0x3 from initial memory at 0x8000, where program order gives 0x7/,
    );
  });

  test("a wipe's period as a shorter one, with a word on that", async () => {
    const text = await extract(
      `set store-sets.clearEvery=900\n${VIOLATION}\n${NOISE}\n${NOISE}`,
      'store-sets.clear',
    );
    expect(text).toContain('# store-sets.clearEvery was 900');
    expect(text).toMatch(/^expect ssit\[\d+\]\.valid == 0$/m);
  });
});

describe('extraction', () => {
  const stop = (text = VIOLATION) => stopAt(prepare(text), 'violation');

  test('leaves the machine as it was, and lets it move on at once', async () => {
    const { inspector, history, incident } = stop(`${NOISE}\n${VIOLATION}\n${NOISE}`);
    const tables = () =>
      inspector.core.state.tables.map(({ columns }) => columns.map(({ field }) => field.cells.join()));
    const before = tables();
    const progress = [];
    const pending = extractTrace(inspector, history, incident, { onProgress: (text) => progress.push(text) });
    expect(tables()).toEqual(before);
    inspector.simulation.run();
    expect(simulate((await pending).text).violations).toBe(1);
    expect(progress.at(-1)).toMatch(/^Shrinking/);
  });

  test('keeps the name of the input inside its comments', async () => {
    const trace = traceFromText(VIOLATION, '/secret/a\nset rob=1\r\u2028<b>.mtrace');
    const { name, text } = await checkedExtract(stopAt(createSimulation(trace, []), 'violation'));
    expect(name).toMatch(/^a-set-rob-1-b-violation-\d+\.mtrace$/);
    expect(text).toContain('of a?set rob=1??<b>.mtrace\n');
    expect(text).not.toMatch(/secret|^set/m);
  });

  test('ends at an abort, before or during the search', async () => {
    const { inspector, history, incident } = stop();
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    for (let turn = 0; turn < 2; turn++)
      await expect(extractTrace(inspector, history, incident, options)).rejects.toMatchObject({
        name: 'AbortError',
      });
  });

  test('refuses an event that did not happen there', async () => {
    const { inspector, history, incident } = stop();
    const refusal = extractTrace(inspector, history, { ...incident, event: 'replay' });
    await expect(refusal).rejects.toThrow(
      new InputError(`There is no replay at cycle ${incident.cycle} to extract.`),
    );
  });
});

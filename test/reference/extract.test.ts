import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { openInput } from '../../src/machine/input';
import { createSimulation } from '../../src/machine/simulation';
import { InputError } from '../../src/trace/input-error';
import { checkedExtract, incidentsOf, linesOf } from '../debugger/incidents';
import { requestOf } from '../simulation';
import { FP, INT, PYTHIA, sample } from './samples';

/** So many events of each case on every input, for the figures of docs/causes.md. By default it is a quick run. */
const EFFORT = Number(process.env.MISSPEC_EFFORT ?? 0);
const INSTRUCTIONS = 300_000;
/** A quick run takes one event, the first after so many instructions, or the failure that ends it. */
const WARM = 20_000;

const program = (name) => join(__dirname, `../../../shared/programs/${name}.elf`);
const GEM5 = sample('gem5-exec/riscv64-exec-v24-stack-machine.txt.xz');
const [SORT, HISTOGRAM, UNION_FIND] = ['libc-sort', 'histogram', 'union-find'].map(program);
const INPUTS = [
  sample(PYTHIA),
  sample(INT),
  sample(FP),
  GEM5,
  SORT,
  HISTOGRAM,
  UNION_FIND,
  program('unpack'),
];

/** An event, a machine, and the inputs of a quick run. */
const CASES = [
  ['violation', {}, [sample(PYTHIA), UNION_FIND]],
  ['violation', { use: ['blind', 'reexecute-recovery'] }, [UNION_FIND]],
  ['violation', { set: { snoopEvery: 300 } }, [GEM5]],
  ['replay', {}, [sample(PYTHIA), sample(FP)]],
  ['replay', { use: ['replay-nonselective'] }, [sample(INT)]],
  ['false-dependence', {}, [sample(INT), HISTOGRAM]],
  ['branch-misprediction', {}, [GEM5, SORT]],
  ['squash', { use: ['gem5-o3'] }, [UNION_FIND]],
  ['store-sets.create', {}, [sample(INT)]],
  ['stride-prefetcher.prefetch', { use: ['stride-prefetcher'] }, [sample(FP)]],
  ['failure', { set: { 'lq-search.enabled': false } }, [HISTOGRAM]],
];

function* stopsOf(path, event, machine) {
  const input = openInput(path, { rewindable: true });
  try {
    yield* incidentsOf(createSimulation(input, [requestOf(machine)], { max: INSTRUCTIONS }), event);
  } finally {
    input.close();
  }
}

/** Events that are spread evenly over the run, up to its last. */
function* spreadStopsOf(...run) {
  const count = [...stopsOf(...run)].length;
  const picks = Array.from({ length: EFFORT }, (_, pick) => Math.ceil((count * (pick + 1)) / EFFORT));
  let number = 0;
  for (const stop of stopsOf(...run)) if (picks.includes(++number)) yield stop;
}

function* warmStopOf(...run) {
  for (const stop of stopsOf(...run))
    if (stop.history.present.retired >= WARM || stop.incident.event === 'failure') return yield stop;
}

/** An event that is refused has no text. */
async function survey(path, event, machine) {
  const outcomes = [];
  for (const stop of (EFFORT ? spreadStopsOf : warmStopOf)(path, event, machine)) {
    const start = performance.now();
    const { text } = await checkedExtract(stop).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      console.log(`${basename(path)}: ${error.message}`);
      return {};
    });
    outcomes.push({ text, seconds: (performance.now() - start) / 1000 });
  }
  return outcomes;
}

const sorted = (numbers) => numbers.toSorted((one, other) => one - other);
const median = (numbers) => sorted(numbers)[numbers.length >> 1];

test.each(CASES)(
  'a real %s on %j comes down to a short trace',
  { timeout: 3_600_000 },
  async (event, machine, quick) => {
    const outcomes = [];
    for (const path of EFFORT ? INPUTS : quick) outcomes.push(...(await survey(path, event, machine)));
    const texts = outcomes.flatMap(({ text }) => text ?? []);
    const sizes = texts.map(linesOf);
    const times = outcomes.map(({ seconds }) => Number(seconds.toFixed(1)));
    if (EFFORT) {
      const having = (pattern) => texts.filter((text) => pattern.test(text)).length;
      console.log(
        `${event} ${JSON.stringify(machine)}: ${texts.length} of ${outcomes.length};`,
        `lines ${median(sizes)}, at most ${Math.max(...sizes)}; seconds ${median(times)}, at most ${Math.max(...times)};`,
        `${sizes.filter((size) => size > 20).length} long, ${having(/, here: /)} on other grounds,`,
        `${having(/mark stands for it/)} by a mark, ${having(/continue past/)} not the first stop`,
      );
    }
    expect(outcomes.length).toBeGreaterThanOrEqual(quick.length);
    expect(texts.length / outcomes.length).toBeGreaterThanOrEqual(0.95);
    expect(median(sizes)).toBeLessThanOrEqual(20);
  },
);

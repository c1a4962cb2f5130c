import { expect, test } from 'vitest';
import { PC_EVENTS } from '../../src/study/compare';
import { attempt } from '../../src/study/measure';
import { profilePcs } from '../../src/study/pc-profile';
import { prepare, requestOf } from '../simulation';

const SUMMED = ['cycles', 'instructions', ...PC_EVENTS];
const sumsOf = (pcs) => SUMMED.map((name) => pcs.reduce((sum, counts) => sum + counts[name], 0));

function profile(text, options = {}) {
  const simulation = prepare(text, options);
  const read = profilePcs(simulation);
  simulation.run();
  return { pcs: read(), counts: simulation.measured().counts };
}

async function measured(path, use, region) {
  const job = {
    input: { path: `examples/${path}` },
    region,
    requests: [requestOf({ use })],
    profilesPcs: true,
  };
  return (await attempt(job)).measurement;
}

const INPUTS = ['violation', 'false-dependence', 'replay-shadow', 'wrong-path', 'snoop', 'partial-overlap']
  .map((name) => `${name}.mtrace`)
  .concat('programs/histogram.elf', 'programs/stack-machine.elf');

test.each(INPUTS)("the counts of %s add up to the run's, with and without a warm-up", async (path) => {
  const max = path.endsWith('.elf') ? 5000 : undefined;
  for (const [use, region] of [
    [[], { max }],
    [['blind'], { max, warmup: 2 }],
    [['blind', 'reexecute-recovery'], { max, skip: 1, warmup: max ? 1001 : 1 }],
  ]) {
    const { pcs, counts } = await measured(path, use, region);
    expect(sumsOf(pcs)).toEqual(SUMMED.map((name) => counts[name]));
  }
});

test('a violation counts at its load, and the wait for a divide at the divide', () => {
  const { pcs } = profile('use blind\n0x1000 div r1\nstore [0x8000]:8 via r1\nload r2 <- [0x8000]:8');
  expect(pcs.filter(({ violations }) => violations)).toMatchObject([
    { pc: '0x1008', operation: 'load', violations: 1 },
  ]);
  expect(pcs.toSorted((one, other) => other.cycles - one.cycles)[0].operation).toBe('div');
});

test('thousands of PCs, some above 32 bits, keep their own counts', () => {
  const { pcs, counts } = profile('repeat 3000 as i {\n(0xfffff000 + 4*i) alu r1 <- r1\n}');
  expect(new Set(pcs.map(({ pc }) => pc)).size).toBe(3000);
  expect(pcs.at(-1)).toMatchObject({ pc: `0x${(0xfffff000 + 4 * 2999).toString(16)}`, instructions: 1 });
  expect(sumsOf(pcs)[0]).toBe(counts.cycles);
});

test("a program's PCs have their mnemonic, function and line", async () => {
  const { pcs } = await measured('programs/histogram.elf', [], { skip: 'main', max: 3000 });
  expect(pcs).toContainEqual(
    expect.objectContaining({ operation: 'bne', where: expect.stringMatching(/^main histogram\.c:\d+$/) }),
  );
});

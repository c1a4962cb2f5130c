import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultOf } from './cli/process';
import { simulate } from './simulation';

const FOLDER = join(__dirname, '../examples');
const EXAMPLES = readdirSync(FOLDER).filter((name) => name.endsWith('.mtrace'));
const textOf = (name) => readFileSync(join(FOLDER, name), 'utf8');
const example = (name, options = {}) => simulate(textOf(`${name}.mtrace`), options);

test.each(EXAMPLES)('%s meets its expectations, and the bundle counts as the source does', (name) => {
  const { input, expectations, ...counts } = resultOf(join(FOLDER, name));
  expect(input).toContain(name);
  expect(expectations.length).toBeGreaterThan(0);
  expect(expectations.filter(({ passed }) => !passed)).toEqual([]);
  expect(counts.warnings).toEqual([]);
  expect(simulate(textOf(name))).toMatchObject(counts);
});

test('each change that an example suggests has the effect that it promises', () => {
  expect(example('violation', { use: ['store-sets'] }).violations).toBe(1);
  expect(example('false-dependence', { use: ['blind'] }).cycles).toBeLessThan(
    example('false-dependence').cycles / 4,
  );
  expect(example('replay-shadow', { use: ['replay-nonselective'] }).replays).toBeGreaterThan(5);
  expect(example('partial-overlap', { set: { 'store-queue.sources': 'one' } }).partialOverlapReplays).toBe(2);
  expect(example('snoop', { set: { memoryModel: 'weak' } }).violations).toBe(0);
  expect(example('re-execution', { use: ['squash-recovery'] }).squashed).toBe(22);
  const elsewhere = simulate(textOf('wrong-path.mtrace').replace('r4 <- [0x8000]', 'r4 <- [0x9000]'));
  expect(elsewhere.cycles - example('wrong-path').cycles).toBe(35);
});

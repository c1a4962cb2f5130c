import { describe, expect, test } from 'vitest';
import { fileOf } from '../formats/trace-files';
import { complaintOf, misspec, resultOf } from './process';

/** The load is caught at 33, fetched again at 34, and commits at 52. */
const violationAt = (address) =>
  `div r1\nstore [${address}]:1 via r1 <- r2 = 7\nload r3 <- [${address}]:1 = 7\n`;
const trace = (more = '') => fileOf(violationAt('0x8000') + more, 'a trace.mtrace');

test('the summary gives the machine and the counts', () => {
  const path = trace('expect violations == 1');
  const { status, stdout, stderr } = misspec('run', path);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout.replace(/ +/g, ' ').split('\n')).toEqual(
    expect.arrayContaining([
      `${path} (.mtrace)`,
      '6 wide, ROB 352; store-sets, squash-recovery, replay-position, tage',
      'Instructions 3 1 load, 1 store, 0 branches',
      'Cycles 52',
      'IPC 0.058',
      'Violations 1 333.33 1 store-load',
      'The checker passed 1 load.',
      '1 of 1 expectation held.',
    ]),
  );
});

test('--json gives the counts and every setting', () => {
  expect(resultOf(trace())).toMatchObject({
    instructions: 3,
    loads: 1,
    stores: 1,
    branches: 0,
    cycles: 52,
    ipc: 3 / 52,
    violations: 1,
    falseDependences: 0,
    replays: 0,
    branchMispredictions: 0,
    squashed: 1,
    checkedLoads: 1,
    machine: {
      dependence: 'store-sets',
      width: 6,
      fetchWidth: 6,
      rob: 352,
      lq: 128,
      sq: 72,
      'store-sets.ssit': 4096,
    },
    warnings: [],
  });
});

test('several inputs give a line of JSON each, and warnings that name their input', () => {
  const inputs = [trace(), fileOf('nop')];
  const { stdout, stderr } = misspec('run', ...inputs, '--json', '--max', '2');
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).instructions),
  ).toEqual([2, 1]);
  expect(stderr).toContain(`warning: ${inputs[1]}: The input has only 1 `);
});

test('--max beyond the trace ends once, and says so once', () => {
  const { status, stdout, stderr } = misspec('run', trace(), '--max', '1M');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^Instructions +3 /m)]);
  expect((stdout + stderr).match(/has only 3 instructions/g)).toHaveLength(1);
});

test('the trace, machine files and flags override each other in that order', () => {
  const path = fileOf('use blind, tournament\nset rob=10 iq=10 lq=10 sq=10\nnop');
  const first = fileOf('{ "use": ["perfect"], "set": { "iq": 20, "lq": 20, "sq": 20 } }');
  const second = fileOf('{ "set": { "lq": 30, "sq": 30 } }');
  const { machine } = resultOf(path, '--set', 'sq=40', '--config', first, '--config', second);
  expect(machine).toMatchObject({
    dependence: 'perfect',
    branch: 'tournament',
    rob: 10,
    iq: 20,
    lq: 30,
    sq: 40,
  });
});

test('--use and --set take lists, as the lines of a trace do', () => {
  const { machine } = resultOf(
    trace(),
    '--use',
    'perfect, tournament',
    '--use',
    'blind',
    '--set',
    'rob=1,000,lq=8 l2.size=512 KB',
  );
  expect(machine).toMatchObject({
    dependence: 'blind',
    branch: 'tournament',
    rob: 1000,
    lq: 8,
    'l2.size': 524_288,
  });
});

describe('the exit status', () => {
  test('is 1 for a failed expectation, which is named with its values after the summary', () => {
    const path = trace('expect violations == 0');
    const { status, stdout, stderr } = misspec('run', path, fileOf('nop'));
    expect([status, stderr]).toEqual([1, `${path}:4: expected violations == 0, but violations is 1\n`]);
    expect(stdout.match(/^Cycles/gm)).toHaveLength(2);
  });

  test('is 2 for a bad trace, with the place', () => {
    const path = trace('laod r1 <- [0]');
    expect(complaintOf('run', path)).toBe(
      `misspec: ${path}:4:1: unknown operation "laod"; did you mean "load"?\n`,
    );
  });

  test.each([
    [['--jsno'], '--json'],
    [['--use', 'blidn'], 'did you mean "blind"?'],
    [['--set', 'rob'], 'KEY=VALUE'],
    [['--set', 'rob=0'], 'rob must be a whole number from 1 to 16384, not "0"'],
    [['--max', '1.5'], 'Expected a count'],
    [['--skip', '-1'], 'Expected a count'],
    [['--skip', '3'], 'none is left'],
    [['--config', 'missing.json'], 'missing.json: cannot read the machine file'],
  ])('is 2 for %j', (flags, cause) => expect(complaintOf('run', trace(), ...flags)).toContain(cause));

  test.each([
    [[], 'Usage'],
    [['rnu'], 'Did you mean run?'],
    [['run'], 'missing required argument'],
    [['run', 'missing.mtrace'], 'missing.mtrace: no such file'],
  ])('is 2 for the command %j', (args, cause) => expect(complaintOf(...args)).toContain(cause));

  test('is 3 when the checker fails, with no statistics and the exact address', () => {
    const path = fileOf(violationAt('0xffffffc00041bf11'));
    const { status, stdout, stderr } = misspec('run', path, '--set', 'lq-search.enabled=false');
    expect([status, stdout]).toEqual([3, '']);
    expect(stderr).toMatch(/checker failed in cycle 35: load 0x1008 .* at 0xffffffc00041bf11,/);
  });

  test.each(['--help', '--version'])('is 0 for %s', (flag) => {
    expect(misspec(flag)).toEqual({ status: 0, stdout: expect.stringMatching(/\S/), stderr: '' });
  });
});

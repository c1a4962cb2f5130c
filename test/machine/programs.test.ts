import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { programTrace } from '../../src/formats/program-trace';
import { openProgram } from '../../src/machine/input';
import { createSimulation } from '../../src/machine/simulation';
import { requestOf } from '../simulation';

const open = (name) => openProgram(join(import.meta.dirname, '../../examples/programs', `${name}.elf`));
const prepare = (input, options = {}) => createSimulation(input, [requestOf(options)], options);

function finish(simulation) {
  simulation.run();
  return simulation.result();
}

describe('a program', () => {
  const straight = finish(prepare(programTrace(open('histogram').elf), { use: ['perfect-branch'] }));

  test.each([
    [['blind']],
    [['blind', 'reexecute-recovery', 'replay-nonselective', 'tournament']],
    [['gem5-o3']],
  ])('does the same whatever is squashed, on %s', (use) => {
    const { instructions, loads, stores, branches } = straight;
    const result = finish(prepare(open('histogram'), { use }));
    expect(result).toMatchObject({ instructions, loads, stores, branches, checkedLoads: loads });
    expect(result).toMatchObject({ stdout: '524409\n', exitCode: 0, warnings: [] });
    expect(result.squashed).toBeGreaterThan(0);
  });

  test('executes its real wrong path, addresses included', () => {
    const simulation = prepare(open('stack-machine'), { max: 5000 });
    const { events, ops } = simulation.pipeline.core;
    const sizes = new Set();
    events.discard.listen((op) => ops.onWrongPath(op) && sizes.add(ops.size(op)));
    finish(simulation);
    expect([...sizes]).toContain(8);
  });

  test('comes back from a snapshot to the same end', () => {
    const simulation = prepare(open('histogram'), { use: ['blind'], skip: 100_000 });
    simulation.run(3000);
    const snapshot = simulation.pipeline.core.state.snapshot();
    const first = finish(simulation);
    simulation.pipeline.core.state.restore(snapshot);
    expect(finish(simulation)).toEqual(first);
  });

  test('has no exit code when the run ends first', () => {
    expect(finish(prepare(open('histogram'), { max: 1000 }))).toMatchObject({
      instructions: 1000,
      stdout: '',
      exitCode: null,
    });
  });

  test('starts at a symbol, or says that it has none of that name', () => {
    const { pipeline, emulator, input } = prepare(open('histogram'), { skip: 'main' });
    expect(emulator.pc).toBe(input.elf.symbols.find(({ name }) => name === 'main').address);
    expect(pipeline.feed.skipped).toBeGreaterThan(0);
    expect(() => prepare(open('histogram'), { skip: 'mian' })).toThrow('did you mean "main"?');
  });

  test('is refused when nothing is left after the skip', () => {
    expect(() => finish(prepare(open('histogram'), { skip: 1e9 }))).toThrow(/so none is left/);
  });
});

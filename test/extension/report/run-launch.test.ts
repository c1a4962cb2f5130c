import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { withChoice } from '../../../src/extension/machine/choice';
import { launchOfRun } from '../../../src/extension/report/run-launch';
import { sweepOver } from '../../study/specimens';

const FOLDER = resolve('examples/a.results');

function launchOf({ inLockstep = false, ...change } = {}) {
  const results = sweepOver(['violation.mtrace']);
  const row = results.rows[2];
  Object.assign(row, change, { launch: { ...row.launch, ...change.launch } });
  return launchOfRun(FOLDER, results, structuredClone(row), inLockstep);
}

test("a run starts on its own machine from the report's folder, whatever the status bar has chosen", () => {
  const launch = withChoice(
    launchOf({ launch: { stdin: 'in.txt', max: 5 } }),
    { config: '/a.json', use: ['gem5-o3'] },
    [],
  );
  expect(launch).toMatchObject({
    program: resolve('examples/violation.mtrace'),
    stdin: resolve(FOLDER, 'in.txt'),
    use: ['sets'],
    set: { ssit: 1024 },
    max: 5,
    config: undefined,
    compare: undefined,
  });
});

test('in lockstep, the baseline takes nothing from the row', () => {
  expect(launchOf({ inLockstep: true }).compare).toEqual({ use: ['blind'], set: {}, alone: true });
});

test('a missing input is named', () => {
  expect(() => launchOf({ launch: { program: 'gone.elf' } })).toThrow(
    `is gone: there is no ${resolve(FOLDER, 'gone.elf')}`,
  );
});

test('nothing in a report becomes a variable or an icon of VS Code', () => {
  expect(() => launchOf({ launch: { args: ['${command:a}'] } })).toThrow('would take for a variable');
  expect(launchOf({ machine: '${command:a} $(zap)' }).name).not.toMatch(/\$[({]/);
});

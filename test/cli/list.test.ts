import { expect, test } from 'vitest';
import { simulate } from '../simulation';
import { misspec } from './process';

const listed = (...flags) => JSON.parse(misspec('list', '--json', ...flags).stdout);

test('the text names each mechanism under its slot, and marks the default', () => {
  const { stdout } = misspec('list');
  expect(stdout).toMatch(/^dependence\n {2}store-sets \(default\)\n/);
  expect(stdout).toContain('store-sets.ssit=4096');
  for (const { id } of listed()) expect(stdout).toMatch(new RegExp(`^ {2}${id}\\b`, 'm'));
});

test('each mechanism that is listed can be used, and has the defaults that are listed', () => {
  const mechanisms = listed().filter(({ slot }) => slot !== 'preset');
  expect(mechanisms).toContainEqual(
    expect.objectContaining({ id: 'blind', slot: 'dependence', paper: null }),
  );
  for (const mechanism of mechanisms) {
    expect(Object.keys(mechanism)).toEqual(['id', 'slot', 'paper', 'summary', 'settings']);
    const { machine } = simulate('nop', { use: [mechanism.id] });
    expect(Object.values(machine).flat()).toContain(mechanism.id);
    for (const [key, setting] of Object.entries(mechanism.settings))
      expect(machine[key]).toBe(setting.default);
  }
});

test("--settings lists the core's settings", () => {
  expect(misspec('list', '--settings').stdout).toMatch(/^fetchWidth=width [^]*^rob=352 /m);
  expect(listed('--settings')).toContainEqual(
    expect.objectContaining({ key: 'rob', default: 352, minimum: 1 }),
  );
});

test('a preset gives the machine that its listed parts give', () => {
  const presets = listed().filter(({ slot }) => slot === 'preset');
  expect(presets.length).toBeGreaterThan(0);
  for (const { id, use, settings } of presets)
    expect(simulate('nop', { use: [id] }).machine).toEqual(simulate('nop', { use, set: settings }).machine);
});

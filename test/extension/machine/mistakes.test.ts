import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseTree } from 'jsonc-parser';
import { afterAll, expect, test } from 'vitest';
import { pluginsOfLaunch } from '../../../src/extension/machine/launch-paths';
import { catalogueWith, listedPlugin } from '../../../src/extension/machine/listed-plugin';
import {
  mistakesInLaunch,
  mistakesInMachineFile,
  ownConfigurations,
} from '../../../src/extension/machine/mistakes';
import { misspec } from '../../cli/process';
import { pluginText } from '../../machine/plugin-text';

const folder = mkdtempSync(join(tmpdir(), 'misspec-mistakes-'));
afterAll(() => rmSync(folder, { recursive: true }));

function listed(name, source) {
  const file = join(folder, name);
  writeFileSync(file, source);
  const { stdout, stderr } = misspec('list', '--json', '--offer', file);
  return listedPlugin(file, stdout, stderr);
}
const bold = listed('bold.ts', `console.log([{ chatter: 1 }], '\\n[\\n]');${pluginText('bold')}`);

const marked = (text, plugins = [], find = mistakesInMachineFile) =>
  find(parseTree(text)!, plugins).map(({ offset, length, message, replacements }) => [
    text.slice(offset, offset + length),
    message,
    replacements,
  ]);

test('an unknown id or key is marked, and the nearest is offered', () => {
  expect(marked('{ "sett": 1, "use": ["blind", "store-set"], /* why */ "set": { "robb": 1, } }')).toEqual([
    ['"sett"', 'unknown key "sett"; did you mean "set"?', ['"set"']],
    ['"store-set"', 'unknown mechanism "store-set"; did you mean "store-sets"?', ['"store-sets"']],
    ['"robb"', 'unknown setting "robb"; did you mean "rob"?', ['"rob"']],
  ]);
});

test('a key without its prefix is offered each full key', () => {
  expect(marked('{ "set": { "mshrs": 4 } }')[0][2]).toEqual([
    '"l1i.mshrs"',
    '"l1d.mshrs"',
    '"l2.mshrs"',
    '"llc.mshrs"',
  ]);
});

test('a wrong value is marked itself', () => {
  expect(marked('{ "set": { "ROB": "1M", "caches": "none", "l2.size": "512KB" } }')).toEqual([
    ['"1M"', 'rob must be a whole number from 1 to 16384, not "1M"', []],
    ['"none"', 'caches must be one of modelled, ideal, not "none"', ['"modelled"', '"ideal"']],
  ]);
});

test.each(['[]', '{ "use": [1], "set": 2 }', '{ "set": { "rob" ', '{ "set": { "rob": } }'])(
  'the shape of %s is left to the JSON server',
  (text) => expect(marked(text)).toEqual([]),
);

test("a plugin's id and settings are known, whatever else it prints", () => {
  expect(marked('{ "use": ["bold"], "set": { "bold.rows": 8, "bold.row": 8 } }', [bold])).toEqual([
    ['"bold.row"', 'unknown setting "bold.row"; did you mean "bold.rows"?', ['"bold.rows"']],
  ]);
});

test('while a plugin does not load, only what is wrong for certain is marked', () => {
  const broken = listed('broken.ts', 'throw new Error("not yet")');
  expect(broken.failure).toMatch(/broken\.ts:1.*not yet/);
  const found = marked('{ "use": ["mine"], "set": { "mine.rows": 8, "rob": 0 } }', [broken]);
  expect(found.map(([text]) => text)).toEqual(['0']);
});

test('of two plugins with one id, the first counts', () => {
  expect(catalogueWith([bold, { ...bold, file: 'copy.ts' }]).plugins).toEqual([bold]);
});

test('a launch configuration may have a lone id, variables, and keys of its own', () => {
  expect(marked('{ "name": "x", "use": "blnd" }', [], mistakesInLaunch)[0][2]).toEqual(['"blind"']);
  expect(marked('{ "use": ["${input:id}"], "set": { "rob": "${env:ROB}" } }', [], mistakesInLaunch)).toEqual(
    [],
  );
});

test("other debuggers' configurations are left alone", () => {
  const text = '{ "configurations": [{ "type": "node" }, 3, { "type": "misspec" }] }';
  expect(ownConfigurations(parseTree(text)!).map(({ offset }) => offset)).toEqual([text.lastIndexOf('{')]);
});

test("a configuration's plugins are relative to its cwd", () => {
  const launch = { cwd: '${workspaceFolder}/lab', plugins: 'a.ts', offer: ['${workspaceFolder}/b.ts', 7] };
  expect(pluginsOfLaunch(launch, folder)).toEqual([resolve(folder, 'b.ts'), resolve(folder, 'lab/a.ts')]);
});

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, onTestFinished, test } from 'vitest';
import { BUILT_IN } from '../../src/machine/catalogue';
import { parseQuantity } from '../../src/machine/quantity';
import { readAssignment } from '../../src/machine/request';
import { machineSchema } from '../../src/machine/schema';
import { misspec } from '../cli/process';
import { pluginText } from './plugin-text';

const validatorOf = (schema) => new Ajv({ strict: false }).compile(schema);
const accepts = validatorOf(machineSchema(BUILT_IN));

function productAccepts(key, value) {
  try {
    return Boolean(readAssignment({ key, value, place: { file: '' } }, BUILT_IN));
  } catch {
    return false;
  }
}

test('every id is accepted, in any letter case', () => {
  const ids = [...BUILT_IN.entries.keys()];
  expect(accepts({ $schema: 'schema.json', use: [...ids, ...ids.map((id) => ` ${id.toUpperCase()}`)] })).toBe(
    true,
  );
});

test.each([
  { use: ['store-set'] },
  { use: 'blind' },
  { use: [1] },
  { set: { robs: 1 } },
  { set: { l2xsize: 0 } },
  { set: { ROB: 0 } },
  { set: [] },
  { rob: 64 },
  { plugins: ['mine.ts'] },
])('%j is refused', (machine) => {
  expect(accepts(machine)).toBe(false);
});

test('the schema and the product agree on each setting, but for the range of an amount in quotes', () => {
  const numbers = [-1, 0, 1, 2, 3, 1.5, 64, 65, 100, 4096, 16_385, 2 ** 22, 2 ** 23, 2 ** 31, 2 ** 53];
  const amounts = [
    '0',
    '1',
    '64',
    '32KB',
    '32 kb',
    '1MiB',
    '2M',
    '2.5k',
    '1,000',
    '1_000',
    '0X40',
    '1e3',
    ' 8 ',
  ];
  const others = [true, false, null, [], {}, '', 'many', '12 entries', 'ON', 'no', 'TSO', 'ideal', ' one'];
  for (const [key, { setting }] of BUILT_IN.settings) {
    for (const value of [...numbers, ...amounts, ...others]) {
      const isAmount =
        setting.type === 'integer' && typeof value === 'string' && parseQuantity(value) !== undefined;
      const expected = isAmount || productAccepts(key, value);
      for (const spelling of [key, key.toUpperCase()])
        expect(accepts({ set: { [spelling]: value } }), `${spelling}: ${JSON.stringify(value)}`).toBe(
          expected,
        );
    }
  }
});

test('an open schema checks only the shape', () => {
  const open = validatorOf(machineSchema(BUILT_IN, { open: true }));
  expect(open({ use: ['mine'], set: { rob: 0, 'mine.rows': 4 } })).toBe(true);
  expect(open({ use: [1] })).toBe(false);
  expect(open({ set: 'rob=1' })).toBe(false);
});

test("list --schema includes a plugin's mechanism and settings", () => {
  const folder = mkdtempSync(join(tmpdir(), 'misspec-schema-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'bold.ts'), pluginText('bold'));
  const withPlugin = validatorOf(
    JSON.parse(misspec('list', '--schema', '--plugin', join(folder, 'bold.ts')).stdout),
  );
  const machine = { use: ['bold'], set: { 'bold.rows': 128, 'bold.ways': 2, 'bold.isEager': false } };
  expect([withPlugin(machine), accepts(machine)]).toEqual([true, false]);
  expect(withPlugin({ set: { 'bold.rows': 100 } })).toBe(false);
});

test('docs/settings.md is what the catalogue gives, and names all of it', () => {
  const page = readFileSync(join(__dirname, '../../docs/settings.md'), 'utf8');
  const advice =
    'the page is stale; run: npm run build && node dist/misspec.js list --markdown > docs/settings.md';
  expect(page, advice).toBe(misspec('list', '--markdown').stdout);
  for (const name of [...BUILT_IN.entries.keys(), ...BUILT_IN.settings.keys()])
    expect(page).toContain(`\`${name}\``);
});

import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/library';
import { LOOP } from '../adapter/traces';
import { complaintOf, misspec, resultOf } from '../cli/process';
import { LITMUS, TEMPLATE, predictor, scratchFiles, templateText } from './files';

const run = (files, options = {}, text = LOOP) =>
  simulate({ text }, { plugins: [scratchFiles(files)], ...options });

function faultOf(files, options = {}) {
  try {
    run(files, options);
  } catch ({ name, place, reason }) {
    expect(name).toBe('InputError');
    return `${[basename(place.file), place.line].filter(Boolean).join(':')}: ${reason}`;
  }
  return 'no fault';
}

describe('the template', () => {
  test('fits in 50 lines, and passes its own test, which the baseline fails', () => {
    expect(templateText.split('\n').length).toBeLessThan(50);
    expect(misspec('test', LITMUS, '--offer', TEMPLATE).status).toBe(0);
    expect(misspec('test', LITMUS, '--offer', TEMPLATE, '--use', 'blind').status).toBe(1);
  });

  test('is the default of its slot as a plugin, and waits to be named as an offer', () => {
    const trace = scratchFiles({ 'loop.mtrace': LOOP });
    const used = (...flags) => resultOf(trace, ...flags).machine.dependence;
    expect(used('--plugin', TEMPLATE, '--offer', TEMPLATE)).toBe('store-distance');
    expect(used('--plugin', TEMPLATE, '--use', 'blind')).toBe('blind');
    expect(used('--offer', TEMPLATE)).toBe('store-sets');
  });

  test('has its settings listed and checked', () => {
    const listed = JSON.parse(misspec('list', '--json', '--plugin', TEMPLATE).stdout);
    expect(listed.find(({ id }) => id === 'store-distance').settings).toHaveProperty([
      'store-distance.entries',
    ]);
    expect(complaintOf('run', LITMUS, '--plugin', TEMPLATE, '--set', 'store-distance.entries=3')).toContain(
      'must be a power of two',
    );
  });
});

test('neither a trace nor a machine file can load a plugin', () => {
  expect(complaintOf('run', LITMUS)).toContain('unknown mechanism "store-distance"');
  for (const line of ['plugin store-distance.ts', 'use store-distance.ts', 'set plugins=store-distance.ts']) {
    const trace = scratchFiles({ 'a.mtrace': `${line}\nnop`, 'store-distance.ts': 'process.exit(9)' });
    expect(complaintOf('run', trace)).toMatch(/a\.mtrace:1:\d+: unknown/);
  }
  const config = scratchFiles({ 'a.misspec.json': JSON.stringify({ plugins: [TEMPLATE] }) });
  expect(complaintOf('run', LITMUS, '--config', config)).toContain('unknown key "plugins"');
});

describe('a plugin', () => {
  const COMMON_JS = `const { dependencePredictor, NO_OP } = require('misspec');
    module.exports = dependencePredictor({ id: 'mine', summary: '', create: () => ({ waitsFor: () => NO_OP, explain: () => '' }) });`;

  test.each([
    ['CommonJS', { 'a.cjs': COMMON_JS }],
    ['a JavaScript module', { 'a.mjs': predictor('').replace(': object', '') }],
    [
      'named exports',
      { 'a.ts': `${predictor('').replace('export default', 'export const mine =')} export const n = 1;` },
    ],
    [
      'a list',
      { 'a.ts': "import mine from './lib/b.js'; export default [mine];", 'lib/b.ts': predictor('') },
    ],
    [
      'an enum, JSON and Node',
      {
        'a.ts': `import { ok } from 'node:assert'; import sizes from './sizes.json'; ${predictor('', 'enum E { A = 3 } ok(sizes.rows === E.A);')}`,
        'sizes.json': '\ufeff{ "rows": 3 }',
      },
    ],
    [
      'UTF-16 with CR',
      { 'a.ts': Buffer.from(`\ufeff// é\n${predictor('')}`.replaceAll('\n', '\r'), 'utf16le') },
    ],
  ])('may be written with %s', (_name, files) => expect(run(files).machine.dependence).toBe('mine'));

  test.each([
    ['a slip of syntax', predictor('', 'const = 3;'), /^a\.ts:4: Unexpected token/],
    ['a name declared twice', predictor('', 'let a; let a;'), /^a\.ts:4: .*already been declared/],
    [
      'a missing import',
      "\nimport './gone';",
      /^a\.ts:2: there is no file "\.\/gone" to import \(while the plugin/,
    ],
    ['no export', 'export const n = 1;', /^a\.ts: the plugin exports no mechanism/],
    ['a bad id', predictor('').replace("'mine'", "'My One'"), /an id has small letters/],
    ['a taken id', predictor('').replace("'mine'", "'blind'"), /the id "blind" is taken/],
    [
      'a bare setting',
      predictor('', '', 'settings: { rows: 4 },'),
      /declare the setting "rows" of mine with/,
    ],
    ['a misspelt hook', predictor('onViolaton() {}'), /no hook "onViolaton"; did you mean "onViolation"\?/],
    ['a missing hook', predictor('').replace('waitsFor: () => NO_OP,', ''), /needs the hook "waitsFor"/],
    [
      'a table of the core',
      predictor('', "core.table('operations', 1, {});"),
      /^a\.ts:4: .*"operations", which exists.*before the first cycle/,
    ],
    [
      'a list as a variable',
      predictor('', 'core.variables({ seen: [] });'),
      /^a\.ts:4: .*a list belongs in a table/,
    ],
    [
      'an exception',
      predictor('onViolation() { (undefined as any).x; }'),
      /^a\.ts:5: TypeError: .*\(in onViolation of mine, at cycle 34\)$/,
    ],
    [
      'a thrown string',
      predictor("onCommit() { throw 'no'; }"),
      /^a\.ts: no \(in onCommit of mine, at cycle \d+\)$/,
    ],
    [
      'a faulty timer',
      predictor('', 'core.every(7, () => { throw new Error("late"); });'),
      /^a\.ts:4: late \(in a timer of mine, at cycle 7\)$/,
    ],
    [
      'a row out of range',
      predictor('onCommit() { t.a.get(4); }', "const t = core.table('t', 4, { a: bits(1) });"),
      /^a\.ts:5: RangeError: t\.a has rows 0 to 3, and no row 4/,
    ],
    [
      'a fraction',
      predictor('onCommit() { t.a.set(0, 0.5); }', "const t = core.table('t', 4, { a: bits(1) });"),
      /^a\.ts:5: .*whole numbers, and not 0\.5/,
    ],
    [
      'no answer',
      predictor('waitsFor() {}'),
      /it returned undefined, and not NO_OP or an older store.*in waitsFor/,
    ],
    [
      'a wait for itself',
      predictor('waitsFor: (op) => op'),
      /it returned \d+, and not NO_OP or an older store/,
    ],
  ])('with %s is told of it', (_name, text, message) => expect(faultOf({ 'a.ts': text })).toMatch(message));

  test('has an exception placed in the imported file that threw it', () => {
    const files = {
      'a (1).ts': `import { fail } from './b'; ${predictor('onCommit: fail')}`,
      'b.ts': 'interface Unused {\n  a: 1;\n}\nexport function fail(): void { throw new Error("here"); }',
    };
    expect(faultOf(files)).toMatch(/^b\.ts:4: here/);
  });

  test('that is not there ends the command with status 2', () => {
    expect(complaintOf('run', LITMUS, '--plugin', 'absent.ts')).toMatch(/absent\.ts: cannot read the plugin/);
  });
});

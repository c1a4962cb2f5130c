import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { BUILT_IN } from '../../../src/machine/catalogue';
import { editorSchema } from '../../../src/study/sweep/editor-schema';
import { openSweep } from '../../../src/study/sweep/sweep';
import { PROGRAM, writeStudy } from './studies';

// `^` marks the place that the error must name.
test.each([
  ['"inputs": ["a.elf"], ^"machine": []', 'unknown key "machine"; did you mean "machines"?'],
  ['^"imputs": ["a.elf"]', 'unknown key "imputs"; did you mean "inputs"?'],
  ['"inputs": [{ "path": "a.elf", ^"arg": [] }]', 'did you mean "args"?'],
  ['"inputs": [{ "path": "a.elf", "regions": [{ ^"wieght": 1 }] }]', 'did you mean "weight"?'],
  ['"inputs": [{ "path": "a.elf", "regions": [^{ "max": 1 }] }]', '"weight" is missing'],
  ['"inputs": [{ "path": "a.elf", "regions": [{ "weight": ^0 }] }]', 'a weight is above 0'],
  ['"inputs": [{ "path": "a.elf", "max": ^"lots" }]', 'expected a count'],
  ['"inputs": [^{ "name": "a" }]', 'an input needs a "path"'],
  [
    '"inputs": [{ "path": "a", ^"max": 1, "simpoints": { "points": "p", "weights": "w", "interval": 1 } }]',
    'leave "max" out',
  ],
  ['"inputs": [^5]', 'expected a path, or an object'],
  ['"inputs": ^[]', 'at least one input'],
  ['"inputs": ["a.elf"] ^"max": 1', 'not valid JSON: comma expected'],
  ['"inputs": ["a.elf"], "skip": ^-1', 'expected a count'],
  ['"inputs": ["a.elf"], ^"plugins": ["p.ts"]', 'a study loads no plugin'],
  ['"inputs": ["a.elf"], "use": ["blind", ^"stor-sets"]', 'did you mean "store-sets"?'],
  ['"inputs": ["a.elf"], "machines": ^[]', 'at least one machine'],
  ['"inputs": ["a.elf"], "machines": ["blind", ^"blind rbo=64"]', 'did you mean "rob"?'],
  ['"inputs": ["a.elf"], "machines": ["blind", ^"blind"]', 'given twice'],
  ['"inputs": ["a.elf"], "machines": { "a": "blind", ^"a": "perfect" }', 'given twice'],
  ['"inputs": ["a.elf"], "machines": { "a": { ^"uses": [] } }', 'did you mean "use"?'],
  ['"inputs": ["a.elf"], "machines": { "a": { "set": { ^"rob": 0 } } }', 'rob must be a whole number'],
  ['"inputs": ["a.elf"], "machines": ["blind"], "baseline": ^"blnd"', 'did you mean "blind"?'],
  ['"inputs": ["a.elf"], "vary": { ^"rbo": [64] }', 'did you mean "rob"?'],
  ['"inputs": ["a.elf"], "vary": { "rob": [64, ^"big"] }', 'rob must be'],
  ['"inputs": ["a.elf"], "vary": { "rob": ^64 }', 'expected a list of values, or a range'],
  ['"inputs": ["a.elf"], "vary": { "rob": ^[] }', 'at least one value'],
  ['"inputs": ["a.elf"], "vary": { ^"rob": { "from": 32, "to": 64 } }', 'either "step" or "times"'],
  ['"inputs": ["a.elf"], "vary": { ^"rob": { "from": 64, "to": 32, "step": 1 } }', 'the range is empty'],
  ['"inputs": ["a.elf"], "vary": { ^"rob": { "from": 1, "to": "1G", "step": 1 } }', 'take larger steps'],
  ['"inputs": ["a.elf"], "vary": { "rob": { "from": 1, "to": 2, "times": ^1 } }', 'a whole factor from 2'],
  ['"inputs": ["a.elf"], "vary": { ^"l1d.ways": [8, 7] }', 'must be a multiple of'],
  ['"inputs": ["a.elf"], "use": "blind", "vary": { ^"store-sets.ssit": [64] }', 'not in use in any machine'],
  [
    '"inputs": ["a.elf"], "machines": ["blind"], "claims": [^{ "claim": "c", "checks": [{ "of": "blnd", "above": 1 }] }]',
    'did you mean "blind"?',
  ],
])('{ %s } is refused there: %s', async (text, reason) => {
  const { path } = writeStudy(`{\r\n${text.replace('^', '')}\r\n}`, { 'a.elf': PROGRAM });
  await expect(openSweep(path)).rejects.toMatchObject({
    reason: expect.stringContaining(reason),
    place: { file: path, line: 2, column: text.indexOf('^') + 1 },
  });
});

describe('the schema for editors', () => {
  const schema = editorSchema(BUILT_IN);

  test('passes a study in each of its forms, and refuses an unknown key', () => {
    const isValid = new Ajv({ strict: false }).compile(schema);
    const study = {
      inputs: [
        '*.xz',
        { path: 'a', args: ['-n', 5], readable: 'd', regions: [{ skip: 'main', max: '2M', weight: 1 }] },
      ],
      use: 'blind',
      machines: { a: 'blind rob=64', b: { use: ['perfect'], set: { rob: 64 } } },
      vary: { rob: [32, '1K'], 'own.rows': { from: 1, to: '4K', times: 2 } },
    };
    expect(isValid(study), JSON.stringify(isValid.errors)).toBe(true);
    expect(isValid({ ...study, machines: ['blind', 'store-sets rob=64'] })).toBe(true);
    expect(isValid({ ...study, machine: [] })).toBe(false);
  });

  test('describes every key', () => {
    const undescribed = (node): string[] =>
      typeof node !== 'object' || node === null
        ? []
        : [
            ...Object.keys(node.properties ?? {}).filter((key) => !node.properties[key].description),
            ...Object.values(node).flatMap(undescribed),
          ];
    expect(undescribed(schema)).toEqual([]);
  });
});

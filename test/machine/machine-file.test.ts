import { expect, test } from 'vitest';
import { resolveMachine } from '../../src/machine/machine';
import { readMachineFile } from '../../src/machine/machine-file';
import { fileOf, temporaryFolder } from '../formats/trace-files';

const CLEAN = '{\n  "use": ["blind"],\n  "set": { "rob": 128, "l2.size": "512KB" }\n}\n';
const machineOf = (content) => resolveMachine([readMachineFile(fileOf(content, 'm.json'))]).description;

test.each([
  ['plain', CLEAN],
  ['with a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['as UTF-16LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['as UTF-16BE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
  ['with a comment in a legacy code page', Buffer.from(`// größer\n${CLEAN}`, 'latin1')],
  ['with comments and trailing commas', CLEAN.replace('"]', '", /* or perfect */ ]').replace(' }', ', },')],
  ['with a schema and a quoted number', CLEAN.replace('{', '{ "$schema": "m.json",').replace('128', '"128"')],
])('a machine file reads the same %s', (_name, content) => {
  expect(machineOf(content)).toMatchObject({ dependence: 'blind', rob: 128, 'l2.size': 524_288 });
});

test.each([
  ['', 'm.json: the machine file is empty'],
  ['[]', 'm.json:1:1: expected an object'],
  ['{ "rob": 128 }', 'm.json:1:3: unknown key "rob"; settings go under "set"'],
  ['{ "ste": {} }', 'did you mean "set"?'],
  ['{ "use": "blind" }', 'm.json:1:10: expected a list of mechanisms'],
  [CLEAN.replace('],', ']'), 'm.json:3:3: not valid JSON: comma expected'],
  [
    CLEAN.replace('"blind"', '“blind”'),
    'm.json:2:11: not valid JSON: unexpected "“blind”"; text goes in straight double quotes',
  ],
  [`# big\n${CLEAN}`, 'm.json:1:1: not valid JSON: unexpected "#"; a comment starts with "//"'],
  [CLEAN.replace('blind', 'blnid'), 'm.json:2:11: unknown mechanism "blnid"'],
  [CLEAN.replace('128', 'null'), 'm.json:3:12: rob must be'],
])('%j is refused with its place and cause', (content, message) => {
  expect(() => machineOf(content)).toThrow(message);
});

test('a folder is refused as one', () => {
  expect(() => readMachineFile(temporaryFolder())).toThrow('this is a folder');
});

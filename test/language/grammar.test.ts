import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { beforeAll, expect, test } from 'vitest';
import { OPERATIONS } from '../../src/language/keywords';
import { printMicroOp } from '../../src/language/printer';
import { REGISTERS } from '../../src/language/registers';
import { traces } from './random-trace';

const read = (name) => readFileSync(new URL(`../../syntaxes/${name}`, import.meta.url), 'utf8');
let grammar: textmate.IGrammar;

beforeAll(async () => {
  const engine = readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm'));
  await oniguruma.loadWASM(engine);
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(read('mtrace.tmLanguage.json')),
  });
  grammar = await registry.loadGrammar('source.mtrace');
});

/** Each token with its innermost scope. */
const tokenize = (line) =>
  grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex),
      scopes.at(-1).replace('.mtrace', ''),
    ]);
const scopeOf = (line, token) => tokenize(line).find(([text]) => text === token)?.[1];

test.each([
  ['nop # load r1', ' load r1', 'comment.line.number-sign'],
  ['0X10_00  LOAD R1 <- [8]', '0X10_00', 'constant.numeric'],
  ['0X10_00  LOAD R1 <- [8]', 'LOAD', 'support.type.operation.memory'],
  ['0X10_00  LOAD R1 <- [8]', 'R1', 'variable.other.register'],
  ['store [8]:4<-r1', '<-', 'keyword.operator.arrow'],
  ['store [8] via r1', 'via', 'keyword.other.clause'],
  ['load [8] miss', 'miss', 'storage.modifier'],
  ['top: nop', 'top', 'entity.name.function.label'],
  ['load: nop', 'load', 'entity.name.function.label'],
  ['(0x1000 + 4*i) nop', 'i', 'variable.other.name'],
  ['+ alu', '+', 'keyword.operator.continuation'],
  ['repeat 3 as i { alu } mul', 'as', 'keyword.control.loop'],
  ['repeat 3 as i { alu } mul', 'alu', 'storage.type.operation'],
  ['repeat 3 as i { alu } mul', 'mul', 'storage.type.operation'],
  ['wrong { jump }', 'wrong', 'keyword.control.wrong-path'],
  ['use store-sets', 'store-sets', 'entity.name.type.mechanism'],
  ['set rob=64 memoryModel=weak', 'memoryModel', 'variable.other.property'],
  ['set rob=64 memoryModel=weak', 'weak', 'string.unquoted'],
  ['table ssit[1].ssid = 2', 'table', 'keyword.control.directive'],
  ['expect load.size > 0.5', 'load', 'variable.other.name'],
  ['expect load.size > 0.5', '0.5', 'constant.numeric'],
  ['expect cause == "#"', '"#"', 'string.quoted'],
  ['expect ld[2].issuedAt > 3', 'ld', 'variable.other.name'],
  ['expect ld[2].issuedAt > 3', 'issuedAt', 'variable.other.property'],
  ['expect ld.source == "st"', '"st"', 'string.quoted'],
  ['expect cycles < ON.blind.cycles', 'ON', 'keyword.control.machine'],
  ['expect ipc < on.blind.cycles', 'blind', 'entity.name.type.mechanism'],
  ['expect ipc < on.blind.cycles', 'cycles', 'variable.other.property'],
  ['expect on["blind rob=64"].violations', 'on', 'keyword.control.machine'],
  ['expect on["blind rob=64"].violations', '"blind rob=64"', 'string.quoted'],
  ['expect one.replays', 'one', 'variable.other.name'],
])('in %j, %j is a %s', (line, token, scope) => {
  expect(scopeOf(line, token)).toBe(scope);
});

test('the grammar knows every operation of the parser', () => {
  for (const name of OPERATIONS.keys()) expect(scopeOf(name, name)).toContain('operation');
});

test('the grammar and the parser agree on what is a register', () => {
  const prefixes = ['r', 'x', 'f', 't', 's', 'a', 'ft', 'fs', 'fa', 'tmp'];
  const numbered = prefixes.flatMap((prefix) => Array.from({ length: 300 }, (_, index) => prefix + index));
  const names = [...REGISTERS.keys(), ...numbered];
  const coloured = names.filter((name) => scopeOf(`alu ${name}`, name) === 'variable.other.register');
  expect(coloured).toEqual(names.filter((name) => REGISTERS.has(name)));
});

test('every word that the printer writes is a keyword, a register or a number', () => {
  const lines = fc.sample(traces, { seed: 5, numRuns: 30 }).flat().map(printMicroOp);
  const words = lines.flatMap(tokenize).filter(([text]) => /\w/.test(text));
  expect(words.length).toBeGreaterThan(1000);
  expect(words.filter(([, scope]) => scope === 'source' || scope === 'variable.other.name')).toEqual([]);
});

test.each(['load [(8', 'expect "a', 'repeat 3', 'set rob=', '(1 + (2'])(
  'the unfinished line %j does not colour the next',
  (line) => {
    expect(grammar.tokenizeLine(line, textmate.INITIAL).ruleStack.depth).toBe(1);
  },
);

test('an opening brace indents the next line, unless it is in a comment', () => {
  const { increaseIndentPattern } = JSON.parse(read('language-configuration.json')).indentationRules;
  const lines = ['repeat 2 {', 'wrong { # why', 'nop # {', 'repeat 2 { nop }'];
  expect(lines.map((line) => new RegExp(increaseIndentPattern).test(line))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

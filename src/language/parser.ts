/** The statements of one line. */
import { suggestion } from '../trace/input-error';
import { Flag, Kind } from '../trace/record';
import { parseExpression } from './expression';
import { OPERATIONS } from './keywords';
import { type Operand, QUANTITIES } from './operand';
import { isOperandKeyword, parseAddress, parseOperands, parseSize, parseValue } from './operation-parser';
import type { Scanner } from './scanner';
import type { Operation, Statement } from './statement';

type Emit = (statement: Statement) => void;

const DIRECTIVES = new Map<string, (scanner: Scanner, emit: Emit, start: number) => void>([
  ['use', parseUse],
  ['set', parseSet],
  ['memory', parseMemory],
  ['table', parseTable],
  ['expect', parseExpect],
  ['repeat', parseRepeat],
]);

/** Mnemonics that people bring from assembly language, and that no spelling distance would lead here. */
const FAMILIAR = new Map(
  Object.entries({
    alu: 'add addi sub and or xor mov mv li cmp',
    load: 'ld lw lh lb ldr',
    store: 'st sd sw sh sb str',
    branch: 'br beq bne blt bge beqz bnez',
    jump: 'j jmp jr',
    call: 'jal jalr',
    return: 'ret',
    repeat: 'for loop',
  }).flatMap(([ours, theirs]) => theirs.split(' ').map((word) => [word, ours])),
);

const NAME = /[a-z_][\w.-]*/iy;
const ID = /\w[\w.+-]*/y;
const FIELD = /[a-z_]\w*/iy;
const CLOSING_BRACES = /(?<![\s}])[\s}]+$/;
/** As a word processor writes quotes. An expression would take them for letters. */
const CURLY_QUOTED = /[“„‘][^“„‘”’]*[”’“]/;
/** No key starts with a digit, so a comma before one groups digits. */
const SETTING_VALUE = /(?:[^\s,=]|,(?=\d))+(?![^\s,])/y;

/** Hands over each statement as soon as it is whole, so that a label survives an error later in its line. */
export function parseLine(scanner: Scanner, emit: Emit): void {
  while (!scanner.atEnd) parseStatement(scanner, emit);
}

function parseStatement(scanner: Scanner, emit: Emit): void {
  const start = scanner.at;
  if (scanner.accept('}')) return emit({ type: 'close', place: scanner.placeFrom(start) });
  const word = scanner.peekWord();
  if (word === '') return emit(parseOperation(scanner));
  const keyword = word.toLowerCase();
  if (scanner.text[start + word.length] === ':') {
    const name = parseNewName(scanner, 'a label');
    emit({ type: 'label', name, place: scanner.placeFrom(start) });
    return scanner.skip(1);
  }
  scanner.skip(word.length);
  const directive = DIRECTIVES.get(keyword);
  if (directive) return directive(scanner, emit, start);
  if (keyword === 'wrong' && scanner.atEnd) scanner.expected('"{" or an instruction after "wrong"');
  if (keyword === 'wrong' && scanner.accept('{'))
    return emit({ type: 'wrong', place: scanner.placeFrom(start) });
  scanner.at = start;
  emit(parseOperation(scanner));
}

function parseOperation(scanner: Scanner): Operation {
  let wrong = scanner.acceptWord('wrong');
  const continues = scanner.accept('+');
  let pc: Operand | undefined;
  if (scanner.atDigit || scanner.sees('(')) {
    if (continues) scanner.fail('a "+" line has the PC of its instruction, and states none');
    pc = scanner.operand(QUANTITIES.pc, 'operand');
    scanner.accept(':');
  }
  wrong ||= scanner.acceptWord('wrong');
  const word = scanner.peekWord();
  const { kind, flags } =
    OPERATIONS.get(word) ?? OPERATIONS.get(word.toLowerCase()) ?? unknownOperation(scanner);
  const column = scanner.at + 1;
  const op: Operation = {
    type: 'operation',
    kind,
    flags: wrong ? flags | Flag.WrongPath : flags,
    continues,
    pc,
    length: undefined,
    addressSources: [],
    dataSources: [],
    destinations: [],
    address: undefined,
    size: 0n,
    value: undefined,
    latency: 0n,
    condition: undefined,
    place: { file: scanner.file, line: scanner.line, column, endColumn: column + word.length },
  };
  if (kind === Kind.Snoop && (continues || pc !== undefined))
    scanner.fail('a snoop is no instruction: it takes neither a PC nor "+"');
  scanner.skip(word.length);
  parseOperands(scanner, op);
  return op;
}

function unknownOperation(scanner: Scanner): never {
  const word = scanner.peekWord().toLowerCase();
  if (word === '') scanner.expected('an operation');
  if (DIRECTIVES.has(word)) scanner.fail(`"${word}" takes no PC, "+" or "wrong" before it`);
  if (scanner.text[scanner.at + word.length] === ':') scanner.fail('a label comes first on its line');
  if (/^\w+\s+:/.test(scanner.text.slice(scanner.at))) scanner.fail('a label takes no space before its ":"');
  const familiar = FAMILIAR.get(word);
  const advice = familiar
    ? `; did you mean "${familiar}"?`
    : suggestion(word, [...OPERATIONS.keys(), ...DIRECTIVES.keys(), 'wrong']);
  return scanner.fail(`unknown operation ${scanner.describeToken()}${advice}`);
}

function parseNewName(scanner: Scanner, role: string): string {
  const word = scanner.peekWord();
  const name = word.toLowerCase();
  if (name === '') scanner.expected(role);
  if (isOperandKeyword(name) || name === 'true' || name === 'false')
    scanner.fail(`"${word}" is a keyword, and cannot be ${role}`);
  scanner.skip(word.length);
  return name;
}

function parseRepeat(scanner: Scanner, emit: Emit, start: number): void {
  if (scanner.peekWord().toLowerCase() === 'as') scanner.expected(QUANTITIES.count.name);
  const count = scanner.operand(QUANTITIES.count);
  const variable = scanner.acceptWord('as') ? parseNewName(scanner, 'a loop variable') : undefined;
  scanner.require('{', 'on the line of its "repeat"');
  emit({ type: 'repeat', count, variable, place: scanner.placeFrom(start) });
}

function parseUse(scanner: Scanner, emit: Emit): void {
  do {
    const start = scanner.at;
    const id = scanner.take(ID, 'the id of a mechanism or preset').toLowerCase();
    emit({ type: 'use', id, place: scanner.placeFrom(start) });
  } while (scanner.accept(',') || !scanner.atStatementEnd);
}

function parseSet(scanner: Scanner, emit: Emit): void {
  do {
    const start = scanner.at;
    const key = scanner.take(NAME, 'a setting, as in rob=64');
    scanner.require('=', `and a value for ${key}`);
    const value = scanner.take(SETTING_VALUE, `a value for ${key}`);
    emit({ type: 'set', key, value, place: scanner.placeFrom(start) });
  } while (scanner.accept(',') || !scanner.atStatementEnd);
}

function parseMemory(scanner: Scanner, emit: Emit, start: number): void {
  const address = parseAddress(scanner);
  const size = parseSize(scanner);
  scanner.require('=', 'and the contents');
  const value = parseValue(scanner, size);
  if (!scanner.atStatementEnd) scanner.expected('the end of the line');
  emit({ type: 'memory', address, size, value, place: scanner.placeFrom(start) });
}

function parseTable(scanner: Scanner, emit: Emit): void {
  const start = scanner.at;
  const table = scanner.take(NAME, 'a table, as in ssit[12].ssid = 3');
  scanner.require('[', 'and a row');
  const row = scanner.operand(QUANTITIES.row);
  scanner.require(']', 'after the row');
  scanner.require('.', 'and a field');
  const field = scanner.take(FIELD, 'a field');
  scanner.require('=', 'and a value');
  const value = scanner.operand(QUANTITIES.field);
  if (!scanner.atStatementEnd) scanner.expected('the end of the line');
  emit({ type: 'table', table, row, field, value, place: scanner.placeFrom(start) });
}

function parseExpect(scanner: Scanner, emit: Emit): void {
  if (scanner.atStatementEnd) scanner.expected('a condition');
  const start = scanner.at;
  const text = scanner.text.slice(start).replace(CLOSING_BRACES, '');
  const curly = CURLY_QUOTED.exec(text);
  if (curly) {
    scanner.at = start + curly.index;
    scanner.skip(curly[0].length);
    scanner.fail('text goes in straight quotes', scanner.placeFrom(start + curly.index));
  }
  scanner.skip(text.length);
  const place = scanner.placeFrom(start);
  parseExpression(text, place);
  emit({ type: 'expect', text, place });
}

/** The part of an instruction line after its keyword. */
import { suggestion } from '../trace/input-error';
import { Flag, KIND_NAMES, Kind, Limit, isControl, readsMemory, writesMemory } from '../trace/record';
import { type Operand, QUANTITIES, fitsInBytes } from './operand';
import { NO_REGISTER, REGISTERS } from './registers';
import type { Scanner } from './scanner';
import { DEFAULT_SIZE, type Operation } from './statement';

const SUFFIXES = ['miss', 'latency', 'mispredict', 'serial', 'length'];
const CLAUSES = ['via', 'taken', 'not', 'if', 'writes', 'direct', 'indirect', 'after'];
const KEYWORDS = new Set([...SUFFIXES, ...CLAUSES]);

const accessesMemory = (kind: Kind): boolean => readsMemory(kind) || writesMemory(kind);

/** Fills in `op`, whose kind is known, and stops at the end of the statement. */
export function parseOperands(scanner: Scanner, op: Operation): void {
  if (op.kind === Kind.Snoop) return parseSnoop(scanner, op);
  if (accessesMemory(op.kind)) parseAccess(scanner, op);
  else if (isControl(op.kind)) parseControl(scanner, op);
  else {
    op.destinations = parseDestinations(scanner);
    if (scanner.accept('<-')) op.dataSources = parseSources(scanner, op);
  }
  if (scanner.accept('=')) op.value = parseValue(scanner, op.size);
  parseSuffixes(scanner, op);
}

/** The `:N` after an address. */
export const parseSize = (scanner: Scanner): Operand =>
  scanner.accept(':') ? scanner.operand(QUANTITIES.size, 'operand') : BigInt(DEFAULT_SIZE);

/** `[E]`. */
export function parseAddress(scanner: Scanner): Operand {
  scanner.require('[', 'and an address');
  const address = scanner.operand(QUANTITIES.address);
  scanner.require(']', 'after the address');
  return address;
}

/** A constant that is too wide for its access is a slip. A computed value is cut to size, as a store would. */
export function parseValue(scanner: Scanner, size: Operand): Operand {
  const start = scanner.at;
  const value = scanner.operand(QUANTITIES.value);
  if (typeof value === 'bigint' && typeof size === 'bigint' && size > 0n && !fitsInBytes(value, Number(size)))
    scanner.fail(`the value does not fit in ${size} byte${size > 1n ? 's' : ''}`, scanner.placeFrom(start));
  return value;
}

function parseAccess(scanner: Scanner, op: Operation): void {
  if (!scanner.sees('[')) {
    if (op.kind === Kind.Store) scanner.expected('"[" and an address, as in store [0x8000] <- r1');
    op.destinations = parseDestinations(scanner);
    scanner.require('<-', `and an address, as in ${KIND_NAMES[op.kind]} r1 <- [0x8000]`);
  }
  if (!scanner.accept('[?]')) op.address = parseAddress(scanner);
  op.size = parseSize(scanner);
  if (scanner.acceptWord('via')) op.addressSources = parseSources(scanner, op);
  if (scanner.accept('<-')) op.dataSources = parseSources(scanner, op);
  if (scanner.acceptWord('writes')) {
    if (op.destinations.length > 0) scanner.fail('the destinations were already given before "<-"');
    op.destinations = parseRegisters(scanner, Limit.Destinations, 'destinations');
  }
}

function parseSnoop(scanner: Scanner, op: Operation): void {
  op.address = parseAddress(scanner);
  op.size = parseSize(scanner);
  if (scanner.accept('=')) op.value = parseValue(scanner, op.size);
  if (scanner.acceptWord('after')) op.latency = scanner.operand(QUANTITIES.delay);
  if (!scanner.atStatementEnd) unexpected(scanner, ['after']);
}

function parseControl(scanner: Scanner, op: Operation): void {
  const stated = parseIndirection(scanner);
  if (scanner.atDigit) scanner.expected('"->" before the target');
  if (startsRegisters(scanner)) op.dataSources = parseSources(scanner, op, '; a target follows "->"');
  if (scanner.sees('<-'))
    scanner.fail('a control transfer names its destinations last, as in call -> 0x2000 writes ra');
  if (scanner.accept('->')) {
    if (KEYWORDS.has(scanner.peekWord().toLowerCase())) scanner.expected('a target');
    op.address = scanner.operand(QUANTITIES.target);
  }
  parseOutcome(scanner, op);
  if (stated ?? parseIndirection(scanner) ?? impliesIndirect(op)) op.flags |= Flag.Indirect;
  if (scanner.acceptWord('writes'))
    op.destinations = parseRegisters(scanner, Limit.Destinations, 'destinations');
}

/** A jump or call that reads a register is taken to get its target there. */
export const impliesIndirect = ({ kind, dataSources }: Pick<Operation, 'kind' | 'dataSources'>): boolean =>
  (kind === Kind.Jump || kind === Kind.Call) && dataSources.length > 0;

/** Whether a label of this name could be mistaken for a part of an instruction. */
export const isOperandKeyword = (word: string): boolean => KEYWORDS.has(word);

function parseIndirection(scanner: Scanner): boolean | undefined {
  if (scanner.acceptWord('indirect')) return true;
  return scanner.acceptWord('direct') ? false : undefined;
}

function parseOutcome(scanner: Scanner, op: Operation): void {
  const start = scanner.at;
  const negated = scanner.acceptWord('not');
  if (!scanner.acceptWord('taken') && (negated || op.kind === Kind.Branch))
    scanner.expected(negated ? '"taken"' : '"taken" or "not taken"');
  if (!negated && scanner.acceptWord('if')) op.condition = scanner.operand(QUANTITIES.condition);
  if (op.kind !== Kind.Branch && (negated || op.condition !== undefined))
    scanner.fail(`a ${KIND_NAMES[op.kind]} is always taken; use "branch"`, scanner.placeFrom(start));
  if (!negated && op.condition === undefined) op.flags |= Flag.Taken;
}

function parseSuffixes(scanner: Scanner, op: Operation): void {
  while (!scanner.atStatementEnd) {
    const word = scanner.peekWord().toLowerCase();
    const take = (given: boolean): void => {
      if (given) scanner.fail(`"${word}" is given twice`);
      scanner.skip(word.length);
    };
    if (word === 'length') {
      take(op.length !== undefined);
      const length = scanner.operand(QUANTITIES.length);
      if (typeof length !== 'bigint') scanner.fail('a length must be a constant', length.expression.place);
      op.length = Number(length);
    } else if (word === 'latency') {
      take(op.latency !== 0n);
      op.latency = scanner.operand(QUANTITIES.latency);
    } else if (word === 'miss') {
      if (!accessesMemory(op.kind)) scanner.fail('only a load, store or atomic can "miss"');
      take((op.flags & Flag.Miss) !== 0);
      op.flags |= Flag.Miss;
    } else if (word === 'mispredict') {
      if (!isControl(op.kind)) scanner.fail('only a branch, jump, call or return can "mispredict"');
      take((op.flags & Flag.Mispredict) !== 0);
      op.flags |= Flag.Mispredict;
    } else if (word === 'serial') {
      take((op.flags & Flag.Serial) !== 0);
      op.flags |= Flag.Serial;
    } else unexpected(scanner, KEYWORDS);
  }
}

function unexpected(scanner: Scanner, keywords: Iterable<string>): never {
  const word = scanner.peekWord().toLowerCase();
  let advice = '';
  if (REGISTERS.has(word)) advice = '; a comma, "<-" or "via" comes before a register';
  else if (KEYWORDS.has(word)) advice = ' at this point of the line';
  else if (word.length > 2) advice = suggestion(word, keywords);
  return scanner.fail(`unexpected ${scanner.describeToken()}${advice}`);
}

function startsRegisters(scanner: Scanner): boolean {
  const word = scanner.peekWord();
  return word !== '' && !KEYWORDS.has(word.toLowerCase());
}

const parseDestinations = (scanner: Scanner): number[] =>
  startsRegisters(scanner) ? parseRegisters(scanner, Limit.Destinations, 'destinations') : [];

const parseSources = (scanner: Scanner, op: Operation, advice?: string): number[] =>
  parseRegisters(scanner, Limit.Sources - op.addressSources.length, 'sources', advice);

function parseRegisters(
  scanner: Scanner,
  room: number,
  role: 'sources' | 'destinations',
  advice = '',
): number[] {
  const registers: number[] = [];
  do {
    const word = scanner.peekWord();
    const register =
      REGISTERS.get(word) ?? REGISTERS.get(word.toLowerCase()) ?? notARegister(scanner, advice);
    if (register !== NO_REGISTER && registers.push(register) > room) {
      const limit = role === 'sources' ? Limit.Sources : Limit.Destinations;
      scanner.fail(`a micro-op has at most ${limit} ${role}; put the rest on a "+" line`);
    }
    scanner.skip(word.length);
  } while (scanner.accept(','));
  return registers;
}

function notARegister(scanner: Scanner, advice: string): never {
  if (scanner.atDigit)
    scanner.fail(`expected a register, found ${scanner.describeToken()}; a value follows "="`);
  if (!startsRegisters(scanner)) scanner.expected('a register');
  const word = scanner.peekWord();
  const help = /\d/.test(word) ? '' : (word.length > 4 && suggestion(word, KEYWORDS)) || advice;
  return scanner.fail(
    `unknown register ${scanner.describeToken()}${help || '; there are r0 to r255, tmp0 to tmp7 and the RISC-V names'}`,
  );
}

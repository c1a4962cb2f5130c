/** The grammar of expressions: jsep, taught exact integers, and narrowed to what `evaluate` knows. */
import jsep from 'jsep';
import { InputError, type Place, suggestion } from '../trace/input-error';
import { type BinaryOperator, FUNCTIONS, PRECEDENCE, type UnaryOperator } from './operators';

export type Node =
  | { type: 'literal'; value: bigint | number | boolean | string }
  | { type: 'name'; name: string }
  | { type: 'member'; object: Node; key: Node }
  | { type: 'unary'; operator: UnaryOperator; operand: Node }
  | { type: 'binary'; operator: BinaryOperator; left: Node; right: Node }
  | { type: 'choice'; test: Node; then: Node; otherwise: Node }
  | { type: 'call'; name: string; operands: Node[] };

export interface Expression {
  readonly text: string;
  /** Where `text` starts. */
  readonly place?: Place;
  readonly root: Node;
}

const NUMBER = /(?:0x\w*|\.?\d(?:e[+-]\d|[\w.])*)/iy;
const INTEGER = /^(?:0x[\da-f]+|0b[01]+|\d+)$/i;
const FRACTION = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** Keeps evaluation, which recurses, far from the end of the stack. */
const MAXIMUM_DEPTH = 200;
const ORDERINGS = new Set(['<', '<=', '>', '>=']);

/** The number that `text` spells, with `_` between digits ignored. */
export function parseNumber(text: string): bigint | number | undefined {
  const digits = text.replaceAll('_', '');
  if (INTEGER.test(digits)) return BigInt(digits);
  if (!FRACTION.test(digits)) return undefined;
  const value = Number(digits);
  if (Number.isSafeInteger(value)) return BigInt(value);
  return Number.isFinite(value) ? value : undefined;
}

export const notANumber = (text: string): string =>
  `"${text}" is not a number${/^[\da-f]+h?$/i.test(text) ? '; hexadecimal starts with 0x' : ''}`;

jsep.removeAllBinaryOps();
for (const [operator, precedence] of Object.entries(PRECEDENCE))
  jsep.addBinaryOp(operator, precedence, operator === '**');
jsep.removeAllLiterals();
jsep.hooks.add('gobble-token', function (found) {
  NUMBER.lastIndex = this.index;
  const raw = NUMBER.exec(this.expr)?.[0];
  if (raw === undefined) return;
  if (parseNumber(raw) === undefined) this.throwError(notANumber(raw));
  this.index += raw.length;
  found.node = { type: 'Literal', raw };
});

/** jsep's typings leave out its parser class, which alone can stop where an expression ends. */
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => jsep.HookScope };

/** The place of `length` characters that lie `offset` characters after the start of `place`. */
export function placeWithin(place: Place | undefined, offset: number, length: number): Place | undefined {
  if (place?.column === undefined) return place;
  return { ...place, column: place.column + offset, endColumn: place.column + offset + length };
}

/** Parses as much of `source` as is one expression, or with `extent` `operand`, one number, name or group. */
export function parseLeadingExpression(
  source: string,
  place: Place | undefined,
  extent: 'expression' | 'operand' = 'expression',
): Expression {
  const parser = new Jsep(source);
  let tree: jsep.PossibleExpression;
  try {
    tree = extent === 'operand' ? parser.gobbleToken() : parser.gobbleExpression();
  } catch (error) {
    const { description = 'the expression is nested too deeply' } = error as { description?: string };
    const reason = description.trim().replace(/^Unexpected(?: "")?$/, 'the expression ends too early');
    throw new InputError(
      reason.replace('missing unaryOp argument', 'expected a value').replace(/^./, (c) => c.toLowerCase()),
      placeWithin(place, Math.min(parser.index, source.length), 1),
    );
  }
  if (!tree) {
    const found = parser.char ? `, found "${parser.char}"` : '';
    throw new InputError(`expected an expression${found}`, placeWithin(place, parser.index, 1));
  }
  const text = source.slice(0, parser.index).trimEnd();
  const whole = placeWithin(place, 0, text.length);
  return { text, place: whole, root: narrow(tree, whole, 0) };
}

function narrow(tree: jsep.Expression, place: Place | undefined, depth: number): Node {
  if (depth > MAXIMUM_DEPTH) throw new InputError('the expression is nested too deeply', place);
  const child = (inner: jsep.Expression): Node => narrow(inner, place, depth + 1);
  const node = tree as jsep.CoreExpression;
  switch (node.type) {
    case 'Literal':
      return { type: 'literal', value: parseNumber(node.raw) ?? String(node.value) };
    case 'ThisExpression':
      return { type: 'name', name: 'this' };
    case 'Identifier':
      return /^(?:true|false)$/i.test(node.name)
        ? { type: 'literal', value: node.name.toLowerCase() === 'true' }
        : { type: 'name', name: node.name };
    case 'MemberExpression': {
      const key: Node = node.computed
        ? child(node.property)
        : { type: 'literal', value: (node.property as jsep.Identifier).name };
      return { type: 'member', object: child(node.object), key };
    }
    case 'UnaryExpression':
      return { type: 'unary', operator: node.operator as UnaryOperator, operand: child(node.argument) };
    case 'BinaryExpression': {
      const left = child(node.left);
      if (ORDERINGS.has(node.operator) && left.type === 'binary' && ORDERINGS.has(left.operator))
        throw new InputError('comparisons do not chain; write a < b && b < c', place);
      return { type: 'binary', operator: node.operator as BinaryOperator, left, right: child(node.right) };
    }
    case 'ConditionalExpression':
      return {
        type: 'choice',
        test: child(node.test),
        then: child(node.consequent),
        otherwise: child(node.alternate),
      };
    case 'CallExpression':
      return narrowCall(child(node.callee), node.arguments.map(child), place);
    default:
      throw new InputError('expected one value, found a list', place);
  }
}

function narrowCall(callee: Node, operands: Node[], place: Place | undefined): Node {
  const known = `the functions are ${[...FUNCTIONS.keys()].join(', ')}`;
  if (callee.type !== 'name') throw new InputError(`this cannot be called; ${known}`, place);
  const name = callee.name.toLowerCase();
  const arity = FUNCTIONS.get(name)?.length;
  if (arity === undefined) {
    const advice = suggestion(name, FUNCTIONS.keys()) || `; ${known}`;
    throw new InputError(`unknown function "${callee.name}"${advice}`, place);
  }
  if (operands.length !== arity)
    throw new InputError(`${name} takes ${arity === 1 ? 'one number' : 'two numbers'}`, place);
  return { type: 'call', name, operands };
}

/** Side-effect-free expressions, for `.mtrace` operands, `expect` lines and the debugger's conditions. */
import { InputError, type Place, suggestion } from '../trace/input-error';
import { type Expression, type Node, parseLeadingExpression, placeWithin } from './expression-syntax';
import { FUNCTIONS, type Numeric, calculate, exact } from './operators';

export type { Expression };
export type Value = bigint | number | boolean | string | Scope;

/** Names and their values. An index arrives as its decimal string. */
export interface Scope {
  get(name: string): Value | undefined;
  keys(): Iterable<string>;
}

/** A table may have millions of rows; a misspelt name is compared with no more keys than this. */
const MAXIMUM_CANDIDATES = 4096;
const MEANT_OPERATORS = new Map(Object.entries({ '=': '==', '=>': '>=', '=<': '<=', and: '&&', or: '||' }));

/** `place` is where `text` starts. */
export function parseExpression(text: string, place?: Place): Expression {
  const expression = parseLeadingExpression(text, place);
  const rest = text.slice(expression.text.length).trim();
  if (rest === '') return expression;
  const word = /^(?:\w+|=[<>]|.)/su.exec(rest)![0];
  const meant = MEANT_OPERATORS.get(word.toLowerCase());
  throw new InputError(
    `unexpected "${word}"${meant ? `; did you mean "${meant}"?` : ''}`,
    placeWithin(place, text.trimEnd().length - rest.length, word.length),
  );
}

export const isTrue = (value: Value): boolean => Boolean(value);

/** Arithmetic gives a bigint for a whole number. A name that the scope lacks is tried in any letter case. */
export const evaluate = (expression: Expression, scope: Scope): Value =>
  new Evaluation(expression, scope).valueOf(expression.root);

/** Thrown often, so it is made once. */
const ABSENT = new Error('a name has no value here');

/** For an expression that `bindNames` gave. It has no value if it needs a name that has none in this scope. */
export function evaluateBound(expression: Expression, scope: Scope): Value | undefined {
  try {
    return new Evaluation(expression, scope, true).valueOf(expression.root);
  } catch (error) {
    if (error === ABSENT) return undefined;
    throw error;
  }
}

/** The names that the expression asks of its scope, each once, as written. */
export const namesIn = (expression: Expression): string[] => [...new Set(namesUnder(expression.root))];

/** Each longest name with its members, such as `load[2].replays`, and its value if that is a single one. */
export function valuesIn(expression: Expression, scope: Scope): [string, Exclude<Value, Scope>][] {
  return pathsUnder(expression.root).flatMap((root): [string, Exclude<Value, Scope>][] => {
    try {
      const value = evaluate({ ...expression, root }, scope);
      return typeof value === 'object' ? [] : [[describe(root), value]];
    } catch (error) {
      // A branch that was not taken may name what has no value.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The place of the first use of `name`, or else of the whole expression. */
export function placeOfName({ text, place }: Expression, name: string): Place | undefined {
  const use = [...text.matchAll(/[\w$\u0080-\uffff]+/g)].find(([word]) => word === name);
  return use ? placeWithin(place, use.index, name.length) : place;
}

function childrenOf(node: Node): readonly Node[] {
  switch (node.type) {
    case 'literal':
    case 'name':
      return [];
    case 'member':
      return [node.object, node.key];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'choice':
      return [node.test, node.then, node.otherwise];
    case 'call':
      return node.operands;
  }
}

const namesUnder = (node: Node): string[] =>
  node.type === 'name' ? [node.name] : childrenOf(node).flatMap(namesUnder);

/** The names, each with the members that follow it. */
export const pathsUnder = (node: Node): Node[] =>
  node.type === 'name' || node.type === 'member' ? [node] : childrenOf(node).flatMap(pathsUnder);

export function firstKeys(scope: Scope): string[] {
  const keys: string[] = [];
  for (const key of scope.keys()) if (keys.push(key) === MAXIMUM_CANDIDATES) break;
  return keys;
}

export function describe(node: Node): string {
  if (node.type === 'name') return node.name;
  if (node.type === 'literal') return typeof node.value === 'string' ? `"${node.value}"` : String(node.value);
  if (node.type !== 'member') return 'the value';
  const { object, key } = node;
  if (key.type === 'literal' && /^[a-z_]\w*$/i.test(String(key.value)))
    return `${describe(object)}.${key.value}`;
  return `${describe(object)}[${key.type === 'literal' || key.type === 'name' ? describe(key) : '…'}]`;
}

/** Letter case matters in text as little as in names. */
const isSame = (one: Numeric | string, other: Numeric | string): boolean =>
  typeof one === 'string' && typeof other === 'string'
    ? one.toLowerCase() === other.toLowerCase()
    : one === other;

/** The expression may be sound with other values: an index or an operand is out of range. */
export class ValueError extends InputError {}

class Evaluation {
  constructor(
    private readonly expression: Expression,
    private readonly scope: Scope,
    private readonly isBound = false,
  ) {}

  private readonly refuse = (reason: string): never => {
    throw new InputError(reason, this.expression.place);
  };

  private readonly refuseValue = (reason: string): never => {
    throw new ValueError(reason, this.expression.place);
  };

  valueOf(node: Node): Value {
    switch (node.type) {
      case 'literal':
        return node.value;
      case 'name':
        return this.lookUp(this.scope, node.name);
      case 'member':
        return this.lookUp(this.scopeOf(node.object), this.keyOf(node.key), node.object);
      case 'unary':
        return this.unary(node);
      case 'binary':
        return this.binary(node);
      case 'choice':
        return this.valueOf(isTrue(this.valueOf(node.test)) ? node.then : node.otherwise);
      case 'call':
        return FUNCTIONS.get(node.name)!(...node.operands.map((operand) => this.numberOf(operand)));
    }
  }

  private unary({ operator, operand }: Node & { type: 'unary' }): Value {
    if (operator === '!') return !isTrue(this.valueOf(operand));
    const value = this.numberOf(operand);
    if (operator !== '~') return operator === '-' ? -value : value;
    return typeof value === 'bigint' ? ~value : this.refuse(`"~" needs a whole number, not ${value}`);
  }

  private binary({ operator, left, right }: Node & { type: 'binary' }): Value {
    switch (operator) {
      case '&&':
        return isTrue(this.valueOf(left)) && isTrue(this.valueOf(right));
      case '||':
        return isTrue(this.valueOf(left)) || isTrue(this.valueOf(right));
      case '==':
      case '===':
        return isSame(this.plainValueOf(left), this.plainValueOf(right));
      case '!=':
      case '!==':
        return !isSame(this.plainValueOf(left), this.plainValueOf(right));
      default:
        return calculate(operator, this.numberOf(left), this.numberOf(right), this.refuseValue);
    }
  }

  /** True and false count as 1 and 0, so that a one-bit field compares with either spelling. */
  private plainValueOf(node: Node): Numeric | string {
    const value = this.valueOf(node);
    if (typeof value === 'string') return value;
    if (typeof value !== 'object') return typeof value === 'boolean' ? BigInt(value) : exact(value);
    const members = firstKeys(value).slice(0, 8).join(', ');
    return this.refuse(`${describe(node)} is not a single value${members && `; it has ${members}`}`);
  }

  private numberOf(node: Node): Numeric {
    const value = this.plainValueOf(node);
    return typeof value === 'string' ? this.refuse(`expected a number, found the text "${value}"`) : value;
  }

  private keyOf(node: Node): string {
    return String(this.plainValueOf(node));
  }

  private scopeOf(node: Node): Scope {
    const value = this.valueOf(node);
    return typeof value === 'object' ? value : this.refuse(`${describe(node)} has no members`);
  }

  private lookUp(scope: Scope, name: string, owner?: Node): Value {
    const value = scope.get(name);
    if (value !== undefined) return value;
    if (owner && /^-?\d/.test(name)) return this.refuseValue(`${describe(owner)} has no entry ${name}`);
    if (this.isBound) throw ABSENT;
    const keys = firstKeys(scope);
    const key = keys.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
    const inOtherCase = key === undefined ? undefined : scope.get(key);
    if (inOtherCase !== undefined) return inOtherCase;
    const within = owner ? ` in ${describe(owner)}` : '';
    throw new InputError(
      key === undefined
        ? `unknown name "${name}"${within}${suggestion(name, keys)}`
        : `"${name}"${within} has no value here`,
      placeOfName(this.expression, name),
    );
  }
}

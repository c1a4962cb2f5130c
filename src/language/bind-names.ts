import { InputError, suggestion } from '../trace/input-error';
import { type Scope, type Value, describe, firstKeys } from './expression';
import type { Expression, Node } from './expression-syntax';

/** A name or a member, with what it stands for in the specimen, if that is known. */
interface Bound {
  readonly node: Node;
  readonly value?: Value;
}

/**
 * Checks an expression before it is ever evaluated, on every branch, against a scope that has the names which later
 * ones may have. Returns it with each name in the scope's letter case.
 */
export function bindNames(expression: Expression, specimen: Scope): Expression {
  const refuse = (reason: string): never => {
    throw new InputError(reason, expression.place);
  };

  function keyIn(scope: Scope, name: string, owner?: Node): string {
    if (scope.get(name) !== undefined) return name;
    if (owner && /^-?\d/.test(name)) return refuse(`${describe(owner)} has no entry ${name}`);
    const keys = firstKeys(scope);
    const key = keys.includes(name) ? name : keys.find((other) => other.toLowerCase() === name.toLowerCase());
    return (
      key ?? refuse(`unknown name "${name}"${owner ? ` in ${describe(owner)}` : ''}${suggestion(name, keys)}`)
    );
  }

  function member(node: Node & { type: 'member' }): Bound {
    const { node: object, value: owner } = bind(node.object);
    if (owner === undefined) return { node: { ...node, object, key: single(node.key) } };
    if (typeof owner !== 'object') return refuse(`${describe(object)} has no members`);
    // Every row of a table has the same fields.
    if (node.key.type !== 'literal')
      return { node: { ...node, object, key: single(node.key) }, value: owner.get('0') };
    const key = keyIn(owner, String(node.key.value), object);
    return {
      node: { ...node, object, key: /^\d/.test(key) ? node.key : { type: 'literal', value: key } },
      value: owner.get(key),
    };
  }

  function bind(node: Node): Bound {
    switch (node.type) {
      case 'literal':
        return { node, value: node.value };
      case 'name': {
        const name = keyIn(specimen, node.name);
        return { node: { ...node, name }, value: specimen.get(name) };
      }
      case 'member':
        return member(node);
      case 'unary':
        return { node: { ...node, operand: (node.operator === '!' ? truth : single)(node.operand) } };
      case 'binary': {
        const side = node.operator === '&&' || node.operator === '||' ? truth : single;
        return { node: { ...node, left: side(node.left), right: side(node.right) } };
      }
      case 'choice':
        return {
          node: {
            ...node,
            test: truth(node.test),
            then: single(node.then),
            otherwise: single(node.otherwise),
          },
        };
      case 'call':
        return { node: { ...node, operands: node.operands.map(single) } };
    }
  }

  /** As a truth, `store` asks whether there is one. */
  const truth = (node: Node): Node => bind(node).node;

  function single(given: Node): Node {
    const { node, value } = bind(given);
    if (typeof value !== 'object') return node;
    const members = firstKeys(value).slice(0, 8).join(', ');
    return refuse(`${describe(node)} is not a single value${members && `; it has ${members}`}`);
  }

  return { ...expression, root: truth(expression.root) };
}

/** An event falls within a cycle and its stop after it, when an operation may be gone and its number reused. */
import type { Scope } from '../language/expression';
import { scopeOf } from '../machine/scopes';
import { NO_OP, type Op, Stage } from '../pipeline/operations';
import type { Inspector } from './inspector';
import { operationScope } from './scope';
import type { Account, Portrait } from './stop';

export function portray(inspector: Inspector, op: Op): Portrait {
  const live = operationScope(inspector, op);
  const values = [...live.keys()].map((name) => [name, live.get(name)] as const);
  const scope: Scope = scopeOf(Object.fromEntries(values.map(([name, value]) => [name, () => value])));
  const { pc, position } = inspector.instance(op);
  const { site, routine } = inspector.location(op);
  const { age, kind } = inspector.ops;
  return { name: inspector.name(op), kind: kind(op), age: age[op], pc, position, routine, site, scope };
}

/** Call at the event. The result gives the account as it stands later, with a portrait for each operation that has left. */
export function withPortraits(inspector: Inspector, account: Account): () => Account {
  const { age, stage } = inspector.ops;
  const taken = new Map(account.roles.map(({ op }) => [op, portray(inspector, op)]));
  const ifDeparted = (op: Op): Portrait | undefined => {
    const then = taken.get(op);
    const isThere = age[op] === then?.age && ![Stage.Free, Stage.Squashed].includes(stage[op]);
    return isThere ? undefined : then;
  };
  return () => ({
    ...account,
    roles: account.roles.map((role) => {
      const departed = ifDeparted(role.op);
      return departed ? { ...role, op: NO_OP, departed } : role;
    }),
    names: Object.fromEntries(
      Object.entries(account.names ?? {}).map(([name, value]) => [
        name,
        (typeof value === 'number' && ifDeparted(value)?.scope) || value,
      ]),
    ),
  });
}

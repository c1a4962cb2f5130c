/** What an expression can name at a stop, or in a breakpoint's condition. */
import type { Scope, Value } from '../language/expression';
import { joinScopes, machineScope } from '../machine/scopes';
import { addressOf } from '../pipeline/describe';
import { isTaken } from '../pipeline/front-end/branch-unit';
import { NO_OP, type Op, Status } from '../pipeline/operations';
import { KIND_NAMES, type Kind, isControl, readsMemory, writesMemory } from '../trace/record';
import { isAccess } from './facts';
import type { Inspector } from './inspector';
import { stageName } from './progress';
import type { Names } from './stop';

const FIELDS = new Map(
  Object.entries<(inspector: Inspector, op: Op) => Value | undefined>({
    pc: (inspector, op) => inspector.pc(op),
    kind: ({ ops }, op) => KIND_NAMES[ops.kind(op)],
    line: (inspector, op) => inspector.site(op)?.line,
    age: ({ ops }, op) => ops.age[op],
    stage: stageName,
    address: (inspector, op) =>
      isAccess(inspector, op) && inspector.ops.size(op) > 0 ? addressOf(inspector.ops, op) : undefined,
    size: (inspector, op) => (isAccess(inspector, op) ? inspector.ops.size(op) : undefined),
    value: (inspector, op) => inspector.record(op).value,
    target: (inspector, op) => (isControl(inspector.ops.kind(op)) ? inspector.record(op).address : undefined),
    taken: ({ ops }, op) => (isControl(ops.kind(op)) ? isTaken(ops.header[op]) : undefined),
    issues: ({ ops }, op) => ops.issues[op],
    fetchedAt: ({ ops }, op) => ops.fetchedAt[op],
    issuedAt: ({ ops }, op) => (ops.issues[op] > 0 ? ops.issuedAt[op] : undefined),
    refetched: ({ ops }, op) => ops.has(op, Status.Refetched),
  }),
);

/** The focus goes by one of these names, unless the event gives that to another. */
const ROLES = new Map<string, (kind: Kind) => boolean>([
  ['load', readsMemory],
  ['store', writesMemory],
  ['branch', isControl],
]);

/** Of no operation, it has the names and no values. */
export function operationScope(inspector: Inspector, part: Op): Scope {
  const op = inspector.ops.storeOf(part);
  return {
    get: (name) => (op === NO_OP ? undefined : FIELDS.get(name)?.(inspector, op)),
    keys: () => FIELDS.keys(),
  };
}

/** The names of one machine. A program's registers and symbols come last, so that no symbol hides another name. */
export class Scopes {
  private readonly machine: Scope;

  constructor(private readonly inspector: Inspector) {
    this.machine = machineScope(inspector.pipeline);
  }

  /** `focus` gives the bare `pc` and `address`. */
  at(focus: Op, names: Names = {}, position = this.inspector.guestPosition(focus)): Scope {
    const { inspector } = this;
    const roles: Scope = {
      get(name) {
        const fits = focus !== NO_OP && ROLES.get(name)?.(inspector.ops.kind(focus));
        const value = Object.hasOwn(names, name) ? names[name] : fits ? focus : undefined;
        return typeof value === 'number' ? operationScope(inspector, value) : value;
      },
      keys: () => new Set([...ROLES.keys(), ...Object.keys(names)]),
    };
    const own = operationScope(inspector, focus);
    const guest = inspector.code.guest?.scope(position);
    return guest ? joinScopes(roles, own, this.machine, guest) : joinScopes(roles, own, this.machine);
  }

  /** Has every name that a hit may have, to check a condition against. */
  specimen(names: Names = {}): Scope {
    return this.at(NO_OP, {
      ...Object.fromEntries([...ROLES.keys()].map((name) => [name, NO_OP])),
      ...names,
    });
  }
}

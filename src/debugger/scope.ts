/** What an expression can name at a stop, or in a breakpoint's condition. */
import type { Scope, Value } from '../language/expression';
import { joinScopes, machineScope, scopeOf } from '../machine/scopes';
import { isTaken } from '../pipeline/front-end/branch-unit';
import { NO_OP, type Op, Status } from '../pipeline/operations';
import { KIND_NAMES, isControl, readsMemory, writesMemory } from '../trace/record';
import { hex } from '../trace/words';
import { isAccess } from './facts';
import type { Inspector } from './inspector';
import { stageName } from './progress';
import type { Account } from './stop';

export function operationScope(inspector: Inspector, part: Op): Scope {
  const { ops } = inspector;
  const op = ops.storeOf(part);
  const ifControl =
    <Result>(value: () => Result) =>
    () =>
      isControl(ops.kind(op)) ? value() : undefined;
  return scopeOf({
    pc: () => inspector.pc(op),
    kind: () => KIND_NAMES[ops.kind(op)],
    line: () => inspector.site(op)?.line,
    age: () => ops.age[op],
    stage: () => stageName(inspector, op),
    address: () => (isAccess(inspector, op) ? inspector.record(op).address : undefined),
    size: () => (isAccess(inspector, op) ? ops.size(op) : undefined),
    value: () => inspector.record(op).value,
    target: ifControl(() => inspector.record(op).address),
    taken: ifControl(() => isTaken(ops.header[op])),
    issues: () => ops.issues[op],
    fetchedAt: () => ops.fetchedAt[op],
    issuedAt: () => (ops.issues[op] > 0 ? ops.issuedAt[op] : undefined),
    refetched: () => ops.has(op, Status.Refetched),
  });
}

/**
 * The names of one machine. `focus` gives the bare `pc` and `address`, and is `load` or `store` if nothing else is.
 * A program's registers and symbols come last, so that no symbol hides a name of the machine.
 */
export function createScopes(
  inspector: Inspector,
): (focus: Op, names?: Account['names'], position?: number) => Scope {
  const machine = machineScope(inspector.pipeline);
  return (focus, names = {}, position = inspector.guestPosition(focus)) => {
    const kind = inspector.ops.kind(focus);
    const named = (name: string, focusFits: boolean) => (): Value | undefined => {
      const value = names[name] ?? (focus !== NO_OP && focusFits ? focus : undefined);
      return typeof value === 'number' ? operationScope(inspector, value) : value;
    };
    const roles = scopeOf({
      ...Object.fromEntries(Object.keys(names).map((name) => [name, named(name, false)])),
      load: named('load', readsMemory(kind)),
      store: named('store', writesMemory(kind)),
      branch: named('branch', isControl(kind)),
    });
    const own = focus === NO_OP ? undefined : operationScope(inspector, focus);
    const scopes = [roles, own, machine, inspector.code.guest?.scope(position)];
    return joinScopes(...scopes.filter((scope) => scope !== undefined));
  };
}

/** Whether an expression, or a member's name, is about addresses. */
export const mentionsAddress = (text: string): boolean => /\b(?:pc|address|target|tag)\b|\b0x/i.test(text);

/** Counts print in decimal; what is worked out from addresses, in hexadecimal. */
export function printValue(value: Exclude<Value, Scope>, isAddress: boolean): string {
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (typeof value === 'number' && !Number.isInteger(value)) return String(Number(value.toPrecision(6)));
  return isAddress && value >= 0 ? hex(value) : String(value);
}

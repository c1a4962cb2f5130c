/** How the value of an expression is shown. */
import type { Scope, Value } from '../language/expression';
import { hex } from '../trace/words';
import type { Row } from './views/row';

const MOST_MEMBERS = 1000;
const MEMBERS_IN_PREVIEW = 6;

/** Whether an expression, or a member's name, is about addresses. */
export const mentionsAddress = (text: string): boolean => /\b(?:pc|address|target|tag)\b|\b0x/i.test(text);

/** Counts print in decimal; what is worked out from addresses, in hexadecimal. */
export function printValue(value: Exclude<Value, Scope>, isAddress: boolean): string {
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (typeof value === 'number' && !Number.isInteger(value)) return String(Number(value.toPrecision(6)));
  return isAddress && value >= 0 ? hex(value) : String(value);
}

/** `path` is the expression that gave the scope. */
export function membersOf(scope: Scope, most = MOST_MEMBERS, path?: string): Row[] {
  const rows: Row[] = [];
  for (const name of scope.keys()) {
    const value = scope.get(name);
    const own = path && (/^\d/.test(name) ? `${path}[${name}]` : `${path}.${name}`);
    if (value !== undefined && rows.push(rowOf(name, value, undefined, own)) === most) break;
  }
  return rows;
}

export function previewOf(scope: Scope): string {
  const members = membersOf(scope, MEMBERS_IN_PREVIEW + 1);
  return `{${members.map(({ name, value }, index) => (index < MEMBERS_IN_PREVIEW ? `${name}: ${value}` : '…')).join(', ')}}`;
}

export const rowOf = (
  name: string,
  value: Value,
  isAddress = mentionsAddress(name),
  expression?: string,
): Row =>
  typeof value === 'object'
    ? {
        name,
        expression,
        value: previewOf(value),
        children: () => membersOf(value, MOST_MEMBERS, expression),
      }
    : { name, expression, value: printValue(value, isAddress) };

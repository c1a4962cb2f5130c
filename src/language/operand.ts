/** The numbers of a line: what each may be, and how one that depends on names is worked out. */
import { InputError, type Place } from '../trace/input-error';
import { Limit } from '../trace/record';
import { hex } from '../trace/words';
import { type Expression, type Scope, type Value, evaluate } from './expression';

export interface Quantity {
  /** With its article, to start a sentence. */
  readonly name: string;
  readonly minimum: bigint;
  readonly maximum: bigint;
  /** The range in words, where the bounds would read badly. */
  readonly range?: string;
}

/** An operand that names a loop variable or a label. */
export interface Formula {
  readonly expression: Expression;
  readonly quantity: Quantity;
}

export type Operand = bigint | Formula;

const between = (name: string, minimum: number, maximum: number): Quantity => ({
  name,
  minimum: BigInt(minimum),
  maximum: BigInt(maximum),
});
const address = (name: string): Quantity => ({
  name,
  minimum: 0n,
  maximum: (1n << 64n) - 1n,
  range: 'from 0 to 0xffffffffffffffff',
});
const anyValue = (name: string): Quantity => ({
  name,
  minimum: -(1n << BigInt(8 * Limit.ValueBytes - 1)),
  maximum: (1n << BigInt(8 * Limit.ValueBytes)) - 1n,
  range: `at most ${Limit.ValueBytes} bytes wide`,
});

export const QUANTITIES = {
  pc: address('a PC'),
  address: address('an address'),
  target: address('a target'),
  size: between('a size', 1, Limit.AccessBytes),
  value: anyValue('a value'),
  condition: anyValue('a condition'),
  latency: between('a latency', 1, Limit.Latency),
  delay: between('a delay', 0, Limit.Latency),
  length: between('a length', 0, Limit.InstructionBytes),
  count: between('a repeat count', 0, Number.MAX_SAFE_INTEGER),
  row: between('a row', 0, Number.MAX_SAFE_INTEGER),
  field: between("a field's value", Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
} as const;

export const fits = (value: bigint, { minimum, maximum }: Quantity): boolean =>
  value >= minimum && value <= maximum;

/** `value` as an integer of the quantity's range. */
export function checked(value: Value, quantity: Quantity, place: Place | undefined): bigint {
  const { name, minimum, maximum, range = `from ${minimum} to ${maximum}` } = quantity;
  if (typeof value === 'number')
    throw new InputError(`${name} must be a whole number, not ${value}; floor(x) rounds down`, place);
  if (typeof value === 'string' || typeof value === 'object')
    throw new InputError(`${name} must be a number`, place);
  const integer = BigInt(value);
  if (fits(integer, quantity)) return integer;
  throw new InputError(
    `${name} must be ${range}, not ${integer >> 32n > 0n ? hex(integer) : integer}`,
    place,
  );
}

export const resolve = (operand: Operand, scope: Scope): bigint =>
  typeof operand === 'bigint'
    ? operand
    : checked(evaluate(operand.expression, scope), operand.quantity, operand.expression.place);

/** Whether `size` bytes can hold the value, signed or not. */
export function fitsInBytes(value: bigint, size: number): boolean {
  return (value < 0n ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value)) === value;
}

/** The value's two's complement in `size` bytes. A register, of size 0, has 8 bytes unless the value needs 16. */
export function toBytes(value: bigint, size: number): bigint {
  if (size === 0) return value >= 0n ? value : toBytes(value, fitsInBytes(value, 8) ? 8 : Limit.ValueBytes);
  return BigInt.asUintN(8 * Math.min(size, Limit.ValueBytes), value);
}

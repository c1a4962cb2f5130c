/** Arithmetic for expressions. A whole number is always a bigint, so it stays exact; only a fraction is a number. */

export type Numeric = bigint | number;
export type UnaryOperator = '-' | '+' | '~' | '!';
export type BinaryOperator = keyof typeof PRECEDENCE;
export type Refuse = (reason: string) => never;

/** Unlike in C, the bit operators bind tighter than comparisons: `pc & 3 == 0` means what it seems to. */
// prettier-ignore
export const PRECEDENCE = {
  '||': 1,
  '&&': 2,
  '==': 3, '!=': 3, '===': 3, '!==': 3,
  '<': 4, '<=': 4, '>': 4, '>=': 4,
  '|': 5,
  '^': 6,
  '&': 7,
  '<<': 8, '>>': 8,
  '+': 9, '-': 9,
  '*': 10, '/': 10, '%': 10,
  '**': 11,
} as const;

/** A mistyped shift or power would otherwise take all memory. */
const MAXIMUM_SHIFT = 1024n;
const MAXIMUM_BASE = 1n << 128n;

export const exact = (value: Numeric): Numeric =>
  typeof value === 'number' && Number.isInteger(value) ? BigInt(value) : value;

export const FUNCTIONS = new Map<string, (...operands: Numeric[]) => Numeric>([
  ['abs', (x) => (x < 0 ? -x : x)],
  ['floor', (x) => (typeof x === 'bigint' ? x : exact(Math.floor(x)))],
  ['min', (x, y) => (x < y ? x : y)],
  ['max', (x, y) => (x > y ? x : y)],
]);

export function calculate(
  operator: BinaryOperator,
  x: Numeric,
  y: Numeric,
  refuse: Refuse,
): Numeric | boolean {
  switch (operator) {
    case '<':
      return x < y;
    case '<=':
      return x <= y;
    case '>':
      return x > y;
    case '>=':
      return x >= y;
  }
  if ((operator === '/' || operator === '%') && y === 0n) refuse('division by zero');
  const whole =
    typeof x === 'bigint' && typeof y === 'bigint' ? onIntegers(operator, x, y, refuse) : undefined;
  return whole ?? exact(onFractions(operator, Number(x), Number(y), refuse));
}

/** Undefined where the result is not whole. */
function onIntegers(operator: BinaryOperator, x: bigint, y: bigint, refuse: Refuse): bigint | undefined {
  switch (operator) {
    case '+':
      return x + y;
    case '-':
      return x - y;
    case '*':
      return x * y;
    case '/':
      if (x % y === 0n) return x / y;
      // Past 2^53 a double has no fraction to offer, and would spoil the whole part.
      return Math.abs(Number(x / y)) > Number.MAX_SAFE_INTEGER ? x / y : undefined;
    case '%':
      return x % y;
    case '&':
      return x & y;
    case '|':
      return x | y;
    case '^':
      return x ^ y;
    case '<<':
    case '>>':
      if (y < 0n || y > MAXIMUM_SHIFT) refuse(`a shift must be by 0 to ${MAXIMUM_SHIFT} bits, not ${y}`);
      return operator === '<<' ? x << y : x >> y;
    default:
      if (y > MAXIMUM_SHIFT || x > MAXIMUM_BASE || x < -MAXIMUM_BASE) refuse('the power is too large');
      return y < 0n ? undefined : x ** y;
  }
}

function onFractions(operator: BinaryOperator, x: number, y: number, refuse: Refuse): number {
  switch (operator) {
    case '+':
      return x + y;
    case '-':
      return x - y;
    case '*':
      return x * y;
    case '/':
      return x / y;
    case '%':
      return x % y;
    case '**':
      return x ** y;
    default:
      return refuse(`"${operator}" needs whole numbers, not ${Number.isInteger(x) ? y : x}`);
  }
}

/** Conversions between exact numbers and the signed 32-bit halves that typed arrays hold. Not for the hot loop. */

export const joinHalves = (low: number, high: number): bigint =>
  (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
export const lowHalf = (value: bigint): number => Number(BigInt.asIntN(32, value));
export const highHalf = (value: bigint): number => lowHalf(value >> 32n);
export const hex = (value: bigint | number): string => `0x${value.toString(16)}`;

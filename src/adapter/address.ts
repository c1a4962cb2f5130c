/** An address as a user or a client writes it: hexadecimal with 0x, or decimal. */
export function parseAddress(text: string): bigint | undefined {
  const digits = text.trim().replaceAll('_', '');
  return /^(?:0x[\da-f]{1,16}|\d{1,19})$/i.test(digits) ? BigInt(digits) : undefined;
}

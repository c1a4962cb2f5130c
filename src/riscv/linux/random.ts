/** A fixed stream of bytes that look random: a hash of each byte's position. */
export function randomBytes(position: number, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => {
    let hash = Math.imul((position + index + 1) | 0, 0x61c88647);
    hash = Math.imul(hash ^ (hash >>> 16), 0x2c1b3c6d);
    hash = Math.imul(hash ^ (hash >>> 13), 0x297a2d39);
    return hash >>> 24;
  });
}

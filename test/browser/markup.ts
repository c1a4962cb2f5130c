import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/setup/processes.mjs';

export const MARKUP = '<img src=x onerror=alert(1)>[x](command:y)$(zap)';

/** The example, with `main` renamed. A longer name needs a new string table, which goes at the end of the file. */
export function programWithMarkup() {
  const elf = readFileSync(join(root, 'examples/programs/histogram.elf'));
  const section = (index) => Number(elf.readBigUInt64LE(0x28)) + 64 * index;
  const extent = (header) => [24, 32].map((field) => Number(elf.readBigUInt64LE(header + field)));
  const symbols = Array.from({ length: elf.readUInt16LE(0x3c) }, (_, index) => section(index)).find(
    (header) => elf.readUInt32LE(header + 4) === 2,
  );
  const strings = section(elf.readUInt32LE(symbols + 40));
  const [[first, bytes], [start, length]] = [extent(symbols), extent(strings)];
  const names = Buffer.concat([elf.subarray(start, start + length), Buffer.from(`${MARKUP}\0`)]);
  for (let at = first; at < first + bytes; at += 24)
    if (names.toString('latin1', elf.readUInt32LE(at)).startsWith('main\0')) elf.writeUInt32LE(length, at);
  elf.writeBigUInt64LE(BigInt(elf.length), strings + 24);
  elf.writeBigUInt64LE(BigInt(names.length), strings + 32);
  return Buffer.concat([elf, names]);
}

/** Whatever VS Code or a page would make of it, if it took it for markup. */
export const SIGNS_OF_MARKUP = 'img[src="x"], [data-href^="command:y"], a[href^="command:y"], .codicon-zap';

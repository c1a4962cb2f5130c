/** The prebuilt examples, and altered copies of them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Elf, readElf } from '../../src/riscv/elf';

export const EXAMPLES = join(__dirname, '../../examples/programs');

export const example = (name: string) => readElf(join(EXAMPLES, `${name}.elf`));

/** The number of the line of an example's source that holds the text. */
export const lineWith = (source: string, text: string) =>
  readFileSync(join(EXAMPLES, source), 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

export const START = 0x1000;

/** An executable whose code, from `START`, is these 16-bit and 32-bit instructions. */
export function elfOf(instructions: number[], parts: Partial<Elf> = {}): Elf {
  const bytes = Buffer.concat(
    instructions.map((bits) => {
      const word = Buffer.alloc(4);
      word.writeUInt32LE(bits);
      return word.subarray(0, (bits & 3) === 3 ? 4 : 2);
    }),
  );
  const code = [{ address: START, bytes }];
  return { path: '/nowhere/a.elf', base: 0, code, symbols: [], section: () => undefined, ...parts } as Elf;
}

export const symbol = (name: string, address: number, size = 0) => ({
  name,
  address,
  size,
  isFunction: size > 0,
  isGlobal: true,
});

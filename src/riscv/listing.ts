/** A window on a program's code, as the debug protocol's disassemble request asks for it. */
import { bitsAt, codeAt } from './code';
import { instructionLength } from './decode';
import { disassemble } from './disassemble';
import type { Elf } from './elf';
import { Symbols } from './symbols';

export interface ListedInstruction {
  /** Rises along the listing. Padding that would lie below 0 has a negative address. */
  address: number;
  length: 2 | 4;
  /** Absent from the padding outside the code. */
  bits?: number;
  text: string;
  /** The function or label that starts here. */
  symbol?: string;
}

/** Exactly `count` entries, of which the first lies `offset` instructions from the one at `address`. */
export function instructionsAround(
  elf: Elf,
  address: number,
  offset: number,
  count: number,
  symbols = new Symbols(elf),
): ListedInstruction[] {
  const anchor = Math.floor(address / 2) * 2;
  const starts = offset < 0 ? startsBefore(elf, anchor, -offset) : [];
  for (let index = 0, pc = anchor; index < offset + count; index++, pc = startAfter(elf, pc))
    if (index >= offset) starts.push(pc);
  return starts.slice(0, count).map((pc) => {
    const bits = bitsAt(elf, pc);
    if (bits === undefined) return { address: pc, length: 2, text: '??' };
    const symbol = symbols.at(pc);
    return {
      address: pc,
      bits,
      ...disassemble(bits, pc, symbols),
      symbol: symbol?.offset === 0 ? symbol.name : undefined,
    };
  });
}

const symbolStarts = new WeakMap<Elf, Set<number>>();

function isSymbol(elf: Elf, pc: number): boolean {
  if (!symbolStarts.has(elf)) symbolStarts.set(elf, new Set(elf.symbols.map(({ address }) => address)));
  return symbolStarts.get(elf)!.has(pc);
}

/** Data among the code can look like an instruction that runs into the next symbol. */
const startAfter = (elf: Elf, pc: number): number =>
  isSymbol(elf, pc + 2) ? pc + 2 : pc + instructionLength(bitsAt(elf, pc) ?? 0);

/**
 * Lengths can only be read forwards, so this goes back to an address that must start an instruction: a symbol,
 * the edge of the code, or one whose preceding two bytes cannot be the first half of an instruction.
 */
function certainStart(elf: Elf, pc: number): number {
  const code = codeAt(elf, pc);
  if (!code) return pc;
  const mayBeSecondHalf = (): boolean => instructionLength(code.bytes[pc - 2 - code.address]) === 4;
  while (pc - 2 >= code.address && !isSymbol(elf, pc) && mayBeSecondHalf()) pc -= 2;
  return pc;
}

function startsBefore(elf: Elf, anchor: number, count: number): number[] {
  const starts: number[] = [];
  for (let pc = certainStart(elf, anchor - 4 * count); pc < anchor; pc = startAfter(elf, pc)) starts.push(pc);
  return starts.slice(-count);
}

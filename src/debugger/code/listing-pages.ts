import { codeAt } from '../../riscv/code';
import type { Elf } from '../../riscv/elf';
import { type ListedInstruction, instructionsAround } from '../../riscv/listing';
import type { Symbols } from '../../riscv/symbols';
import { hex } from '../../trace/words';
import type { Site } from '../site';

const PAGE_BYTES = 4096;
const MNEMONIC_WIDTH = 9;

/** A line that has no address is a label or a heading. */
interface Line {
  readonly text: string;
  readonly address?: number;
}

export const inColumns = (instruction: string): string =>
  instruction.replace(/^\S+(?= )/, (mnemonic) => mnemonic.padEnd(MNEMONIC_WIDTH));

const linesOf = ({ address, text, symbol }: ListedInstruction): Line[] => [
  ...(symbol ? [{ text: '' }, { text: `${symbol}:` }] : []),
  { text: `  ${hex(address)}  ${inColumns(text)}`, address },
];

const textOf = (lines: Line[]): string => lines.map(({ text }) => `${text}\n`).join('');

/** A program's disassembly as text, for the code that has no source to show. */
export class ListingPages {
  /** The addresses that each page covers. */
  private readonly spans: { start: number; end: number }[];
  private readonly pages = new Map<number, Line[]>();

  constructor(
    private readonly elf: Elf,
    private readonly symbols: Symbols,
  ) {
    this.spans = elf.code.flatMap(({ address, bytes: { length } }) =>
      Array.from({ length: Math.ceil(length / PAGE_BYTES) }, (_, index) => ({
        start: address + index * PAGE_BYTES,
        end: address + Math.min((index + 1) * PAGE_BYTES, length),
      })),
    );
  }

  name(page: number): string {
    return `page-${page + 1}.s`;
  }

  text(page: number): string | undefined {
    return page in this.spans ? textOf(this.lines(page)) : undefined;
  }

  /** The first instructions from an address on, whatever pages they lie on. */
  excerpt(address: number, count: number): string {
    const instructions = instructionsAround(this.elf, address, 0, count, this.symbols);
    return textOf(instructions.filter(({ address }) => codeAt(this.elf, address)).flatMap(linesOf)).replace(
      /^\n/,
      '',
    );
  }

  /** A wrong path can enter an instruction in its middle. */
  siteOf(pc: number): Site | undefined {
    const page = this.spans.findIndex(({ start, end }) => start <= pc && pc < end);
    if (page < 0) return undefined;
    const index = this.lines(page).findLastIndex(({ address = Infinity }) => address <= pc);
    return { page, line: Math.max(index, 0) + 1 };
  }

  /** The first instruction on or after a line. */
  instructionFrom(page: number, line: number): { line: number; address: number } | undefined {
    const lines = page in this.spans ? this.lines(page) : [];
    const index = lines.findIndex(({ address }, index) => index + 1 >= line && address !== undefined);
    return index < 0 ? undefined : { line: index + 1, address: lines[index].address! };
  }

  private lines(page: number): Line[] {
    const lines = this.pages.get(page) ?? this.list(page);
    this.pages.set(page, lines);
    return lines;
  }

  private list(page: number): Line[] {
    const { elf, symbols } = this;
    const { start, end } = this.spans[page];
    // The page may start in the middle of an instruction.
    const [before] = instructionsAround(elf, start, -1, 1, symbols);
    const instructions = instructionsAround(elf, before.address, 0, (end - start) / 2 + 2, symbols);
    const within = symbols.at(start);
    const heading = `# Disassembly, page ${page + 1} of ${this.spans.length}`;
    return [
      { text: within?.offset ? `${heading}; it starts within ${within.name}` : heading },
      ...instructions.filter(({ address }) => start <= address && address < end).flatMap(linesOf),
    ];
  }
}

import { codeAt } from './code';
import type { Elf, ElfSymbol } from './elf';
import { lastAtMost } from './search';
import { isNameOf, readableName, shortName, sourceName } from './symbol-names';

interface Span {
  start: number;
  end: number;
  linked: string;
  readable?: string;
}

const underscores = ({ name }: ElfSymbol): number => name.search(/[^_]|$/);

/** Of the names for one address, the one that a programmer wrote comes first: `printf`, not `_IO_printf`. */
const byAddressAndMerit = (a: ElfSymbol, b: ElfSymbol): number =>
  a.address - b.address ||
  Number(b.size > 0) - Number(a.size > 0) ||
  Number(b.isFunction) - Number(a.isFunction) ||
  underscores(a) - underscores(b) ||
  Number(b.isGlobal) - Number(a.isGlobal) ||
  a.name.length - b.name.length;

/** Maps between addresses and the names of functions, labels and variables. */
export class Symbols {
  private spans?: Span[];
  private entries?: { linked: string; source: string; address: number }[];

  constructor(private readonly elf: Elf) {}

  /** The function or variable that holds the address, or else the last label before it. The name is demangled. */
  at(pc: number): { name: string; offset: number } | undefined {
    const spans = (this.spans ??= this.readSpans());
    const span: Span | undefined = spans[lastAtMost(pc, 0, spans.length - 1, (index) => spans[index].start)];
    if (!span || pc >= span.end) return undefined;
    return { name: (span.readable ??= readableName(span.linked)), offset: pc - span.start };
  }

  /** The entry of each function or label of that name, overloads and the compiler's copies included. */
  addressesOf(name: string): number[] {
    // Every spelling keeps the last word, which rules out most symbols at little cost.
    const word = /\w+(?=\W*$)/.exec(name)?.[0] ?? name;
    const addresses = this.codeEntries()
      .filter(
        ({ linked, source }) =>
          linked === name ||
          (source.includes(word) && isNameOf(name, source)) ||
          (linked.includes(word) && readableName(linked) === name),
      )
      .map(({ address }) => address);
    return [...new Set(addresses)].sort((a, b) => a - b);
  }

  /** A name for each function and label that `addressesOf` accepts. */
  names(): string[] {
    return [...new Set(this.codeEntries().map(({ source }) => shortName(source)))];
  }

  private codeEntries(): NonNullable<Symbols['entries']> {
    return (this.entries ??= this.elf.symbols
      .filter(({ address }) => codeAt(this.elf, address))
      .map(({ name, address }) => ({ linked: name, source: sourceName(name), address })));
  }

  private readSpans(): Span[] {
    const spans: Span[] = [];
    let sizedEnd = 0;
    for (const { name, address, size } of this.elf.symbols.toSorted(byAddressAndMerit)) {
      const code = codeAt(this.elf, address);
      // Outside the code, a symbol without a size is mostly the linker's, such as _end.
      const end = size > 0 ? address + size : code && code.address + code.bytes.length;
      const isInner = address < sizedEnd && (size === 0 || address + size <= sizedEnd);
      if (end === undefined || isInner || spans.at(-1)?.start === address) continue;
      if (size > 0) sizedEnd = end;
      spans.push({ start: address, end, linked: name });
    }
    return spans;
  }
}

import { basename } from 'node:path';
import { printOperation } from '../../language/printer';
import { bitsAt } from '../../riscv/code';
import { FLOAT_NAMES, INTEGER_NAMES, disassemble } from '../../riscv/disassemble';
import { LineTable } from '../../riscv/dwarf/line-table';
import type { PathMap } from '../../riscv/dwarf/source-files';
import type { Elf } from '../../riscv/elf';
import type { Emulator } from '../../riscv/emulator';
import { Symbols } from '../../riscv/symbols';
import { InputError } from '../../trace/input-error';
import { hex } from '../../trace/words';
import type { Site } from '../site';
import type { Code, Location } from './code';
import { Guest } from './guest';
import { ListingPages } from './listing-pages';
import { isPartOf } from './trace-code';

const REGISTER_NAMES = [...INTEGER_NAMES, ...FLOAT_NAMES];

/** A program shows its sources and, where it has none, pages of its disassembly. An origin is a PC. */
export function programCode(elf: Elf, emulator: Emulator, pathMap: PathMap): Code {
  const symbols = new Symbols(elf);
  const lines = new LineTable(elf, { pathMap });
  const listing = new ListingPages(elf, symbols);
  const program = basename(elf.path);
  const locations = new Map<number, Location>();
  const missingSources = new Set<string>();

  function lookUp(pc: number): Location {
    const position = lines.at(pc);
    const source = position && `${basename(position.file)}:${position.line}`;
    if (position && !position.found) missingSources.add(position.file);
    const site = position?.found ? { file: position.file, line: position.line } : listing.siteOf(pc);
    return { site, where: source ?? '', source, routine: symbols.at(pc)?.name };
  }

  function locate(pc: number): Location {
    const location = locations.get(pc) ?? lookUp(pc);
    locations.set(pc, location);
    return location;
  }

  function textAt(pc: bigint): string | undefined {
    const bits = bitsAt(elf, Number(pc));
    return bits === undefined ? undefined : disassemble(bits, Number(pc), symbols).text;
  }

  const mnemonic = (pc: bigint): string | undefined => textAt(pc)?.split(' ')[0];

  function breakpointOnPage(page: number, site: Site): ReturnType<Code['breakpointAt']> {
    if (!isPartOf(elf.path, site)) throw new InputError(`This is not a page of ${program}.`);
    const found = listing.instructionFrom(page, site.line);
    if (!found) throw new InputError('There is no instruction on or after this line.');
    return { line: found.line, spot: { pcs: [BigInt(found.address)], site: { page, line: found.line } } };
  }

  function whyNotCovered(file: string): string {
    const [address] = lines.breakpointAt(basename(file), 1)?.addresses ?? [];
    const namesake = address === undefined ? undefined : lines.at(address)?.file;
    return namesake && basename(namesake) === basename(file)
      ? `${program} was built from ${namesake}; if this is a copy, name its folder in "pathMap".`
      : `${program} has no line tables for this file.`;
  }

  function breakpointInSource(file: string, asked: number): ReturnType<Code['breakpointAt']> {
    if (lines.isEmpty) throw new InputError(`${program} has no line tables; build it with -g.`);
    if (!lines.covers(file)) throw new InputError(whyNotCovered(file));
    const found = lines.breakpointAt(file, asked);
    // The line table may just have learnt where a missing source is.
    locations.clear();
    missingSources.clear();
    if (!found) throw new InputError('There is no code on or after this line.');
    const { line, addresses } = found;
    const [range] = lines.rangesOf(file, line);
    const site = { file: (range && lines.at(range.start)?.file) ?? file, line };
    return { line, spot: { pcs: addresses.map(BigInt), site } };
  }

  return {
    words: { end: 'End of the run', value: 'value', deadEnd: 'a system call, or at what is no instruction' },
    guest: new Guest(elf, emulator, symbols),
    get warnings() {
      const noLines = `${program} has no line tables, so it shows as its disassembly; build it with -g`;
      return [
        ...(lines.isEmpty && lines.warnings.length === 0 ? [noLines] : lines.warnings),
        ...[...missingSources].map(
          (file) =>
            `the source ${file} was not found; put it beside ${program}, or name its folder in "pathMap"`,
        ),
      ];
    },
    locate: ({ pc }) => locate(Number(pc)),
    isOwn: (pc) => lines.isEmpty || lines.at(Number(pc)) !== undefined,
    origin: (pc) => ({ name: `${mnemonic(BigInt(pc)) ?? 'instruction'} ${hex(pc)}`, ...locate(pc) }),
    mnemonic,
    text: (record) => textAt(record.pc) ?? printOperation(record),
    registerName: (register) => REGISTER_NAMES[register] ?? `r${register}`,
    instancesOf(site) {
      const { file = elf.path, page, line } = site;
      if (page === undefined) {
        const ranges = lines.rangesOf(file, line);
        return ({ pc }) => ranges.some(({ start, end }) => start <= pc && pc < end);
      }
      const found = isPartOf(elf.path, site) ? listing.instructionFrom(page, line) : undefined;
      return ({ pc }) => found?.line === line && found.address === Number(pc);
    },
    linesIn(document) {
      const { file = elf.path, page } = document;
      const isOurs = page === undefined ? lines.covers(file) : isPartOf(elf.path, document);
      return ({ pc }) => {
        const address = Number(pc);
        const site = !isOurs ? undefined : page === undefined ? lines.at(address) : listing.siteOf(address);
        if (!site) return [];
        const isHere =
          page === undefined
            ? lines.rangesOf(file, site.line).some(({ start, end }) => start <= pc && pc < end)
            : 'page' in site && site.page === page;
        return isHere ? [site.line] : [];
      };
    },
    breakpointAt: (site) =>
      site.page === undefined
        ? breakpointInSource(site.file ?? elf.path, site.line)
        : breakpointOnPage(site.page, site),
    functionEntries: (name) => symbols.addressesOf(name).map((entry) => BigInt(lines.afterPrologue(entry))),
    functionNames: () => symbols.names(),
    pageName: (page) => listing.name(page),
    pageText: (page) => listing.text(page),
    close: () => emulator.close(),
  };
}

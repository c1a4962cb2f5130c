/** The header of a line program (DWARF 5, section 6.2.4), in versions 2 to 5. */
import { posix } from 'node:path';
import type { Elf } from '../elf';
import { type Cursor, DwarfError } from './cursor';
import { readValue } from './forms';

export interface LineHeader {
  /** Bytes in one step of the address. */
  addressStep: number;
  startsAsStatement: boolean;
  lineBase: number;
  lineRange: number;
  firstSpecialOpcode: number;
  /** Of the standard opcodes, from opcode 1. */
  operandCounts: number[];
  /** By the program's file number. Normalised, with forward slashes. */
  files: (string | undefined)[];
}

const enum Content {
  Path = 1,
  Folder = 2,
}

interface Entry {
  path: string;
  folder: number;
}

/** Leaves `unit` at the first opcode. */
export function readLineHeader(unit: Cursor, elf: Elf, buildFolder: () => string): LineHeader {
  const version = unit.version();
  if (version >= 5) unit.skip(2); // The sizes of an address and a segment selector.
  const header = unit.take(unit.offset());
  const addressStep = header.byte();
  if (version >= 4) header.skip(1); // Operations in a VLIW instruction.
  const startsAsStatement = header.byte() !== 0;
  const lineBase = (header.byte() << 24) >> 24;
  const lineRange = header.byte();
  const firstSpecialOpcode = header.byte();
  if (lineRange === 0 || firstSpecialOpcode === 0) throw new DwarfError('its header defines no opcodes');
  const operandCounts = Array.from({ length: firstSpecialOpcode - 1 }, () => header.byte());
  const files = version >= 5 ? readFiles(header, elf) : readOldFiles(header, buildFolder());
  return { addressStep, startsAsStatement, lineBase, lineRange, firstSpecialOpcode, operandCounts, files };
}

function readFiles(header: Cursor, elf: Elf): string[] {
  const folders = readEntries(header, elf).map(({ path }) => path);
  return readEntries(header, elf).map((entry) => pathOf(entry, folders));
}

function readEntries(header: Cursor, elf: Elf): Entry[] {
  const layout = Array.from({ length: header.byte() }, () => [header.leb128(), header.leb128()]);
  const entries: Entry[] = [];
  for (let left = header.leb128(); left > 0; left--) {
    const values = new Map(layout.map(([content, form]) => [content, readValue(header, form, elf)]));
    const path = values.get(Content.Path);
    if (typeof path !== 'string') throw new DwarfError('a file or folder has no name');
    entries.push({ path, folder: Number(values.get(Content.Folder) ?? 0) });
  }
  return entries;
}

function readOldFiles(header: Cursor, buildFolder: string): LineHeader['files'] {
  const folders = [buildFolder];
  for (let path = header.string(); path; path = header.string()) folders.push(path);
  const files: LineHeader['files'] = [undefined];
  for (let path = header.string(); path; path = header.string()) {
    files.push(pathOf({ path, folder: header.leb128() }, folders));
    header.leb128(); // The time of the last change.
    header.leb128(); // The size.
  }
  return files;
}

/** The build may have run on another system than this one. */
export const isAbsolute = (path: string): boolean => /^([a-z]:)?[/\\]/i.test(path);
export const normalise = (path: string): string => posix.normalize(path.replaceAll('\\', '/'));

/** Folder 0 is where the compiler ran, and the others may be relative to it. */
function pathOf({ path, folder }: Entry, folders: string[]): string {
  if (!(folder < folders.length)) throw new DwarfError(`folder ${folder} is not in its header`);
  const parts = [folder === 0 ? '' : folders[0], folders[folder], path].filter(Boolean);
  return normalise(parts.slice(Math.max(0, parts.findLastIndex(isAbsolute))).join('/'));
}

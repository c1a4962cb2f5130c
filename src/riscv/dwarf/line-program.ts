/** Runs the line programs of .debug_line (DWARF 5, section 6.2.5). */
import { InputError } from '../../trace/input-error';
import { codeAt } from '../code';
import type { Elf } from '../elf';
import { buildFolders } from './build-folders';
import { Cursor, DwarfError } from './cursor';
import { type LineHeader, readLineHeader } from './line-header';
import { RowFlag, Rows } from './rows';

const enum Opcode {
  Extended = 0,
  Copy = 1,
  AdvanceAddress = 2,
  AdvanceLine = 3,
  SetFile = 4,
  SetColumn = 5,
  NegateStatement = 6,
  AdvanceAddressByConstant = 8,
  AdvanceAddressByBytes = 9,
  SetPrologueEnd = 10,
  Last = 255,
}

const enum ExtendedOpcode {
  EndSequence = 1,
  SetAddress = 2,
}

/** A damaged unit gives no rows and a call of `onDamage`; the other units are kept. */
export function readRows(elf: Elf, onDamage: (cause: string) => void): Rows {
  const attempt = (section: string, read: () => void): boolean => {
    try {
      read();
      return true;
    } catch (error) {
      if (error instanceof DwarfError) onDamage(`in ${section}, ${error.message}`);
      else if (error instanceof InputError) onDamage(`${section} cannot be read`);
      else throw error;
      return false;
    }
  };

  let folders: Map<number, string> | undefined;
  const buildFolderOf = (offset: number): string => {
    if (!folders) {
      const found = (folders = new Map<number, string>());
      attempt('.debug_info', () => {
        for (const [program, folder] of buildFolders(elf)) found.set(program, folder);
      });
    }
    return folders.get(offset) ?? '';
  };

  const rows = new Rows();
  attempt('.debug_line', () => {
    for (const section = new Cursor(elf.section('.debug_line') ?? new Uint8Array()); !section.done;) {
      const [offset, unit] = [section.at, section.unit()];
      const [count, sequences] = [rows.count, rows.sequences.length];
      const isSound = attempt('.debug_line', () => {
        const header = readLineHeader(unit, elf, () => buildFolderOf(offset));
        while (!unit.done) runSequence(unit, header, elf, rows);
      });
      if (!isSound) [rows.count, rows.sequences.length] = [count, sequences];
    }
  });
  rows.sequences.sort((a, b) => a.start - b.start);
  return rows;
}

function runSequence(program: Cursor, header: LineHeader, elf: Elf, rows: Rows): void {
  const { addressStep, lineBase, lineRange, firstSpecialOpcode } = header;
  const first = rows.count;
  let [address, file, line, column] = [elf.base, 1, 1, 0];
  let flags: number = header.startsAsStatement ? RowFlag.Statement : 0;
  let fileIndex: number | undefined;

  const addRow = (): void => {
    const path = header.files[file];
    if (path === undefined) throw new DwarfError(`file ${file} is not in its header`);
    // Line numbers wrap: some producers step back by adding nearly 2^32.
    rows.add(address, (fileIndex ??= rows.fileIndex(path)), line >>> 0, column, flags);
    flags &= RowFlag.Statement;
  };

  for (;;) {
    const opcode = program.byte();
    if (opcode >= firstSpecialOpcode) {
      address += addressStep * Math.floor((opcode - firstSpecialOpcode) / lineRange);
      line += lineBase + ((opcode - firstSpecialOpcode) % lineRange);
      addRow();
      continue;
    }
    switch (opcode) {
      case Opcode.Extended: {
        const length = program.leb128();
        const extended = program.byte();
        if (length < 1) throw new DwarfError('an opcode has no length');
        if (extended === ExtendedOpcode.SetAddress) address = elf.base + program.unsigned(length - 1);
        else program.skip(length - 1);
        if (extended !== ExtendedOpcode.EndSequence) break;
        rows.add(address, -1, 0, 0, RowFlag.End);
        return closeSequence(first, elf, rows);
      }
      case Opcode.Copy:
        addRow();
        break;
      case Opcode.AdvanceAddress:
        address += addressStep * program.leb128();
        break;
      case Opcode.AdvanceLine:
        line += program.signedLeb128();
        break;
      case Opcode.SetFile:
        [file, fileIndex] = [program.leb128(), undefined];
        break;
      case Opcode.SetColumn:
        column = program.leb128();
        break;
      case Opcode.NegateStatement:
        flags ^= RowFlag.Statement;
        break;
      case Opcode.AdvanceAddressByConstant:
        address += addressStep * Math.floor((Opcode.Last - firstSpecialOpcode) / lineRange);
        break;
      case Opcode.AdvanceAddressByBytes:
        address += program.unsigned(2);
        break;
      case Opcode.SetPrologueEnd:
        flags |= RowFlag.PrologueEnd;
        break;
      default:
        for (let left = header.operandCounts[opcode - 1]; left > 0; left--) program.leb128();
    }
  }
}

/** The linker leaves the rows of a function that it dropped, at address 0 or -1. */
function closeSequence(first: number, elf: Elf, rows: Rows): void {
  const last = rows.count - 1;
  const [start, end] = [rows.address(first), rows.address(last)];
  if (!codeAt(elf, start) || start === end) {
    rows.count = first;
    return;
  }
  for (let row = first; row < last; row++)
    if (!(rows.address(row) <= rows.address(row + 1))) throw new DwarfError('addresses run backwards');
  rows.sequences.push({ start, end, first, last });
}

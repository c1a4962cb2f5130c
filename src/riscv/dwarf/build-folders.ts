/** Before DWARF 5, a line program does not name the folder that its paths start from; its unit does. */
import type { Elf } from '../elf';
import { Cursor, DwarfError } from './cursor';
import { Form, type Value, readValue, stringIn } from './forms';

const enum Attribute {
  LineProgram = 0x10,
  BuildFolder = 0x1b,
  StringOffsetsBase = 0x72,
}

const enum UnitType {
  Compile = 1,
  Skeleton = 4,
}

const SPLIT_UNIT_ID_BYTES = 8;

/** Yields the offset in .debug_line and the DW_AT_comp_dir of each unit that has both. */
export function* buildFolders(elf: Elf): Generator<[number, string]> {
  const [units, abbreviations] = [elf.section('.debug_info'), elf.section('.debug_abbrev')];
  if (!units || !abbreviations) return;
  for (const section = new Cursor(units); !section.done;) {
    const unit = section.unit();
    const table = unit.done ? undefined : readHeader(unit);
    if (table === undefined) continue;
    const values = new Map<number, Value>();
    for (const [attribute, form] of layoutOf(new Cursor(abbreviations, table), unit.leb128()))
      values.set(attribute, readValue(unit, form, elf));
    const program = values.get(Attribute.LineProgram);
    let folder = values.get(Attribute.BuildFolder);
    if (typeof folder === 'object') {
      const at = Number(values.get(Attribute.StringOffsetsBase)) + folder.stringIndex * unit.offsetSize;
      const offsets = new Cursor(elf.section('.debug_str_offsets') ?? new Uint8Array(), at);
      folder = stringIn(elf, '.debug_str', offsets.unsigned(unit.offsetSize));
    }
    if (typeof program === 'number' && typeof folder === 'string') yield [program, folder];
  }
}

/** Returns the offset of the unit's abbreviations, or nothing for a unit that holds no code. */
function readHeader(unit: Cursor): number | undefined {
  if (unit.version() < 5) {
    const table = unit.offset();
    unit.skip(1); // The size of an address.
    return table;
  }
  const type = unit.byte();
  unit.skip(1);
  const table = unit.offset();
  if (type === UnitType.Skeleton) unit.skip(SPLIT_UNIT_ID_BYTES);
  return type === UnitType.Compile || type === UnitType.Skeleton ? table : undefined;
}

function layoutOf(table: Cursor, wanted: number): [Attribute, Form][] {
  for (let code = table.leb128(); code !== 0; code = table.leb128()) {
    table.leb128(); // The tag.
    table.skip(1); // Whether it has children.
    const layout: [Attribute, Form][] = [];
    for (;;) {
      const [attribute, form] = [table.leb128(), table.leb128()];
      if (attribute === 0) break;
      if (form === Form.ImplicitConstant) table.signedLeb128();
      layout.push([attribute, form]);
    }
    if (code === wanted) return layout;
  }
  throw new DwarfError(`abbreviation ${wanted} is missing`);
}

/** The encodings of attribute values (DWARF 5, section 7.5.6). */
import type { Elf } from '../elf';
import { Cursor, DwarfError } from './cursor';

export const enum Form {
  Address = 0x01,
  Block2 = 0x03,
  Block4 = 0x04,
  Data2 = 0x05,
  Data4 = 0x06,
  Data8 = 0x07,
  String = 0x08,
  Block = 0x09,
  Block1 = 0x0a,
  Data1 = 0x0b,
  Flag = 0x0c,
  SignedData = 0x0d,
  StringOffset = 0x0e,
  UnsignedData = 0x0f,
  Indirect = 0x16,
  SectionOffset = 0x17,
  Expression = 0x18,
  FlagPresent = 0x19,
  StringIndex = 0x1a,
  AddressIndex = 0x1b,
  Data16 = 0x1e,
  LineStringOffset = 0x1f,
  ImplicitConstant = 0x21,
  RangeListIndex = 0x23,
  StringIndex1 = 0x25,
  StringIndex2 = 0x26,
  StringIndex3 = 0x27,
  StringIndex4 = 0x28,
  AddressIndex1 = 0x29,
  AddressIndex2 = 0x2a,
  AddressIndex3 = 0x2b,
  AddressIndex4 = 0x2c,
  GnuAddressIndex = 0x1f01,
}

const FIXED_SIZES: Partial<Record<Form, number>> = {
  [Form.FlagPresent]: 0,
  [Form.ImplicitConstant]: 0,
  [Form.Flag]: 1,
  [Form.Data1]: 1,
  [Form.Data2]: 2,
  [Form.Data4]: 4,
  [Form.Data8]: 8,
  [Form.Data16]: 16,
  [Form.Address]: 8,
  [Form.AddressIndex1]: 1,
  [Form.AddressIndex2]: 2,
  [Form.AddressIndex3]: 3,
  [Form.AddressIndex4]: 4,
};

/** A number, a text, or an index into the unit's table of string offsets. */
export type Value = number | string | { stringIndex: number };

export function stringIn(elf: Elf, section: string, offset: number): string {
  const strings = elf.section(section);
  if (!strings) throw new DwarfError(`section ${section} is missing`);
  return new Cursor(strings, offset).string();
}

/** Knows the forms that line headers and the first entry of a unit use. A block is passed over. */
export function readValue(cursor: Cursor, form: Form, elf: Elf): Value {
  while (form === Form.Indirect) form = cursor.leb128();
  const size = FIXED_SIZES[form];
  if (size !== undefined) return cursor.unsigned(size);
  switch (form) {
    case Form.String:
      return cursor.string();
    case Form.StringOffset:
      return stringIn(elf, '.debug_str', cursor.offset());
    case Form.LineStringOffset:
      return stringIn(elf, '.debug_line_str', cursor.offset());
    case Form.StringIndex:
      return { stringIndex: cursor.leb128() };
    case Form.StringIndex1:
    case Form.StringIndex2:
    case Form.StringIndex3:
    case Form.StringIndex4:
      return { stringIndex: cursor.unsigned(form - Form.StringIndex1 + 1) };
    case Form.SectionOffset:
      return cursor.offset();
    case Form.SignedData:
      return cursor.signedLeb128();
    case Form.UnsignedData:
    case Form.AddressIndex:
    case Form.GnuAddressIndex:
    case Form.RangeListIndex:
      return cursor.leb128();
    case Form.Block:
    case Form.Expression:
      return cursor.skip(cursor.leb128());
    case Form.Block1:
      return cursor.skip(cursor.byte());
    case Form.Block2:
      return cursor.skip(cursor.unsigned(2));
    case Form.Block4:
      return cursor.skip(cursor.unsigned(4));
    default:
      throw new DwarfError(`a value has the unknown form 0x${form.toString(16)}`);
  }
}

/** Infers what CBP-2025 records state and CVP-1 records leave out. */
import { type CbpRecord, Class, Id, isSimd } from './record';
import type { RegisterValues } from './register-values';

/** A single-register access steps its base by a signed 9-bit number. */
const LARGEST_STEP = 256;

/** `registers` holds the values from before the record. */
export function completeCvpRecord(record: CbpRecord, registers: RegisterValues): void {
  const { sources, destinations, sourceCount, destinationCount } = record;
  switch (record.type) {
    case Class.Alu:
      if (destinationCount > 0) break;
      destinations[record.destinationCount++] = Id.Flags;
      record.hasValues = false;
      break;
    case Class.Conditional:
      if (sourceCount === 0) sources[record.sourceCount++] = Id.Flags;
      break;
    case Class.DirectJump:
      if (destinationCount > 0 && destinations[0] === Id.Link) record.type = Class.DirectCall;
      break;
    case Class.IndirectJump:
      if (destinationCount > 0 && destinations[0] === Id.Link) record.type = Class.IndirectCall;
      else if (sourceCount === 1 && sources[0] === Id.Link) record.type = Class.Return;
      break;
    case Class.Load:
      record.updatesBase = loadUpdatesBase(record);
      record.size *= Math.max(1, destinationCount - Number(record.updatesBase));
      break;
    case Class.Store:
      record.updatesBase = record.indexOfBase() >= 0;
      record.hasOffsetRegister = storeHasOffsetRegister(record, registers);
      record.size *= Math.max(1, sourceCount - 1 - Number(record.hasOffsetRegister));
  }
}

/** `ldr x1, [x0], #8` and `ldp x0, x1, [x0]` list the same registers, but only the first leaves x0 near the address. */
function loadUpdatesBase(record: CbpRecord): boolean {
  const base = record.indexOfBase();
  if (base < 0 || record.destinationCount < 2) return false;
  if (record.destinationCount > 2 || isSimd(record.destinations[1 - base]) || record.size < 4) return true;
  const step = (record.values[base * 4] - record.addressLow) | 0;
  return record.values[base * 4 + 1] === record.addressHigh && Math.abs(step) <= LARGEST_STEP;
}

/** `str x2, [x0, x1]` and `stp x1, x2, [x0]` list the same registers, but only in the first do x0 and x1 sum to the address. */
function storeHasOffsetRegister(record: CbpRecord, registers: RegisterValues): boolean {
  const { sources, size } = record;
  if (record.sourceCount < 3 || sources[1] >= Id.FirstSimd) return false;
  if (isSimd(sources[2]) || size < 4) return true;
  if (record.updatesBase) return false;
  // In doubt, the reading that writes fewer bytes invents no overlap.
  if (!registers.isKnown(sources[0]) || !registers.isKnown(sources[1])) return true;
  const offset = (record.addressLow - registers.lowWord(sources[0])) | 0;
  const index = registers.lowWord(sources[1]);
  return offset === index || offset === Math.imul(index, size);
}

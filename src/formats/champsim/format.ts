import { CONVINCING_RECORDS, describeDamage, describeRecord, fitOfEnd, viewOf } from '../binary-decoder';
import type { Format, Head, Verdict } from '../format';
import { ChampSimDecoder, type Origin } from './decoder';
import { CLOUDSUITE, Field, Id, type Layout, STOCK, countAddresses, faultOf, registersAt } from './layout';
import { canFormAddress } from './micro-ops';

const LARGEST_FORKED_RECORD = 512;

const formatOf = (layout: Layout): Format => ({
  name: layout.name,
  isText: false,
  probe: (head) => probe(head, layout),
  createDecoder: (file, head) => new ChampSimDecoder(file, layout, originOf(head, layout)),
});

export const champSim = formatOf(STOCK);
export const cloudsuite = formatOf(CLOUDSUITE);

/** How many records of this size are sound, and what is wrong with the next, if the head has one. */
function scan(view: DataView, recordBytes: number): { records: number; fault?: string } {
  let records = 0;
  for (; (records + 1) * recordBytes <= view.byteLength; records++) {
    const fault = faultOf(view, records * recordBytes);
    if (fault !== undefined) return { records, fault };
  }
  return { records };
}

function probe(head: Head, layout: Layout): Verdict {
  const view = viewOf(head);
  const { records, fault } = scan(view, layout.recordBytes);
  const end = records * layout.recordBytes;
  if (records >= CONVINCING_RECORDS && fillsEverySlot(view, layout, end)) return { fit: 0 };
  if (fault === undefined) return { fit: fitOfEnd(head, records, end) };
  if (records >= CONVINCING_RECORDS)
    return {
      fit: 0,
      objection: { at: end, reason: describeDamage(layout.name, describeRecord(records, end), fault) },
    };
  const fork = records > 0 && layout === STOCK ? describeFork(view) : undefined;
  return { fit: 0, objection: fork === undefined ? undefined : { at: view.byteLength, reason: fork } };
}

/** No program makes the most accesses with every instruction, but an array of numbers looks so. */
function fillsEverySlot(view: DataView, layout: Layout, end: number): boolean {
  const slots = layout.outputSlots + Field.InputSlots;
  for (let at = 0; at < end; at += layout.recordBytes)
    if (countAddresses(view, at + layout.storesAt, slots) < slots) return false;
  return true;
}

function describeFork(view: DataView): string | undefined {
  for (let size = STOCK.recordBytes + 1; size <= LARGEST_FORKED_RECORD; size++) {
    const { records, fault } = scan(view, size);
    if (fault === undefined && records >= CONVINCING_RECORDS)
      return (
        `this looks like a trace from a ChampSim fork, with ${size}-byte records; ` +
        `only the stock (${STOCK.recordBytes}-byte) and cloudsuite (${CLOUDSUITE.recordBytes}-byte) layouts are known`
      );
  }
  return undefined;
}

/** Converters from other tracers number registers in their own way, which shows in what their loads read. */
function originOf(head: Head, layout: Layout): Origin {
  const view = viewOf(head);
  let isX86 = false;
  let loads = 0;
  let unlikePin = 0;
  for (let at = 0; at + layout.recordBytes <= view.byteLength; at += layout.recordBytes) {
    isX86 ||= view.getUint8(at) % 4 !== 0;
    if (countAddresses(view, at + layout.loadsAt, Field.InputSlots) === 0) continue;
    const sources = registersAt(head.bytes, at + Field.Destinations + layout.outputSlots, Field.InputSlots);
    loads++;
    if (sources.length > 0 && !sources.some((id) => canFormAddress(id) || id === Id.InstructionPointer))
      unlikePin++;
  }
  return { isX86, hasPinIds: isX86 && unlikePin * 20 <= loads };
}

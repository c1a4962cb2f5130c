import { CONVINCING_RECORDS, describeDamage, describeRecord, fitOfEnd, viewOf } from '../binary-decoder';
import type { Format, Head, Verdict } from '../format';
import { CbpDecoder } from './decoder';
import { CbpRecord, Outcome, isBranch } from './record';

const formatOf = (name: string, isCvp: boolean): Format => ({
  name,
  isText: false,
  probe: (head) => probe(head, name, isCvp),
  createDecoder: (file) => new CbpDecoder(file, name, isCvp),
});

export const cbp2025 = formatOf('CBP-2025', false);
export const cvp1 = formatOf('CVP-1', true);

/** Nothing marks the version, so the better fit is the one in which more PCs follow from the record before. */
function probe(head: Head, name: string, isCvp: boolean): Verdict {
  const view = viewOf(head);
  const record = new CbpRecord(isCvp);
  let records = 0;
  let chained = 0;
  let nextPc = 0;
  let at = 0;
  let outcome: Outcome;
  for (; (outcome = record.read(view, at, view.byteLength)) === Outcome.Read; at = record.next) {
    if (records++ === 0 || record.pcLow === nextPc) chained++;
    nextPc = isBranch(record.type) && record.taken ? record.addressLow : (record.pcLow + 4) | 0;
  }
  if (outcome === Outcome.Short)
    return { fit: fitOfEnd(head, records, at) * (0.5 + (0.5 * chained) / (records || 1)) };
  if (chained < CONVINCING_RECORDS) return { fit: 0 };
  return {
    fit: 0,
    objection: { at, reason: describeDamage(name, describeRecord(records, at), record.fault) },
  };
}

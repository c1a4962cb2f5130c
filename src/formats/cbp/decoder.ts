import type { ChunkBuilder } from '../../trace/chunk-builder';
import { BinaryDecoder } from '../binary-decoder';
import { completeCvpRecord } from './cvp';
import { MicroOpSplitter } from './micro-ops';
import { CbpRecord, Outcome } from './record';
import { RegisterValues } from './register-values';

const PC_SHIFT = 2;

const warningsOf = (name: string): string[] => [
  `${name} traces give no store data: it is rebuilt from register values, and counts as unique where those are unknown.`,
  `${name} traces give coarse operation classes: floating point is fadd, slow integer is mul, and there are no fences or atomics.`,
];
const CVP_WARNINGS = [
  "CVP-1 traces do not say which register of a pair has which address: the order is taken to be CBP-2025's.",
  'CVP-1 traces do not mark base updates or offset registers: both are inferred from register values.',
  'CVP-1 traces do not mark calls, returns or most uses of the flags: they are inferred from the register lists.',
];

export class CbpDecoder extends BinaryDecoder {
  private readonly record: CbpRecord;
  private readonly registers = new RegisterValues();
  private readonly splitter: MicroOpSplitter;

  constructor(file: string, name: string, isCvp: boolean) {
    super(file, name, PC_SHIFT, [...warningsOf(name), ...(isCvp ? CVP_WARNINGS : [])]);
    this.record = new CbpRecord(isCvp);
    this.splitter = new MicroOpSplitter(this.record, this.registers);
  }

  protected decode(chunk: ChunkBuilder): void {
    const { record, registers } = this;
    while (chunk.hasRoom) {
      const outcome = record.read(this.view, this.at, this.end);
      if (outcome === Outcome.Short) return;
      if (outcome === Outcome.Damaged) this.damaged(chunk, record.fault);
      if (record.isCvp) completeCvpRecord(record, registers);
      this.splitter.split(chunk);
      registers.update(record);
      this.at = record.next;
    }
  }
}
